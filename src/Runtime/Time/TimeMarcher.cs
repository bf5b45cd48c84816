using FracBem.Time.Operators;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>Solves a semi-discrete system with polynomials on windows whose lengths follow the tolerance.</summary>
internal static class TimeMarcher
{
    /// <summary>Iterations leave no more than rounding does at this tolerance.</summary>
    private const double Strictest = 1e-12;

    public static TimeSolution March(SemiDiscreteSystem system, TimeGoal goal, CancellationToken cancellation)
    {
        var adaptive = new AdaptiveMarch(system, goal, WindowBasis.Of(DegreeFor(system, goal))).Run(cancellation);

        // Only a far stricter march tells a faint seed from the noise of this one.
        if (adaptive.AmplifiedNoise > goal.Tolerance * adaptive.Peak && goal.Tolerance > Strictest && !goal.OutOfTime())
            return March(system, goal with { Tolerance = Strictest }, cancellation);
        return goal.FixedDegree is int degree ? Repeat(system, goal, adaptive, WindowBasis.Of(degree), cancellation) : adaptive;
    }

    private static int DegreeFor(SemiDiscreteSystem system, TimeGoal goal)
    {
        // Work per decade of time is nearly flat in the degree around this choice, which lets windows grow about fourfold.
        double degree = 2 - (1.4 * Math.Log10(goal.Tolerance));

        // Work per period of a lasting wave goes on falling with the degree.
        var (order, coefficient) = system.Operators[0].Terms.MaxBy(term => term.Order);
        if (order >= 1.9)
        {
            double frequency = Math.Pow(system.Pencil.SlowRate / Math.Abs(coefficient), 1 / order);
            degree += Math.Clamp(2 * Math.Log2(frequency * goal.EndTime / 4), 0, 8);
        }

        return (int)Math.Clamp(Math.Round(degree), 6, 22) + (goal.Variant & 1);
    }

    private static TimeSolution Repeat(
        SemiDiscreteSystem system, TimeGoal goal, TimeSolution guide, WindowBasis basis, CancellationToken cancellation)
    {
        var stepper = new WindowStepper(system, basis, goal.EndTime, Precision.RoundingLevel);
        stepper.Equation.Grain = guide.Grain;
        var breaks = goal.Breaks.ToHashSet();
        var stop = guide.Stop;
        foreach (double end in guide.WindowEnds)
        {
            cancellation.ThrowIfCancellationRequested();
            var trial = stepper.Try(end, restarts: stepper.Time == 0 || breaks.Contains(stepper.Time), guide.Peak);
            if (trial.Window is null)
            {
                stop = trial.Failure;
                break;
            }

            stepper.Accept(trial.Window);
        }

        return stepper.ToSolution() with { Peak = guide.Peak, ErrorEstimate = guide.ErrorEstimate, Grain = guide.Grain, Stop = stop };
    }
}
