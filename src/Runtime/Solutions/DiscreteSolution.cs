using FracBem.LinearAlgebra;

namespace FracBem.Solutions;

/// <summary>A solution of either scheme at one resolution. Points are in the model's coordinates. Safe to share between threads.</summary>
internal abstract class DiscreteSolution
{
    public abstract Resolution Resolution { get; }

    public virtual SolveMethod Method => SolveMethod.Boundary;

    public abstract Layout Layout { get; }

    /// <summary>The last time solved for: the end time, unless the solution blew up or the budget ran out.</summary>
    public abstract double ReachedTime { get; }

    /// <summary>The places at which the data and the terms were evaluated. With none, only a sparse cover is taken to have been.</summary>
    public virtual IReadOnlyList<Point> Nodes => [];

    /// <summary>A row for each point, which must lie in the closed domain, and a column for each time.</summary>
    public abstract Matrix Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times);
}

/// <summary>Where a discretisation put its effort, for pictures.</summary>
/// <param name="BoundaryNodes">The collocation nodes on the rim.</param>
/// <param name="ElementEnds">The ends of the boundary elements.</param>
/// <param name="Centres">The centres of the multiquadrics.</param>
/// <param name="Cells">The closed outlines of the interior cells.</param>
/// <param name="WindowEnds">The ends of the time windows, from 0.</param>
internal sealed record Layout(
    IReadOnlyList<Point> BoundaryNodes,
    IReadOnlyList<Point> ElementEnds,
    IReadOnlyList<Point> Centres,
    IReadOnlyList<Point[]> Cells,
    IReadOnlyList<double> WindowEnds);

/// <summary>What a scheme hands back. The estimate and the peak |u| are absolute.</summary>
internal sealed record Outcome(DiscreteSolution Best, SolveStatus Status, double? ErrorEstimate)
{
    public double Peak { get; init; }

    public string? Limitation { get; init; }

    /// <summary>Whether a refusal has a cause that no other discretisation could remove, such as a blow-up.</summary>
    public bool IsFinal { get; init; }

    /// <summary>The solution that <see cref="Best"/> was checked against.</summary>
    public DiscreteSolution? Coarser { get; init; }
}
