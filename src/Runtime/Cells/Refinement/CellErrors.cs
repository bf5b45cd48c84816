using System.Collections.Concurrent;
using FracBem.Adaptivity;
using FracBem.Cells.Basis;
using FracBem.Cells.Marching;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Cells.Refinement;

/// <summary>A point at which errors count, and for how much.</summary>
internal readonly record struct WatchedPoint(CellPoint Place, double Weight);

/// <summary>
/// One kind of error, for each axis of each cell: entry 2c + a is for axis a of cell c. Each has the tail of u that gave rise to it.
/// </summary>
internal sealed class ErrorShares(int cells, ErrorSum sum)
{
    public double[] Shares { get; } = new double[2 * cells];

    public Tail[] Tails { get; } = new Tail[2 * cells];

    public ErrorSum Sum => sum;

    public bool IsRare => 20 * Shares.Count(share => share > 0) < Shares.Length;

    public double Total => TotalBelow(double.PositiveInfinity);

    /// <summary>The total, if no share were above a cap.</summary>
    public double TotalBelow(double cap)
    {
        double total = 0;
        foreach (double share in Shares)
            total = Add(total, Math.Min(share, cap));
        return sum == ErrorSum.Squares ? Math.Sqrt(total) : total;
    }

    /// <summary>A running total with one more share. That of squares has yet to have its root taken.</summary>
    public double Add(double total, double share) =>
        sum switch { ErrorSum.Largest => Math.Max(total, share), ErrorSum.Plain => total + share, _ => total + (share * share) };

    public void Raise(int entry, double share, Tail tail)
    {
        if (share > Shares[entry])
            (Shares[entry], Tails[entry]) = (share, tail);
    }
}

/// <summary>How the shares of an error add up.</summary>
internal enum ErrorSum
{
    Largest,
    Plain,
    Squares,
}

/// <summary>Finds what the modes that each cell lacks would change at the watched points.</summary>
internal sealed class CellErrors(CellBasis basis, PointReader reader, IReadOnlyList<WatchedPoint> watched)
{
    /// <summary>The points are loaded in this many groups, each with an influence function of its own.</summary>
    private const int Groups = 8, MostLoads = 48;

    /// <summary>The product of two norms bounds an error that has a sign, and that partly cancels between cells.</summary>
    private const double Cancellation = 0.5;

    private const double PassedOn = 0.5;
    private const double SingularDecay = 0.47, HarmlessDepth = 3;

    private static readonly ConcurrentDictionary<(int Across, int Up), double[]> KnownHeights = new();

    /// <summary>The interpolation error in the cells that hold the points.</summary>
    public ErrorShares Local { get; } = new(basis.Cells.Count, ErrorSum.Largest);

    /// <summary>
    /// What diffuses to the points from other cells: the tail of u times that of the points' influence function, in energy.
    /// </summary>
    public ErrorShares Remote { get; } = new(basis.Cells.Count, ErrorSum.Plain);

    /// <summary>What waves, drift and nonlinear terms carry to the points, undamped, from wherever it was made.</summary>
    public ErrorShares Carried { get; } = new(basis.Cells.Count, ErrorSum.Squares);

    public void AddLocal(Matrix snapshots, HiddenLayers layers)
    {
        foreach (var points in watched.GroupBy(point => point.Place.Cell))
        {
            var (weight, own) = (points.Max(point => point.Weight), Gathered(points.Key, snapshots));
            for (int axis = 0; axis < 2; axis++)
            {
                var tail = Largest(points.Key, axis, own, Heights(basis.Links[points.Key]));
                double size = tail.Sum(basis.Cells[points.Key][axis].Degree) * layers.Understatement(basis, points.Key, axis, own);
                Local.Raise((2 * points.Key) + axis, weight * size, tail);
            }
        }
    }

    /// <summary>For snapshots whose errors spread about as far as the resolvent's response does.</summary>
    public void AddRemote(Matrix snapshots, Resolvent resolvent, HiddenLayers layers)
    {
        var loaded = watched.Spread(MostLoads);
        var influences = new Matrix(basis.Free, Math.Min(Groups, loaded.Length));
        HashSet<(int Cell, int Group)> holders = [];
        foreach (var (k, point) in loaded.Index())
        {
            reader.AddLoad(point.Place, point.Weight, influences.ColumnRange(k % Groups, 1));
            holders.Add((point.Place.Cell, k % Groups));
        }
        resolvent.SolveTransposed(influences);
        var (tails, shares) = (new Tail[2 * basis.Cells.Count], new Matrix(influences.Columns, 2 * basis.Cells.Count));
        Parallelism.For(basis.Cells.Count, cell =>
        {
            double[] energies = resolvent.DiagonalOf(cell, resolvent.Frequency);
            var (own, influence) = (Gathered(cell, snapshots), Gathered(cell, influences));
            for (int axis = 0, entry = 2 * cell; axis < 2; axis++, entry++)
            {
                tails[entry] = Largest(cell, axis, own, energies);

                // An influence function is all spike beside its point, but no cell passes on more than its own largest error.
                double largest = Largest(cell, axis, own, Heights(basis.Links[cell])).Sum(basis.Cells[cell][axis].Degree);
                double size = Cancellation * tails[entry].Size;
                double hidden = Hidden(basis.Cells[cell].Grading(basis.Mesh, axis).Depth, tails[entry])
                    * layers.Understatement(basis, cell, axis, own);
                for (int g = 0; g < influences.Columns; g++)
                {
                    var other = Tail.Of(influence.Column(g), energies, basis.Links[cell], axis, basis.Cells[cell][axis].Degree);
                    shares[g, entry] = holders.Contains((cell, g)) ? 0 : hidden * Math.Min(size * other.Size, PassedOn * largest);
                }
            }
        });
        // Each cell counts with the group that it harms most, but the shares add up to the error of the worst group alone.
        double[] worst = [.. Enumerable.Range(0, tails.Length).Select(entry => Vectors.MaxAbs(shares.Column(entry)))];
        double total = Vectors.MaxAbs(Dense.Product(shares, Matrix.OfColumn([.. worst.Select(_ => 1.0)])).Data), all = worst.Sum();
        for (int entry = 0; entry < tails.Length && all > 0; entry++)
            Remote.Raise(entry, worst[entry] * (total / all), tails[entry]);
    }

    /// <summary>
    /// Takes the error of each snapshot in the mean square, over the part of the domain in which u varies. A narrow spot that coarse
    /// cells have scattered seems to cover far more than it does, so that part has a limit.
    /// </summary>
    public void AddCarried(Matrix snapshots, Func<int, int, double> weight, double mostArea)
    {
        var areas = basis.Cells.Select(cell => cell.At(basis.Mesh, 0.5, 0.5).Jacobian).ToArray();
        var means = new Matrix(snapshots.Columns, areas.Length);
        var tails = new Tail[2 * areas.Length];
        Parallelism.For(areas.Length, cell =>
        {
            var (link, own) = (basis.Links[cell], Gathered(cell, snapshots));
            double[] squares = Products((link.Across, link.Up), Modes.MeanSquare);
            (tails[2 * cell], tails[(2 * cell) + 1]) = (Largest(cell, 0, own, squares), Largest(cell, 1, own, squares));
            for (int j = 0; j < own.Columns; j++)
                means[j, cell] = Math.Sqrt(own.Column(j).ToArray().Zip(squares, (mode, square) => mode * mode * square).Skip(1).Sum());
        });
        double largest = Vectors.MaxAbs(means.Data);
        double active = Enumerable.Range(0, snapshots.Columns)
            .Max(j => areas.Select((area, cell) => area * Math.Pow(means[j, cell] / largest, 2)).Sum());
        active = Math.Min(active, mostArea);
        for (int entry = 0; entry < tails.Length && largest > 0; entry++)
            Carried.Raise(entry, weight(entry / 2, entry % 2) * tails[entry].Size * Math.Sqrt(areas[entry / 2] / active), tails[entry]);
    }

    /// <summary>
    /// A tail shows what one more halving would gain. The stronger a singularity, the more halvings it has drawn and the less each gains.
    /// </summary>
    private static double Hidden(int depth, Tail tail) => tail.Decay > SingularDecay ? Math.Max(1, depth / HarmlessDepth) : 1;

    /// <summary>The square of about the largest value of each mode of a cell.</summary>
    private static double[] Heights(CellLink link) =>
        KnownHeights.GetOrAdd((link.Across, link.Up), size => Products(size, mode => mode < 2 ? 1 : 0.64 / mode / mode));

    private static double[] Products((int Across, int Up) size, Func<int, double> ofMode) =>
        [.. Enumerable.Range(0, size.Across * size.Up).Select(k => ofMode(k % size.Across) * ofMode(k / size.Across))];

    private Matrix Gathered(int cell, Matrix unknowns)
    {
        var local = Matrix.Uninitialized(basis.Links[cell].Size, unknowns.Columns);
        basis.Links[cell].Gather(unknowns, local);
        return local;
    }

    private Tail Largest(int cell, int axis, Matrix local, double[] weights)
    {
        Tail largest = default;
        for (int j = 0; j < local.Columns; j++)
        {
            var tail = Tail.Of(local.Column(j), weights, basis.Links[cell], axis, basis.Cells[cell][axis].Degree);
            largest = tail.Size > largest.Size ? tail : largest;
        }
        return largest;
    }
}
