using FracBem.Cells.Basis;
using FracBem.Cells.Meshing;

namespace FracBem.Cells.Refinement;

/// <summary>
/// Raises the degree where modes fall off fast, and halves the cell where they do not, several times toward a singularity.
/// </summary>
internal static class CellRefiner
{
    /// <summary>Beyond this degree, halving is cheaper, since a cell's matrix grows as the fourth power.</summary>
    private const int HighestDegree = 11, HighestInCheck = 14;

    /// <summary>In a mesh of so many cells, those that together make this part of the target are not tested again.</summary>
    private const int ManyCells = 3000;
    private const double SparedShare = 0.1;

    /// <summary>An error that few cells make is cheap to overshoot, and would otherwise cost a round of its own.</summary>
    private const double RareShare = 0.05;

    private const int MostRaise = 3, MostHalvings = 16;

    /// <summary>Modes that decay more slowly than this call for halving. The second is for modes that add up at a corner.</summary>
    private const double SlowDecay = 0.62, SlowDecayAtEnd = 0.47;

    /// <summary>The least <see cref="Tail.Lean"/> that points to one end.</summary>
    private const double ClearLean = 0.6;

    /// <summary>
    /// What a halving toward a reentrant corner gains, for an error that is the product of two tails and for one that is not.
    /// </summary>
    private const double HalvingGain = 2.5, FirstOrderHalvingGain = 2;

    /// <param name="mesh">The patches.</param>
    /// <param name="cells">The present cells.</param>
    /// <param name="errors">Their errors, of each kind.</param>
    /// <param name="target">What each kind is to be brought down to.</param>
    /// <param name="everywhere">Whether every cell must gain a degree along both axes.</param>
    public static List<MeshCell> Refine(
        PatchMesh mesh, IReadOnlyList<MeshCell> cells, IReadOnlyList<ErrorShares> errors, double target, bool everywhere)
    {
        double[] caps = [.. errors.Select(kind => CapFor(kind, kind.IsRare ? RareShare * target : target))];
        double spared = cells.Count > ManyCells ? SparedShare * target : 0;
        double[] floors = [.. errors.Select(kind => FloorFor(kind, spared))];
        List<MeshCell> finer = new(cells.Count);
        foreach (var (index, cell) in cells.Index())
        {
            Change ChangeAlong(int axis)
            {
                int entry = (2 * index) + axis, worst = Enumerable.Range(0, caps.Length).MaxBy(k => errors[k].Shares[entry] / caps[k]);
                var kind = errors[worst];
                var change = Choose(
                    cell[axis], kind.Shares[entry] / caps[worst], kind.Tails[entry], kind.Sum == ErrorSum.Plain, cell.TouchesCorner(mesh));
                bool isSpared = cell[axis].Degree > 2 && errors.Zip(floors).All(pair => pair.First.Shares[entry] < pair.Second);
                return everywhere && !isSpared ? Tested(change, cell[axis], cell.Grading(mesh, axis),
                    errors.Select(other => other.Tails[entry]).MaxBy(tail => tail.Decay)) : change;
            }
            Apply(cell, ChangeAlong(0), ChangeAlong(1), finer);
        }

        return Balance.Of(mesh, finer);
    }

    /// <summary>Raises every degree, and halves each cell toward a corner that it touches.</summary>
    public static List<MeshCell> Uniformly(PatchMesh mesh, IReadOnlyList<MeshCell> cells)
    {
        List<MeshCell> finer = [];
        foreach (var cell in cells)
        {
            Change Along(int axis) => cell[axis].Degree < HighestInCheck
                ? new(cell[axis].Degree + 1, cell.TouchesCorner(mesh) ? 1 : 0, false)
                : new(HighestDegree, 1, false);
            Apply(cell, Along(0), Along(1), finer);
        }

        return finer;
    }

    /// <summary>The share below which all shares together come to no more than an amount.</summary>
    private static double FloorFor(ErrorShares errors, double amount)
    {
        double total = 0;
        bool Fits(double share) => (total = errors.Add(total, share)) <= errors.Add(0, amount);
        return amount > 0 ? errors.Shares.Order().SkipWhile(Fits).FirstOrDefault(double.MaxValue) : 0;
    }

    /// <summary>The share that no cell may exceed, for the total to meet a target.</summary>
    private static double CapFor(ErrorShares errors, double target)
    {
        const int Halvings = 12;
        if (errors.Total <= target)
            return double.MaxValue;
        double low = target / errors.Shares.Length, high = target;
        for (int i = 0; i < Halvings; i++)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = errors.TotalBelow(middle) > target ? (low, middle) : (middle, high);
        }
        return low;
    }

    private static Change Choose(Extent extent, double excess, Tail tail, bool isProduct, bool isAtCorner)
    {
        if (!(excess > 1))
            return new Change(extent.Degree, 0, false);
        bool leans = Math.Abs(tail.Lean) > ClearLean, high = tail.Lean > 0;
        // Two modes say too little of the decay.
        bool isRough = tail.Decay > (leans && isAtCorner ? SlowDecayAtEnd : SlowDecay) && extent.Degree > 2;
        if (extent.CanHalve && (isRough || extent.Degree >= HighestDegree))
        {
            // An end that has drawn halvings before is most likely singular, and gets more of them.
            double needed = Math.Ceiling(Math.Log(excess, isProduct ? HalvingGain : FirstOrderHalvingGain));
            int halvings = leans && isRough ? (int)Math.Min(needed, Math.Min(1 + extent.Streak(high), MostHalvings)) : 1;
            return new Change(extent.Degree >= HighestDegree ? extent.Degree - 3 : extent.Degree, halvings, high);
        }
        double steps = Math.Ceiling(Math.Log(excess) / -Math.Log(Math.Min(tail.Decay, SlowDecay)) / (isProduct ? 2 : 1));
        int most = extent.Degree == 2 ? 1 : Math.Clamp(HighestDegree - extent.Degree, 0, MostRaise);
        return new Change(extent.Degree + (int)Math.Min(steps, most), 0, false);
    }

    // A higher degree gains next to nothing at a strong singularity, and so would pass for agreement. Half as many halvings again gain
    // about as much as is then left.
    private static Change Tested(Change change, Extent extent, (int Depth, bool High) grading, Tail tail)
    {
        if (grading.Depth > 1 && tail.Decay > SlowDecayAtEnd)
        {
            // The last halving ends all hope, so it is held back while a fifth as many again can still be had.
            int wanted = Math.Max(change.Halvings, (grading.Depth + 1) / 2), room = extent.HalvingsLeft - 1;
            change = new Change(change.Degree, 5 * room >= grading.Depth ? Math.Min(wanted, room) : wanted, grading.High);
        }

        return change.Degree > extent.Degree ? change
            : extent.Degree < HighestInCheck ? change with { Degree = extent.Degree + 1 }
            : change with { Halvings = Math.Max(change.Halvings, 1), Degree = HighestDegree };
    }

    private static void Apply(MeshCell cell, Change xi, Change eta, List<MeshCell> finer) =>
        Split(cell with { Xi = cell.Xi with { Degree = xi.Degree }, Eta = cell.Eta with { Degree = eta.Degree } }, xi, eta, finer);

    private static void Split(MeshCell cell, Change xi, Change eta, List<MeshCell> finer)
    {
        bool inXi = xi.Halvings > 0 && cell.Xi.CanHalve, inEta = eta.Halvings > 0 && cell.Eta.CanHalve;
        if (!inXi && !inEta)
        {
            finer.Add(cell);
            return;
        }
        foreach (bool isFarInEta in inEta ? (bool[])[true, false] : [false])
        {
            foreach (bool isFarInXi in inXi ? (bool[])[true, false] : [false])
            {
                var part = new MeshCell(
                    cell.Patch, inXi ? cell.Xi.Half(xi.High != isFarInXi) : cell.Xi, inEta
                        ? cell.Eta.Half(eta.High != isFarInEta)
                        : cell.Eta);
                if (isFarInXi || isFarInEta)
                    finer.Add(part);
                else
                    Split(part, xi with { Halvings = xi.Halvings - 1 }, eta with { Halvings = eta.Halvings - 1 }, finer);
            }
        }
    }

    /// <summary>What becomes of one axis of a cell: its degree, and how often it is halved toward which end.</summary>
    private readonly record struct Change(int Degree, int Halvings, bool High);
}
