using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>
/// Spreads the windows that memory and a few seconds of arithmetic can pay for, so that a march always covers its interval.
/// </summary>
internal sealed class WindowBudget
{
    private const int WindowsWhenOutOfTime = 8;
    private const int MillisecondsWhenOutOfTime = 2000;

    // Counted work, not the clock, keeps results repeatable. This much takes a few seconds.
    private const double Work = 1e10;
    private const double WorkPerWindow = 1e5;

    private readonly TimeGoal _goal;
    private readonly double _affordable;
    private double _hurriedLength;
    private long _hurriedSince;

    public WindowBudget(SemiDiscreteSystem system, TimeGoal goal, int size)
    {
        _goal = goal;
        double unknowns = system.Stiffness.Rows, operators = system.Operators.Count;
        double bytes = 8.0 * size * (((operators + 1.1) * (system.Stiffness.Columns + 1)) + (operators * size));
        double products = system.Varying is not null ? 20 : operators > 1 ? 5 : 1;
        double work = products * (WorkPerWindow + (size * unknowns * unknowns));
        double needed = 500 + (30.0 * goal.Breaks.Count) + (6.0 * goal.Stretches.Count);
        _affordable = Math.Max(32, Math.Min(goal.MemoryBudget / bytes, Math.Max(Work / work, needed)));
    }

    /// <summary>The length below which errors are accepted as they come; 0 while the march is within its means.</summary>
    public double Shortest(double time, int windows)
    {
        if (_hurriedLength == 0 && _goal.OutOfTime())
            (_hurriedLength, _hurriedSince) = ((_goal.EndTime - time) / WindowsWhenOutOfTime, Environment.TickCount64);

        // Half of the windows may go anywhere, as fast starts and blow-ups need; the rest are earned as time passes.
        return Math.Max(_hurriedLength, windows > _affordable * (1 + (time / _goal.EndTime)) / 2 ? 4 * _goal.EndTime / _affordable : 0);
    }

    /// <summary>Whether to give up, because even the hurried windows keep failing.</summary>
    public bool IsExhausted(int windows) => windows > 100 + (1.5 * _affordable) + _goal.Breaks.Count
        || (_hurriedLength > 0 && Environment.TickCount64 - _hurriedSince > MillisecondsWhenOutOfTime);
}
