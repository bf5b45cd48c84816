using FracBem.Adaptivity;
using FracBem.Cells.Basis;
using FracBem.Cells.Marching;

namespace FracBem.Cells;

/// <summary>A mesh, and what the round before has learnt about solving on it.</summary>
internal sealed record CellPlan(CellScheme Scheme, IReadOnlyList<MeshCell> Cells) : ISpacePlan
{
    /// <summary>Below this many unknowns, a wave or a layer may not yet have started to converge.</summary>
    private const int CoarseUnknowns = 3000;

    /// <summary>What the process holds for each byte that is in use.</summary>
    private const double ResidentShare = 1.4;

    private const long MostKeptBytes = 160L << 20;
    private const int FewFunctions = 60;

    public bool IsFinerEverywhere { get; init; } = true;

    /// <summary>The size that the Krylov basis came to.</summary>
    public int Functions { get; init; }

    /// <inheritdoc cref="Marching.History.FunctionsPerDigit"/>
    public double FunctionsPerDigit { get; init; }

    public Guide? Guide { get; init; }

    /// <summary>Whether it is the first of its kind, and so need only show roughly where to refine.</summary>
    public bool IsSketch { get; init; }

    /// <summary>How many factorisations were held at once, with each that is not symmetric counting for more.</summary>
    public double Factorisations { get; init; } = 1;

    /// <summary>The number of time windows.</summary>
    public int Windows { get; init; } = 30;

    /// <summary>How fast the solution changes for most of the time.</summary>
    public double Frequency { get; init; }

    /// <summary>The least indicated error of the rounds that steered up to this one, and how many since have failed to halve it.</summary>
    public (double Least, int Stalls) Steering { get; init; } = (double.PositiveInfinity, 0);

    public long Unknowns => Cells.Sum(cell => (long)cell.Size);

    /// <summary>Working out the cells' matrices at each use is slower, but leaves room for three times the unknowns.</summary>
    public bool KeepsBlocks => Scheme.Varies || 2 * 8 * Entries <= MostKeptBytes || Functions > FewFunctions;

    /// <summary>The constants were fitted to the time and the resident memory of meshes of 1e4 to 6e5 unknowns.</summary>
    public Cost Cost
    {
        get
        {
            double unknowns = Unknowns, entries = Entries, factors = (0.45 * entries) + (2.6 * unknowns * Math.Log2(unknowns + 1));
            double operations = 3000 * factors, numbers = (300.0 * Cells.Count) + (45 * unknowns);
            if (Scheme.Varies)
            {
                operations += 40_000 * Windows * factors;
                numbers += (5 * entries) + (5 * factors) + (unknowns * (600 + (30 * Windows)));
            }
            else
            {
                operations += Functions * ((120 * factors) + (16 * Functions * unknowns));
                numbers += (KeepsBlocks ? 2 * entries : 0) + (Factorisations * factors) + (3 * Functions * unknowns);
            }

            return new Cost(operations, (long)(8 * ResidentShare * numbers), unknowns < CoarseUnknowns);
        }
    }

    /// <summary>Those of one matrix's blocks. A cell has more modes than its degrees say where a neighbour's are higher.</summary>
    private double Entries => Cells.Sum(cell => Math.Pow((cell.Xi.Degree + 1.3) * (cell.Eta.Degree + 1.3), 2));

    public ISpace Build() => new CellSpace(this);

    public ISpacePlan? Safer() => null;
}
