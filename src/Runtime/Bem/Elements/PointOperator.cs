using System.Numerics;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Elements;

/// <summary>Points in frame coordinates, each with a linear operator of up to second order to apply there.</summary>
internal readonly struct PointOperator
{
    public const int X = 0, Y = 1, U = 2, Ux = 3, Uy = 4, Uxx = 5, Uxy = 6, Uyy = 7, Width = 8;

    public PointOperator(Matrix table) => Table = table;

    /// <summary>The zero operator at some points.</summary>
    public PointOperator(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Table = new Matrix(x.Length, Width);
        x.CopyTo(Table.Column(X));
        y.CopyTo(Table.Column(Y));
    }

    /// <summary>A row for each point: its coordinates, then the coefficients of u and its derivatives.</summary>
    public Matrix Table { get; }

    public int Count => Table.Rows;

    public bool HasValue => IsUsed(U);

    public bool HasGradient => IsUsed(Ux) || IsUsed(Uy);

    public bool HasHessian => IsUsed(Uxx) || IsUsed(Uxy) || IsUsed(Uyy);

    /// <summary>Whether the second-order part is more than a multiple of the Laplacian, and so acts on harmonic functions.</summary>
    public bool IsAnisotropic => IsUsed(Uxy) || !Table.Column(Uxx).SequenceEqual(Table.Column(Uyy));

    /// <summary>A quantity in the model's coordinates.</summary>
    public static PointOperator Of(Quantity quantity, Frame frame, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var result = new PointOperator(x, y);
        if (x.IsEmpty)
            return result;
        Span<double> coefficients = stackalloc double[6];
        coefficients[(int)quantity] = 1;
        result.SetFromModel(0, frame, coefficients);
        for (int c = U; c < Width; c++)
            result.Table.Column(c).Fill(result.Table[0, c]);
        return result;
    }

    public PointOperator Range(int first, int count) => new(Table.RowRange(first, count));

    /// <summary>Sets one point's operator from coefficients in the model's coordinates, in the order of <see cref="Quantity"/>.</summary>
    public void SetFromModel(int point, Frame frame, ReadOnlySpan<double> coefficients)
    {
        Complex p = frame.VectorToFrame(Complex.One), q = frame.VectorToFrame(Complex.ImaginaryOne);
        var drift = (coefficients[1] * p) + (coefficients[2] * q);
        double a = coefficients[3], b = coefficients[4], c = coefficients[5];
        double xx = (a * p.Real * p.Real) + (b * p.Real * q.Real) + (c * q.Real * q.Real);
        double yy = (a * p.Imaginary * p.Imaginary) + (b * p.Imaginary * q.Imaginary) + (c * q.Imaginary * q.Imaginary);
        double xy =
            (2 * a * p.Real * p.Imaginary) + (b * ((p.Real * q.Imaginary) + (p.Imaginary * q.Real))) + (2 * c * q.Real * q.Imaginary);

        // Anisotropy that is only rounding would cost the kernels' second derivatives.
        if (Math.Abs(xx - yy) + Math.Abs(xy) < 2e-14 * Math.Abs(xx + yy))
            (xx, xy, yy) = ((xx + yy) / 2, 0, (xx + yy) / 2);
        (Table[point, U], Table[point, Ux], Table[point, Uy]) = (coefficients[0], drift.Real, drift.Imaginary);
        (Table[point, Uxx], Table[point, Uxy], Table[point, Uyy]) = (xx, xy, yy);
    }

    /// <summary>A copy whose rows fill whole vectors of any width; the spare rows repeat the last point.</summary>
    public Scratch Padded()
    {
        var padded = Scratch.Rent((Count + 7) & ~7, Width);
        for (int c = 0; c < Width; c++)
        {
            Table.Column(c).CopyTo(padded.Matrix.Column(c));
            padded.Matrix.Column(c)[Count..].Fill(Table[Count - 1, c]);
        }

        return padded;
    }

    private bool IsUsed(int column) => Table.Column(column).IndexOfAnyExcept(0.0) >= 0;
}
