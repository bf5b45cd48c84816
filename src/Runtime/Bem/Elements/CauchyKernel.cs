using System.Numerics;
using System.Runtime.CompilerServices;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Bem.Elements;

/// <summary>
/// Evaluates harmonic functions from their boundary traces by Cauchy's integral in barycentric form,
/// <c>F(z) = sum(F_j dz_j r_j) / sum(dz_j r_j)</c> with <c>r_j = 1 / (z_j - z)</c>. The quadrature errors above and below the
/// line cancel, so it holds right up to the rim with no special rule, and derivatives follow from the same rational function.
/// Beside a node its poles cancel only to rounding, so there a <see cref="NodeSplit"/> takes that node out of the sums.
/// </summary>
internal static unsafe class CauchyKernel
{
    private const int Chunk = 192;

    /// <summary>Adds the padded operator's action on each harmonic function to the target.</summary>
    public static void Add(BoundaryMesh mesh, Matrix densities, PointOperator at, Matrix target)
    {
        int derivatives = at.IsAnisotropic ? 2 : at.HasGradient ? 1 : 0, n = mesh.Count;
        if (derivatives == 0 && !at.HasValue)
            return;

        using var factors = Scratch.Rent(at.Count, 6);
        using var kernel = Scratch.Rent(at.Count, Math.Max(2 * Chunk, mesh.Cores.Length));
        var sums = new Sweep(mesh, 0, n, at.Table, factors.Matrix, default, derivatives);
        Simd.Run(ref sums);
        var ownEntries = SumsToFactors(mesh, at.Table, factors.Matrix);
        for (int first = 0; first < n; first += Chunk)
        {
            int count = Math.Min(Chunk, n - first);
            var fill = new Sweep(mesh, first, count, at.Table, factors.Matrix, kernel.Matrix, derivatives);
            Simd.Run(ref fill);
            Overwrite(ownEntries, first, count, kernel.Matrix);
            Dense.Multiply(kernel.Matrix.Block(0, 0, target.Rows, count), densities.RowRange(first, count), target, beta: 1);
            Dense.Multiply(kernel.Matrix.Block(0, count, target.Rows, count), densities.RowRange(n + first, count), target, beta: 1);
        }

        var logarithms = kernel.Matrix.Block(0, 0, target.Rows, mesh.Cores.Length);
        Logarithms(mesh.Cores, at.Table, logarithms);
        Dense.Multiply(logarithms, densities.RowRange(2 * n, mesh.Cores.Length), target, beta: 1);
    }

    // For u = Re F the operator is Re(value F + slope F' + curvature F'').
    private static (double Value, Complex Slope, Complex Curvature) InComplexForm(Matrix at, int i) => (
        at[i, PointOperator.U],
        new Complex(at[i, PointOperator.Ux], at[i, PointOperator.Uy]),
        new Complex(at[i, PointOperator.Uxx] - at[i, PointOperator.Uyy], at[i, PointOperator.Uxy]));

    /// <summary>
    /// From the sums of dz r, dz r^2 and dz r^3 to the factors of the same three terms in the operator's kernel. The entries returned
    /// are those that the factors cannot give: one for each point that lies beside a node.
    /// </summary>
    private static List<Entry> SumsToFactors(BoundaryMesh mesh, Matrix at, Matrix table)
    {
        List<Entry> ownEntries = [];
        for (int i = 0; i < at.Rows; i++)
        {
            var (value, slope, curvature) = InComplexForm(at, i);
            var sum = new Complex(table[i, 0], table[i, 1]);
            AnalyticJet g;
            if (NodeSplit.IsNeeded(sum))
            {
                var split = NodeSplit.At(mesh, new Complex(at[i, PointOperator.X], at[i, PointOperator.Y]));
                ownEntries.Add(new Entry(i, split.Node, split.Cardinal.Combine(value, slope, curvature)));
                g = split.Reciprocal;
            }
            else
            {
                g = new AnalyticJet(sum, new Complex(table[i, 2], table[i, 3]), 2 * new Complex(table[i, 4], table[i, 5])).Reciprocal();
            }

            Complex first = g.Combine(value, slope, curvature);
            Complex second = (slope * g.Value) + (2 * curvature * g.Slope), third = 2 * curvature * g.Value;
            (table[i, 0], table[i, 1]) = (first.Real, first.Imaginary);
            (table[i, 2], table[i, 3], table[i, 4], table[i, 5]) = (second.Real, second.Imaginary, third.Real, third.Imaginary);
        }

        return ownEntries;
    }

    private static void Overwrite(List<Entry> entries, int first, int count, Matrix kernel)
    {
        foreach (var (point, node, weight) in entries)
        {
            if (node >= first && node < first + count)
                (kernel[point, node - first], kernel[point, count + node - first]) = (weight.Real, -weight.Imaginary);
        }
    }

    private static void Logarithms(Complex[] cores, Matrix at, Matrix result)
    {
        for (int hole = 0; hole < cores.Length; hole++)
        {
            for (int i = 0; i < result.Rows; i++)
            {
                var (value, slope, curvature) = InComplexForm(at, i);
                double dx = at[i, PointOperator.X] - cores[hole].Real, dy = at[i, PointOperator.Y] - cores[hole].Imaginary;
                double square = (dx * dx) + (dy * dy);
                var r = new Complex(dx / square, -dy / square);
                result[i, hole] = (value * Math.Log(square) / 2) + (r * (slope - (curvature * r))).Real;
            }
        }
    }

    private readonly record struct Entry(int Point, int Node, Complex Weight);

    /// <summary>
    /// A pass over some nodes for all points: with no kernel it forms the sums, otherwise it fills the kernel from the factors.
    /// </summary>
    private readonly struct Sweep(
        BoundaryMesh mesh, int first, int count, Matrix at, Matrix factors, Matrix kernel, int derivatives) : ISimdKernel
    {
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            fixed (double* x = &mesh.X[first], y = &mesh.Y[first], dx = &mesh.Dx[first], dy = &mesh.Dy[first])
            fixed (double* points = &at[0, 0], table = &factors[0, 0])
            {
                var nodes = new Nodes(x, y, dx, dy);
                if (kernel.Data is null)
                {
                    Sum<TSimd, TVector>(nodes, points, table);
                    return;
                }

                fixed (double* target = &kernel[0, 0])
                    Fill<TSimd, TVector>(nodes, points, table, target);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Sum<TSimd, TVector>(Nodes nodes, double* points, double* table)
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            int rows = at.Rows, nodeCount = count;
            bool higher = derivatives > 0;
            for (int i = 0; i < rows; i += TSimd.Count)
            {
                var z = ComplexLanes<TSimd, TVector>.Load(points + i, rows);
                ComplexLanes<TSimd, TVector> one = default, two = default, three = default;
                for (int j = 0; j < nodeCount; j++)
                {
                    var r = (ComplexLanes<TSimd, TVector>.Broadcast(nodes.X[j], nodes.Y[j]) - z).Reciprocal();
                    var term = ComplexLanes<TSimd, TVector>.Broadcast(nodes.Dx[j], nodes.Dy[j]) * r;
                    one += term;
                    if (!higher)
                        continue;
                    term *= r;
                    two += term;
                    three += term * r;
                }

                one.Store(table + i, rows);
                two.Store(table + (2 * rows) + i, rows);
                three.Store(table + (4 * rows) + i, rows);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Fill<TSimd, TVector>(Nodes nodes, double* points, double* table, double* target)
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            int rows = at.Rows, nodeCount = count;
            bool higher = derivatives > 0;
            for (int j = 0; j < nodeCount; j++, target += rows)
            {
                var node = ComplexLanes<TSimd, TVector>.Broadcast(nodes.X[j], nodes.Y[j]);
                var step = ComplexLanes<TSimd, TVector>.Broadcast(nodes.Dx[j], nodes.Dy[j]);
                for (int i = 0; i < rows; i += TSimd.Count)
                {
                    var r = (node - ComplexLanes<TSimd, TVector>.Load(points + i, rows)).Reciprocal();
                    var factor = ComplexLanes<TSimd, TVector>.Load(table + i, rows);
                    if (higher)
                    {
                        var third = ComplexLanes<TSimd, TVector>.Load(table + (4 * rows) + i, rows);
                        factor += r * (ComplexLanes<TSimd, TVector>.Load(table + (2 * rows) + i, rows) + (r * third));
                    }

                    // Re(k F) = Re k Re F - Im k Im F.
                    (step * r * factor).Conjugate().Store(target + i, nodeCount * rows);
                }
            }
        }
    }

    private readonly struct Nodes(double* x, double* y, double* dx, double* dy)
    {
        public double* X { get; } = x;

        public double* Y { get; } = y;

        public double* Dx { get; } = dx;

        public double* Dy { get; } = dy;
    }
}
