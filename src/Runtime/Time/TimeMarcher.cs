namespace FracBem.Time;

/// <summary>Solves a semi-discrete system with polynomials on windows whose lengths follow the tolerance.</summary>
internal static class TimeMarcher
{
    public static TimeSolution March(SemiDiscreteSystem system, TimeGoal goal, CancellationToken cancellation)
    {
        var adaptive = new AdaptiveMarch(system, goal, WindowBasis.Of(DegreeFor(goal))).Run(cancellation);
        return goal.FixedDegree is int degree ? Repeat(system, goal, adaptive, WindowBasis.Of(degree), cancellation) : adaptive;
    }

    // Work per decade of time is nearly flat in the degree around this choice, which lets windows grow about fourfold.
    private static int DegreeFor(TimeGoal goal) =>
        Math.Clamp((int)Math.Round(TimeTuning.DegreeBase - (TimeTuning.DegreeSlope * Math.Log10(goal.Tolerance))), 6, 22) + (goal.Variant & 1);

    private static TimeSolution Repeat(
        SemiDiscreteSystem system, TimeGoal goal, TimeSolution guide, WindowBasis basis, CancellationToken cancellation)
    {
        var stepper = new WindowStepper(system, basis, goal.EndTime, ErrorControl.RoundingLevel);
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

        return stepper.ToSolution() with { Peak = guide.Peak, ErrorEstimate = guide.ErrorEstimate, Stop = stop };
    }
}

internal static class TimeTuning
{
    public static double DegreeBase = 1.5, DegreeSlope = 1.4, Power = 4, First = 10, Aim = 0.3, Growth = 8, Safety = 0.7, Alias = 1;
    public static Action<string>? Log { get; set; }
    public static int Trials { get; set; }
}
