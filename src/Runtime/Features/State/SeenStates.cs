using FracBem.Bounds;
using FracBem.CompilerServices;

namespace FracBem.Features.State;

/// <summary>
/// What a solver's samples on one window showed of a term: the range of each of its operations, and each way in which its switches
/// were set together. The solver's error control answers for states like these, and knows nothing of any other.
/// </summary>
internal sealed class SeenStates
{
    /// <summary>With more switches than this on a box, their settings are not gone through.</summary>
    private const int MostCrossing = 4;

    private readonly Tape _tape;
    private readonly int[] _operations;
    private readonly (int Place, long Key)[] _switches;
    private readonly Interval[] _ranges;
    private readonly double[] _values;
    private readonly HashSet<long> _settings = [];

    public SeenStates(Tape tape)
    {
        (_tape, _ranges, _values) = (tape, new Interval[tape.Steps.Length], new double[tape.Steps.Length]);
        _operations = [.. Enumerable.Range(0, tape.Steps.Length).Where(place => tape.Steps[place].Term.Has(Variables.Unknown))];
        var keys = new Random(1);
        _switches = [.. DistinctSwitches().Select(place => (place, keys.NextInt64()))];
        Clear();
    }

    public void Clear()
    {
        _settings.Clear();
        Array.Fill(_ranges, new Interval(double.PositiveInfinity, double.NegativeInfinity));
    }

    public void Add(ReadOnlySpan<double> variables)
    {
        _tape.Run(variables, _values);
        _settings.Add(Setting());
        foreach (int place in _operations)
            _ranges[place] = double.IsFinite(_values[place]) ? _ranges[place].Hull(_values[place]) : _ranges[place];
    }

    /// <summary>The term's value at a state, and how unlike every sample that is: 0 if some sample was like it.</summary>
    public (double Value, double Novelty) Probe(ReadOnlySpan<double> variables)
    {
        _tape.Run(variables, _values);
        double novelty = _settings.Contains(Setting()) ? 0 : 1;
        foreach (int place in _operations)
        {
            if (IsBeyond(place, _values[place]))
                novelty += Math.Log(Math.Abs(_values[place] - _ranges[place].Middle)) - Math.Log(_ranges[place].Width + double.Epsilon) + 1;
        }

        return (_values[^1], novelty);
    }

    /// <summary>The axis to halve if a box may hold a new state, given the bound of each operation on it; otherwise null.</summary>
    /// <param name="bounds">In the tape's order.</param>
    /// <param name="turn">Switches that cross the box together choose the axis in turn.</param>
    public int? AxisToward(ReadOnlySpan<Bound> bounds, int turn)
    {
        List<(int Place, long Key)> crossing = [];
        long settled = 0;
        foreach (var (place, key) in _switches)
        {
            if (bounds[place].MayChangeSign)
                crossing.Add((place, key));
            else
                settled ^= bounds[place].Range.Low >= 0 ? key : 0;
        }

        bool IsSeen(int next, long setting) => next == crossing.Count
            ? _settings.Contains(setting)
            : IsSeen(next + 1, setting) && IsSeen(next + 1, setting ^ crossing[next].Key);
        if (crossing.Count > MostCrossing || (crossing.Count > 0 && !IsSeen(0, settled)))
            return Steepest(bounds, crossing[turn % crossing.Count].Place, turn);
        foreach (int place in _operations)
        {
            if (bounds[place].Hidden > 0 && IsBeyond(place, bounds[place].Range))
                return Steepest(bounds, place, turn);
        }

        return null;
    }

    // Slopes that overflow or vanish tell nothing, and then those of the argument decide.
    private int Steepest(ReadOnlySpan<Bound> bounds, int place, int turn)
    {
        int axis = bounds[place].SteepestAxis;
        if (bounds[place].Slopes[axis].Magnitude is > 0 and < double.PositiveInfinity)
            return axis;
        var (_, first, second, _) = _tape.Steps[place];
        int cause = second >= 0 && !_tape.Steps[place].Term.IsSwitch && bounds[second].Hidden > bounds[first].Hidden ? second : first;
        return cause >= 0 ? Steepest(bounds, cause, turn) : turn % (Cuboid.Time + 1);
    }

    /// <summary>Whether values reach further beyond those seen than these are apart. A peak seen at half its height is seen.</summary>
    private bool IsBeyond(int place, Interval values) =>
        _ranges[place] is var seen && seen.Width >= 0 && (values.Low < seen.Low - seen.Width || values.High > seen.High + seen.Width);

    private long Setting()
    {
        long setting = 0;
        foreach (var (place, key) in _switches)
            setting ^= _values[place] >= 0 ? key : 0;
        return setting;
    }

    // Arguments that are multiples of each other, as in step(u - 1) and max(0, 1 - u), would seem to enclose a band on every box.
    private List<int> DistinctSwitches()
    {
        var random = new Random(1);
        double[] Trial(double scale)
        {
            double[] values = new double[_values.Length];
            _tape.Run([.. Enumerable.Range(0, Tape.VariableCount).Select(_ => scale * random.NextDouble())], values);
            return values;
        }

        double[][] trials = [Trial(1), Trial(1), Trial(0), Trial(1e-9), Trial(1e9)];
        bool AreAlike(int a, int b) => !_tape.Steps[a].Term.HasSwitch && !_tape.Steps[b].Term.HasSwitch && Array.TrueForAll(
            trials, trial => Math.Abs((trial[a] * trials[0][b]) - (trial[b] * trials[0][a])) <= 1e-15 * Math.Abs(trial[a] * trials[0][b]));
        List<int> distinct = [];
        foreach (int place in _tape.Switches.Select(z => Array.FindIndex(_tape.Steps, step => step.Term == z)))
        {
            if (!distinct.Exists(other => AreAlike(other, place)))
                distinct.Add(place);
        }

        return distinct;
    }
}
