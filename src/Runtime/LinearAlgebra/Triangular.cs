using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra;

/// <summary>Triangular solves by recursive halving, which turns most of the work into products. The other triangle is never read.</summary>
internal static unsafe class Triangular
{
    private enum Form
    {
        UnitLowerFromLeft,
        UpperFromLeft,
        UpperFromRight,
    }

    /// <summary>b := L^-1 b, where L has ones on its diagonal.</summary>
    public static void SolveUnitLower(Matrix l, Matrix b) => Solve(l, b, Form.UnitLowerFromLeft);

    /// <summary>b := R^-1 b.</summary>
    public static void SolveUpper(Matrix r, Matrix b) => Solve(r, b, Form.UpperFromLeft);

    /// <summary>b := b R^-1.</summary>
    public static void SolveUpperFromRight(Matrix r, Matrix b) => Solve(r, b, Form.UpperFromRight);

    public static Matrix InvertUpper(Matrix r)
    {
        const int Strip = 96;
        int n = r.Rows;
        var inverse = Matrix.Identity(n);
        Parallelism.For((n + Strip - 1) / Strip, item =>
        {
            int first = item * Strip, rest = n - first;
            Halve(r.Block(first, first, rest, rest), inverse.Block(first, first, Math.Min(Strip, rest), rest), Form.UpperFromRight);
        });
        return inverse;
    }

    private static void Solve(Matrix t, Matrix b, Form form)
    {
        var (size, sides) = form == Form.UpperFromRight ? (b.Columns, b.Rows) : (b.Rows, b.Columns);
        if (t.Rows != size || t.Columns != size)
            throw new ArgumentException($"A {t.Rows}x{t.Columns} triangle does not fit a {b.Rows}x{b.Columns} matrix.");
        if (size == 0 || sides == 0)
            return;
        if (sides < 64 || (long)size * size * sides < Dense.ParallelWork)
            Halve(t, b, form);
        else
            Share(t, b, form, sides);
    }

    /// <summary>The shares depend on the shape alone, so that rounding does not depend on the number of threads.</summary>
    private static void Share(Matrix t, Matrix b, Form form, int sides)
    {
        int shares = 2 * ((sides + 383) / 384), share = AlignedBuffer.Pad((sides + shares - 1) / shares);
        Parallelism.For((sides + share - 1) / share, item =>
        {
            int first = item * share, count = Math.Min(share, sides - first);
            Halve(t, form == Form.UpperFromRight ? b.RowRange(first, count) : b.ColumnRange(first, count), form);
        });
    }

    private static void Halve(in Matrix t, in Matrix b, Form form)
    {
        int n = t.Rows;
        if (n <= Substitution.MaxSize)
        {
            Substitute(t, b, form);
            return;
        }

        int head = (n + BlockProduct.RowUnit) / (2 * BlockProduct.RowUnit) * BlockProduct.RowUnit, tail = n - head;
        Matrix first = t.Block(0, 0, head, head), second = t.Block(head, head, tail, tail);
        switch (form)
        {
            case Form.UnitLowerFromLeft:
                Halve(first, b.RowRange(0, head), form);
                Dense.Multiply(t.Block(head, 0, tail, head), b.RowRange(0, head), b.RowRange(head, tail), -1, 1);
                Halve(second, b.RowRange(head, tail), form);
                break;
            case Form.UpperFromLeft:
                Halve(second, b.RowRange(head, tail), form);
                Dense.Multiply(t.Block(0, head, head, tail), b.RowRange(head, tail), b.RowRange(0, head), -1, 1);
                Halve(first, b.RowRange(0, head), form);
                break;
            default:
                Halve(first, b.ColumnRange(0, head), form);
                Dense.Multiply(b.ColumnRange(0, head), t.Block(0, head, head, tail), b.ColumnRange(head, tail), -1, 1);
                Halve(second, b.ColumnRange(head, tail), form);
                break;
        }
    }

    private static void Substitute(in Matrix t, in Matrix b, Form form)
    {
        bool transpose = form == Form.UpperFromRight;
        fixed (double* tData = t.Data, bData = b.Data)
        {
            var kernel = new Substitution(
                t.Pinned(tData, transpose),
                b.Pinned(bData, transpose),
                t.Rows,
                transpose ? b.Rows : b.Columns,
                isUpper: form == Form.UpperFromLeft,
                hasUnitDiagonal: form == Form.UnitLowerFromLeft);
            Simd.Run(ref kernel);
        }
    }
}
