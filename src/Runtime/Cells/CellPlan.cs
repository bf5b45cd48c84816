using FracBem.Adaptivity;
using FracBem.Cells.Basis;
using FracBem.Cells.Marching;

namespace FracBem.Cells;

/// <summary>A mesh, and what the round before has learnt about solving on it.</summary>
internal sealed record CellPlan(CellScheme Scheme, IReadOnlyList<MeshCell> Cells) : ISpacePlan
{
    /// <summary>Below this many unknowns, a wave or a layer may not yet have started to converge.</summary>
    private const int CoarseUnknowns = 3000;

    public bool IsFinerEverywhere { get; init; } = true;

    /// <summary>The size that the Krylov basis came to.</summary>
    public int Functions { get; init; }

    /// <inheritdoc cref="Marching.History.FunctionsPerDigit"/>
    public double FunctionsPerDigit { get; init; }

    public Guide? Guide { get; init; }

    /// <summary>Whether it is the first of its kind, and so need only show roughly where to refine.</summary>
    public bool IsSketch { get; init; }

    /// <summary>The number of time windows.</summary>
    public int Windows { get; init; } = 30;

    /// <summary>How fast the solution changes for most of the time.</summary>
    public double Frequency { get; init; }

    /// <summary>The least indicated error of the rounds that steered up to this one, and how many since have failed to halve it.</summary>
    public (double Least, int Stalls) Steering { get; init; } = (double.PositiveInfinity, 0);

    public long Unknowns => Cells.Sum(cell => (long)cell.Size);

    /// <summary>The constants were measured on meshes of 1e4 to 3e5 unknowns.</summary>
    public Cost Cost
    {
        get
        {
            double unknowns = Unknowns, entries = Cells.Sum(cell => Math.Pow((cell.Xi.Degree + 1.3) * (cell.Eta.Degree + 1.3), 2));
            double factors = (0.7 * entries) + (4 * unknowns * Math.Log2(unknowns + 1)), overhead = (1500.0 * Cells.Count) + (200 * unknowns);
            double operations = (600 * factors) + (Scheme.Varies ? 1500 * Windows * factors : Functions * ((20 * factors) + (12 * Functions * unknowns)));
            double stored = Scheme.Varies ? (4 * entries) + (3 * factors) + (unknowns * (600 + (30 * Windows))) : (2 * entries) + (2 * factors) + (3 * Functions * unknowns);
            return new Cost(operations, (long)(overhead + (8 * stored)), unknowns < CoarseUnknowns);
        }
    }

    public ISpace Build() => new CellSpace(this);

    public ISpacePlan? Safer() => null;
}
