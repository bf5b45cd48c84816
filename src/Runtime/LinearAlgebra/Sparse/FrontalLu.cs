using System.Runtime.CompilerServices;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.LinearAlgebra.Sparse;

/// <summary>Overwrites a square matrix with that of an element, over all of its unknowns.</summary>
internal delegate void ElementKernel(int element, Matrix entries);

/// <summary>
/// The factors of a sum of dense elements, by the multifrontal method. Pivots are chosen within each front. Each front keeps the
/// inverse of its pivot block, so that a solve is nothing but matrix products. Safe to share between threads.
/// </summary>
internal sealed class FrontalLu
{
    /// <summary>Subtrees are shared between threads until none has more than this part of the work.</summary>
    private const double LargestShare = 1.0 / 8;

    private readonly EliminationTree _tree;
    private readonly bool _isSymmetric, _testsOnly;
    private readonly Step[] _steps;
    private readonly int _widest;
    private volatile bool _isIndefinite;

    private FrontalLu(EliminationTree tree, ElementKernel elements, bool isSymmetric, bool testsOnly)
    {
        (_tree, _isSymmetric, _testsOnly, _steps) = (tree, isSymmetric, testsOnly, new Step[tree.Fronts.Count]);
        _widest = tree.Fronts.Max(front => front.Unknowns.Length);
        var remainders = new Scratch?[_steps.Length];
        List<Front> subtrees = [.. tree.Roots], top = [];
        double most = LargestShare * subtrees.Sum(root => root.Work);
        while (subtrees.Find(front => front.Work > most && front.Children.Length > 0) is { } heavy)
        {
            subtrees.RemoveAll(front => ReferenceEquals(front, heavy));
            subtrees.AddRange(heavy.Children);
            top.Add(heavy);
        }
        subtrees.Sort((a, b) => b.Work.CompareTo(a.Work));
        Parallelism.For(subtrees.Count, k => Eliminate(Below(subtrees[k]), elements, remainders));
        Eliminate(top.OrderBy(front => front.Index), elements, remainders);
    }

    public static FrontalLu Factor(EliminationTree tree, ElementKernel elements, bool isSymmetric) =>
        new(tree, elements, isSymmetric, false);

    /// <summary>Whether a symmetric sum is positive definite.</summary>
    public static bool IsPositive(EliminationTree tree, ElementKernel elements) => !new FrontalLu(tree, elements, true, true)._isIndefinite;

    /// <summary>Overwrites a block with its product by the inverse, or by the transpose of that.</summary>
    public void Solve(Matrix block, bool transpose = false) => ColumnWork.Share(block.Columns, (first, count) =>
    {
        using var scratch = Scratch.Rent(2 * _widest, count);
        Sweep(block.ColumnRange(first, count), scratch.Matrix.Data, transpose && !_isSymmetric);
    });

    /// <summary>Scales the block to a unit diagonal first, since cells of very different sizes meet in one front.</summary>
    private static Matrix Inverse(Matrix block, Matrix coupling)
    {
        double[] scales = UnitDiagonal(block);
        var both = Matrix.Beside(Matrix.Identity(block.Rows), coupling);
        Scaling.ScaleRows(scales, both);
        Lu.Factor(block).Solve(both);
        return Scaling.ScaleRows(scales, both);
    }

    private static double[] UnitDiagonal(Matrix block)
    {
        double[] scales = new double[block.Rows];
        for (int i = 0; i < scales.Length; i++)
            scales[i] = block[i, i] == 0 ? 1 : 1 / Math.Sqrt(Math.Abs(block[i, i]));
        Orthonormaliser.ScaleBothSides(block, scales);
        return scales;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(Matrix part, ReadOnlySpan<int> unknowns, int[] places, Matrix front)
    {
        Span<int> rows = unknowns.Length <= 1024 ? stackalloc int[unknowns.Length] : new int[unknowns.Length];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = unknowns[i] < places.Length ? places[unknowns[i]] : -1;
        for (int j = 0; j < rows.Length; j++)
        {
            if (rows[j] < 0)
                continue;
            Span<double> from = part.Column(j), to = front.Column(rows[j]);
            for (int i = 0; i < rows.Length; i++)
            {
                if (rows[i] >= 0)
                    to[rows[i]] += from[i];
            }
        }
    }

    private IEnumerable<Front> Below(Front root)
    {
        var first = root;
        while (first.Children.Length > 0)
            first = first.Children[0];
        return _tree.Fronts.Skip(first.Index).Take(root.Index - first.Index + 1);
    }

    private void Eliminate(IEnumerable<Front> fronts, ElementKernel elements, Scratch?[] remainders)
    {
        int[] places = GC.AllocateUninitializedArray<int>(_tree.Size);
        foreach (var front in fronts.TakeWhile(_ => !_isIndefinite))
        {
            int size = front.Unknowns.Length, pivots = front.Pivots, passed = front.Passed;
            using var scratch = Scratch.Rent(size, size);
            var whole = scratch.Matrix;
            Assemble(front, elements, remainders, places, whole);
            Matrix block = whole.Block(0, 0, pivots, pivots), lower = whole.Block(pivots, 0, passed, pivots);
            if (_testsOnly && block.Clone() is var copy && UnitDiagonal(copy).Length > PivotedCholesky.Factor(copy, 0).Rank)
                _isIndefinite = true;
            var solved = Inverse(block, whole.Block(0, pivots, pivots, passed));
            var remainder = (remainders[front.Index] = Scratch.Rent(passed, passed)).Value.Matrix;
            whole.Block(pivots, pivots, passed, passed).CopyTo(remainder);
            Dense.Multiply(lower, solved.ColumnRange(pivots, passed), remainder, -1, 1);
            if (!_testsOnly)
                _steps[front.Index] = new Step(solved, _isSymmetric ? default : lower.Clone());
        }
    }

    private void Assemble(Front front, ElementKernel elements, Scratch?[] remainders, int[] places, Matrix whole)
    {
        whole.Clear();
        for (int i = 0; i < front.Unknowns.Length; i++)
            places[front.Unknowns[i]] = i;
        foreach (int element in front.Elements)
        {
            int[] unknowns = _tree.Elements[element];
            using var part = Scratch.Rent(unknowns.Length, unknowns.Length);
            elements(element, part.Matrix);
            Spread(part.Matrix, unknowns, places, whole);
        }
        foreach (var child in front.Children)
        {
            using var remainder = remainders[child.Index]!.Value;
            Spread(remainder.Matrix, child.Unknowns.AsSpan(child.Pivots), places, whole);
            remainders[child.Index] = null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(Matrix block, double[] scratch, bool transpose)
    {
        Matrix Work(int half, int rows) => new(scratch, half * _widest * block.Columns, rows, block.Columns, rows);
        for (int k = 0; k < _steps.Length; k++)
        {
            var (front, (solved, lower)) = (_tree.Fronts[k], _steps[k]);
            ReadOnlySpan<int> own = front.Unknowns.AsSpan(0, front.Pivots), passed = front.Unknowns.AsSpan(front.Pivots);
            Matrix given = Work(0, own.Length), result = Work(1, front.Unknowns.Length);
            Matrix kept = result.RowRange(0, own.Length), handed = result.RowRange(own.Length, passed.Length);
            Rows.Gather(block, own, given);
            if (_isSymmetric || transpose)
            {
                Dense.Multiply(solved, given, result, transposeA: true);
            }
            else
            {
                Dense.Multiply(solved.ColumnRange(0, own.Length), given, kept);
                Dense.Multiply(lower, kept, handed);
            }
            Rows.Scatter(transpose ? given : kept, own, block);
            Rows.Add(-1, handed, passed, block);
        }
        for (int k = _steps.Length - 1; k >= 0; k--)
        {
            var (front, (solved, lower)) = (_tree.Fronts[k], _steps[k]);
            ReadOnlySpan<int> own = front.Unknowns.AsSpan(0, front.Pivots);
            Matrix known = Work(0, front.Unknowns.Length), result = Work(1, own.Length);
            Matrix kept = known.RowRange(0, own.Length), handed = known.RowRange(own.Length, front.Passed);
            Rows.Gather(block, front.Unknowns, known);
            Dense.Multiply(transpose ? lower : solved.ColumnRange(own.Length, front.Passed), handed, kept, -1, 1, transposeA: transpose);
            if (transpose)
                Dense.Multiply(solved.ColumnRange(0, own.Length), kept, result, transposeA: true);
            Rows.Scatter(transpose ? result : kept, own, block);
        }
    }

    /// <param name="Solved">The inverse of the pivot block, beside its product with the block to its right.</param>
    /// <param name="Lower">The block below the pivots; left out if the sum is symmetric.</param>
    private readonly record struct Step(Matrix Solved, Matrix Lower);
}
