using FracBem.Bem.Analysis;
using FracBem.Time.Stepping;
using static System.FormattableString;

namespace FracBem.Adaptivity;

/// <summary>Why refinement stopped.</summary>
internal enum Limit
{
    Stalled,
    Time,
    Memory,
}

/// <summary>Says in plain words what kept the tolerance out of reach.</summary>
internal static class RefusalMessages
{
    public const string NarrowBand =
        "A nonlinear term acts only in a narrow band of u, and the solution is so nearly uniform that it may have stepped over that band.";

    /// <summary>Null if the tolerance was met.</summary>
    public static string? Explain(Candidate best, Limit limit, double tolerance, DomainAnalysis domain, SolveOptions options)
    {
        var (round, estimate) = (best.Round, best.Estimate);
        if (domain.HasImpulse)
        {
            return "The equation differentiates a coefficient that jumps inside the domain, and the interface that this implies "
                + "is not modelled. Smooth the jump, for instance with tanh.";
        }

        if (domain.ThinFront is { } front)
        {
            return $"The data has a ridge or front through {Place(front, domain)} that is too thin to follow along its length. "
                + "Widen it, or write it with step or if, whose edges are integrated exactly.";
        }

        switch (round.Time.Stop)
        {
            case TimeStop.BlowUp:
                return Invariant($"The solution blows up at about t = {round.Time.ReachedTime:G6}.");
            case TimeStop.NoConvergence:
                return Invariant($"Newton's method fails beyond t = {round.Time.ReachedTime:G6}: ")
                    + "the solution may blow up there, or the equation lose its meaning.";
            case TimeStop.NotFinite:
                return Invariant($"The source or the boundary data is not finite just after t = {round.Time.ReachedTime:G6}.");
        }

        if (domain.HasMovingJump)
            return "The data has a jump that moves through the domain, which cannot be integrated reliably. Smooth it, for instance with tanh.";
        if (!round.DataIsComplete)
            return "The source or the boundary data changes its shape too sharply in time.";
        if (estimate.Total <= Math.Min(round.Goal, tolerance * round.Peak) && best.Coarser?.ReachedTime >= domain.Timeline.End)
            return null;
        if (estimate.Total <= 1e3 * ErrorEstimator.RoundingFloor * round.Peak)
        {
            return Invariant(
                $"Rounding in double precision keeps the error at about {2 * estimate.Total / round.Peak:0.0e0} of the largest |u|.");
        }

        string stop = limit switch
        {
            Limit.Time => Invariant($"A finer resolution would not fit the time budget of {options.TimeBudget.TotalSeconds:G3} s."),
            Limit.Memory => Invariant($"A finer resolution would not fit the memory budget of {options.MemoryBudget >> 20} MB."),
            _ => "Refining no longer reduces the error.",
        };
        return $"{stop} {Cause(best, domain)}";
    }

    private static string Cause(Candidate best, DomainAnalysis domain)
    {
        var (round, estimate) = (best.Round, best.Estimate);
        if (!round.IsSound)
            return "Laplace's equation is nearly singular under these boundary conditions, as it can be when a Robin condition feeds u.";
        if (double.IsInfinity(estimate.Total))
            return "There was no second resolution to compare with.";
        if (round.Time.Stop == TimeStop.Budget || estimate.Time > 0.3 * estimate.Total)
            return "Most of the error is in time: the solution oscillates or changes faster than the windows can follow.";
        if (estimate.Boundary > 0.2 * estimate.Total)
        {
            int worst = Array.IndexOf(round.PanelErrors, round.PanelErrors.MaxBy(error => error.Largest));
            return $"Most of the error comes from the boundary near {Place(round.Plan.Panels.Items[worst].Position(0), domain)}.";
        }

        return round.Hotspots.Count == 0
            ? "The model may be ill-posed."
            : $"The solution is least resolved near {Place(round.Hotspots[0].Peak, domain)}; "
                + "look there for a jump, a thin layer or a sharp front, or else the model may be ill-posed.";
    }

    private static string Place(System.Numerics.Complex z, DomainAnalysis domain)
    {
        var (x, y) = domain.Region.Frame.ToModel(z);
        double unit = Math.Pow(10, Math.Floor(Math.Log10(domain.Region.Frame.AxisX.Magnitude)) - 3);
        return Invariant($"({(Math.Round(x / unit) * unit) + 0:G12}, {(Math.Round(y / unit) * unit) + 0:G12})");
    }
}
