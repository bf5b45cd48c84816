namespace FracBem.Convergence;

/// <summary>One level of a study, at the end time. What cannot be known at this level is null.</summary>
/// <param name="Resolution">The sizes actually used.</param>
/// <param name="Errors">The norms against the exact solution.</param>
/// <param name="Seconds">The wall time of the solve.</param>
internal sealed record ConvergenceRow(Resolution Resolution, IReadOnlyDictionary<Quantity, ErrorNorms>? Errors, double Seconds)
{
    public SolveMethod Method { get; init; }

    /// <summary>The order at which each RMS error fell from the level before. Over N it is the paper's P_r.</summary>
    public IReadOnlyDictionary<Quantity, double>? ErrorOrders { get; init; }

    /// <summary>The RMS change from the level before: of the fictitious source over K, and of u over N.</summary>
    public double? Change { get; init; }

    /// <summary>The order at which the change fell, given three levels in equal ratio. Over K it is the paper's P_tau.</summary>
    public double? ChangeOrder { get; init; }

    public double? Condition { get; init; }
}
