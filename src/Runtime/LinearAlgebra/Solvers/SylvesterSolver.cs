using System.Buffers;
using System.Numerics;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra.Solvers;

/// <summary>
/// Solves <c>mass X p' + stiffness X = f</c> for many small time matrices p. T = (stiffness + shift mass)^-1 mass is reduced to
/// Hessenberg form once, which leaves <c>T X (p - shift)' + X = g</c> at O(M^2) for each column. The slow modes dominate T, so they
/// stay accurate however stiff the system is. An eigenvalue s of p and a mode's rate k lose the digits of shift / |s + k|, so the
/// shift should be near the slowest rate that matters. Safe to share between threads.
/// </summary>
internal sealed class SylvesterSolver
{
    private const double SingularPivotRatio = 1e-16;

    private readonly double _shift;
    private readonly double[] _rowScales;
    private readonly Lu _shifted;
    private readonly Matrix _toModes;
    private readonly Matrix _fromModes;
    private readonly ShiftedHessenberg _hessenberg;

    public SylvesterSolver(Matrix mass, Matrix stiffness, double shift)
    {
        _shift = shift;
        Matrix sum = stiffness.Clone(), t = mass.Clone();
        for (int j = 0; j < Math.Max(sum.Columns, t.Columns); j++)
            Vectors.AddScaled(shift, t.Column(j), sum.Column(j));
        (_rowScales, double[] columnScales) = Scaling.Equilibrate(sum);
        Scaling.ScaleRows(_rowScales, t);
        for (int j = 0; j < t.Columns; j++)
            Vectors.Scale(columnScales[j], t.Column(j));

        _shifted = Lu.Factor(sum);
        _shifted.Solve(t);
        IsSingular = _shifted.PivotRatio < SingularPivotRatio || !double.IsFinite(Vectors.MaxAbs(t.Data));

        double[] balance = Scaling.Balance(t);
        (var h, _fromModes) = Hessenberg.Reduce(t);
        _hessenberg = new ShiftedHessenberg(h);
        _toModes = _fromModes.Transposed();
        for (int j = 0; j < balance.Length; j++)
            Vectors.Scale(1 / balance[j], _toModes.Column(j));
        Vectors.Multiply(balance, columnScales, balance);
        Scaling.ScaleRows(balance, _fromModes);
    }

    /// <summary>Whether stiffness + shift mass is singular to working precision, or not finite. Solutions then mean nothing.</summary>
    public bool IsSingular { get; }

    /// <summary>Reduces a time matrix, which is left as it is, to Schur form. If it is not finite, solutions are NaN.</summary>
    public Prepared Prepare(Matrix p)
    {
        var (schur, vectors) = Hessenberg.Reduce(p.Clone());
        if (!RealSchur.TryReduce(schur, vectors))
            Array.Fill(vectors.Data, double.NaN);
        return new Prepared(this, schur.Transposed(), vectors);
    }

    /// <summary>The solver for one time matrix p = U R U'. Safe to share between threads.</summary>
    internal sealed class Prepared(SylvesterSolver space, Matrix lower, Matrix vectors)
    {
        /// <summary>Overwrites f with X.</summary>
        public unsafe void Solve(Matrix f)
        {
            int m = f.Rows, n = f.Columns, stride = AlignedBuffer.Pad(m);
            if (m != space._rowScales.Length || n != lower.Rows)
                throw new ArgumentException($"Expected {space._rowScales.Length}x{lower.Rows} values, not {m}x{n}.", nameof(f));
            if (m == 0)
                return;

            double[] scratch = ArrayPool<double>.Shared.Rent((stride * (n + ShiftedHessenberg.WorkColumns)) + 8);
            fixed (double* start = scratch)
            {
                var all = new Matrix(scratch, (int)(AlignedBuffer.Align(start) - start), stride, n + ShiftedHessenberg.WorkColumns, stride);
                all.ColumnRange(n, ShiftedHessenberg.WorkColumns).Clear();
                var y = all.Block(0, 0, m, n);
                Scaling.ScaleRows(space._rowScales, f);
                space._shifted.Solve(f);
                Dense.Multiply(space._toModes, f, y);
                Dense.Multiply(y, vectors, f);
                Substitute(f, all.Block(0, n, m, ShiftedHessenberg.WorkColumns));
                Dense.Multiply(f, vectors, y, transposeB: true);
                Dense.Multiply(space._fromModes, y, f);
            }

            ArrayPool<double>.Shared.Return(scratch);
        }

        /// <summary>
        /// Solves H Y (R - shift)' + Y = G from the last column back. The two columns of a block [a b; c a] are one complex
        /// system for y1 + i s y2, with s^2 = -b / c and the eigenvalue a + i s c.
        /// </summary>
        private void Substitute(in Matrix y, in Matrix work)
        {
            for (int end = y.Columns; end > 0;)
            {
                int width = end > 1 && lower[end - 2, end - 1] != 0 ? 2 : 1, j = end - width, solved = y.Columns - end;
                work.ColumnRange(0, 4).Clear();
                y.ColumnRange(j, width).CopyTo(work);
                Dense.Multiply(y.ColumnRange(end, solved), lower.Block(end, j, solved, width), work.ColumnRange(2, width));

                double c = width == 2 ? lower[j, j + 1] : 0, s = width == 2 ? Math.Sqrt(-lower[j + 1, j] / c) : 1;
                Vectors.Scale(s, work.Column(1));
                Vectors.Scale(s, work.Column(3));
                space._hessenberg.Solve(new Complex(lower[j, j] - space._shift, s * c), work);
                Vectors.Scale(1 / s, work.Column(3));
                work.ColumnRange(2, width).CopyTo(y.ColumnRange(j, width));
                end = j;
            }
        }
    }
}
