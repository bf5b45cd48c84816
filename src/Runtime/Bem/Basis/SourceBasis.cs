using System.Numerics;
using System.Runtime.InteropServices;
using FracBem.Bem.Elements;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Basis;

/// <summary>
/// The particular solutions, whose Laplacians make up the fictitious source: the paraboloid |z|^2 / 4, then products of Chebyshev
/// polynomials on the domain's box, then multiquadrics, then singular functions.
/// </summary>
internal sealed class SourceBasis
{
    /// <summary>The places of these two functions in the basis.</summary>
    public const int Paraboloid = 0, Constant = 1;

    /// <summary>A multiquadric's shape parameter over the spacing of its neighbours. Empirical.</summary>
    private const double Flatness = 2.5;

    private readonly int[] _degreesInY;
    private readonly Centre[] _multiquadrics;
    private readonly int _polynomials;

    /// <summary>The domain's box is [-1, 1] by [-halfHeight, halfHeight].</summary>
    public SourceBasis(SourcePlan plan, double halfHeight)
    {
        (DegreeX, DegreeY, HalfHeight, Centres) = (plan.DegreeX, plan.DegreeY, halfHeight, plan.Centres.Items);
        (_multiquadrics, Sites) = ([.. Centres, .. plan.Concentric.Items], plan.Sites.Items);
        _degreesInY = [.. Enumerable.Range(0, DegreeX + 1).Select(i => (int)Math.Round((double)DegreeY * (DegreeX - i) / DegreeX))];
        _polynomials = _degreesInY.Sum(top => top + 1);
        Count = 1 + _polynomials + _multiquadrics.Length + Sites.Sum(site => site.Count);
    }

    public int DegreeX { get; }

    public int DegreeY { get; }

    public double HalfHeight { get; }

    public Centre[] Centres { get; }

    public SingularSite[] Sites { get; }

    public int Count { get; }

    /// <summary>Half the shortest wavelength of the polynomials in the middle of the box.</summary>
    public double PolynomialSpacing => Math.PI * Math.Sqrt(HalfHeight / (DegreeX * DegreeY));

    /// <summary>
    /// How many Gauss nodes resolve products of the polynomials along a path through three points. Orthogonal polynomials cluster
    /// their zeros toward the box's sides and toward the rim, where the count goes with the square root of the length.
    /// </summary>
    public double NodesAlong(Complex start, Complex middle, Complex end)
    {
        double Phase(Func<double, double> angle)
        {
            double Turn(Func<Complex, double> coordinate) =>
                Math.Abs(angle(coordinate(middle)) - angle(coordinate(start)))
                + Math.Abs(angle(coordinate(end)) - angle(coordinate(middle)));
            return Math.Max(DegreeX * Turn(z => z.Real), DegreeY * Turn(z => z.Imaginary / HalfHeight));
        }

        double inMiddle = Phase(x => x), nearRim = Math.Sqrt(2 * Math.Sqrt(DegreeX * DegreeY) * inMiddle);
        return Math.Max(0.55 * inMiddle, Math.Max(nearRim, 1.1 * Phase(x => Math.Acos(Math.Clamp(x, -1, 1)))) / Math.PI);
    }

    /// <summary>Applies a padded operator to every function: a row for each point, a column for each function.</summary>
    public void Apply(PointOperator at, Matrix result)
    {
        ApplyToParaboloid(at.Table, result.Column(0));
        ApplyToPolynomials(at, result.ColumnRange(1, _polynomials));
        bool valueOnly = !at.HasGradient && !at.HasHessian;
        int column = 1 + _polynomials;
        foreach (var centre in _multiquadrics)
            ApplyToMultiquadric(at.Table, centre, valueOnly, Lanes(result, column++));
        foreach (var site in Sites)
        {
            site.Apply(at.Table, result.ColumnRange(column, site.Count));
            column += site.Count;
        }
    }

    /// <summary>The same for any operator. The result may have spare rows at the end.</summary>
    public Scratch Sample(PointOperator at)
    {
        using var padded = at.Padded();
        var raw = Scratch.Rent(padded.Matrix.Rows, Count);
        Apply(new PointOperator(padded.Matrix), raw.Matrix);
        return raw;
    }

    private static Span<Vector<double>> Lanes(Matrix matrix, int column) =>
        MemoryMarshal.Cast<double, Vector<double>>(matrix.Column(column));

    private static void ApplyToParaboloid(Matrix at, Span<double> result)
    {
        for (int i = 0; i < at.Rows; i++)
        {
            double x = at[i, PointOperator.X], y = at[i, PointOperator.Y];
            double derivatives =
                (at[i, PointOperator.Ux] * x) + (at[i, PointOperator.Uy] * y) + at[i, PointOperator.Uxx] + at[i, PointOperator.Uyy];
            result[i] = (at[i, PointOperator.U] * ((x * x) + (y * y)) / 4) + (derivatives / 2);
        }
    }

    private static void ApplyToMultiquadric(Matrix at, Centre centre, bool valueOnly, Span<Vector<double>> result)
    {
        Span<Vector<double>> x = Lanes(at, PointOperator.X), y = Lanes(at, PointOperator.Y), u = Lanes(at, PointOperator.U);
        Span<Vector<double>> ux = Lanes(at, PointOperator.Ux), uy = Lanes(at, PointOperator.Uy);
        Span<Vector<double>> uxx = Lanes(at, PointOperator.Uxx), uxy = Lanes(at, PointOperator.Uxy), uyy = Lanes(at, PointOperator.Uyy);
        Vector<double> x0 = new(centre.Position.Real), y0 = new(centre.Position.Imaginary);
        Vector<double> shape = new(Math.Pow(Flatness * centre.Spacing, 2));
        for (int i = 0; i < result.Length; i++)
        {
            Vector<double> dx = x[i] - x0, dy = y[i] - y0, square = (dx * dx) + (dy * dy) + shape, root = Vector.SquareRoot(square);
            if (valueOnly)
            {
                result[i] = u[i] * root;
                continue;
            }

            var inverse = Vector<double>.One / square;
            var first = (ux[i] * dx) + (uy[i] * dy) + uxx[i] + uyy[i];
            var second = (((uxx[i] * dx) + (uxy[i] * dy)) * dx) + (uyy[i] * dy * dy);
            result[i] = root * (u[i] + (inverse * (first - (inverse * second))));
        }
    }

    /// <summary>T_k(x / half) and its first two derivatives in x, in columns 3k, 3k + 1 and 3k + 2.</summary>
    private static Scratch Chebyshev(Matrix at, int coordinate, double half, int degree)
    {
        var table = Scratch.Rent(at.Rows, 3 * (degree + 1));
        var all = MemoryMarshal.Cast<double, Vector<double>>(table.Matrix.Data.AsSpan());
        var x = Lanes(at, coordinate);
        Vector<double> zero = Vector<double>.Zero, scale = new(1 / half), twice = new(2 / half);
        for (int i = 0, n = x.Length; i < n; i++)
        {
            var z = x[i] * twice;
            Vector<double> t = Vector<double>.One, d = zero, e = zero, tBefore = x[i] * scale, dBefore = scale, eBefore = zero;
            for (int k = 0; k <= degree; k++)
            {
                (all[(3 * k * n) + i], all[(((3 * k) + 1) * n) + i], all[(((3 * k) + 2) * n) + i]) = (t, d, e);
                (e, eBefore) = ((z * e) + (twice * (d + d)) - eBefore, e);
                (d, dBefore) = ((z * d) + (twice * t) - dBefore, d);
                (t, tBefore) = ((z * t) - tBefore, t);
            }
        }

        return table;
    }

    private void ApplyToPolynomials(PointOperator at, Matrix result)
    {
        var table = at.Table;
        using Scratch inX = Chebyshev(table, PointOperator.X, 1, DegreeX), inY = Chebyshev(table, PointOperator.Y, HalfHeight, DegreeY);
        using var factors = Scratch.Rent(at.Count, 3);
        Span<Vector<double>> u = Lanes(table, PointOperator.U), ux = Lanes(table, PointOperator.Ux), uy = Lanes(table, PointOperator.Uy);
        Span<Vector<double>> uxx = Lanes(table, PointOperator.Uxx), uxy = Lanes(table, PointOperator.Uxy);
        Span<Vector<double>> uyy = Lanes(table, PointOperator.Uyy);
        Span<Vector<double>> ofValue = Lanes(factors.Matrix, 0), ofSlope = Lanes(factors.Matrix, 1), ofCurvature = Lanes(factors.Matrix, 2);
        for (int i = 0, column = 0; i <= DegreeX; i++)
        {
            Span<Vector<double>> t = Lanes(inX.Matrix, 3 * i), d = Lanes(inX.Matrix, (3 * i) + 1), e = Lanes(inX.Matrix, (3 * i) + 2);
            for (int k = 0; k < t.Length; k++)
            {
                ofValue[k] = (u[k] * t[k]) + (ux[k] * d[k]) + (uxx[k] * e[k]);
                ofSlope[k] = (uy[k] * t[k]) + (uxy[k] * d[k]);
                ofCurvature[k] = uyy[k] * t[k];
            }

            for (int j = 0; j <= _degreesInY[i]; j++, column++)
            {
                Span<Vector<double>> ty = Lanes(inY.Matrix, 3 * j), dy = Lanes(inY.Matrix, (3 * j) + 1);
                Span<Vector<double>> ey = Lanes(inY.Matrix, (3 * j) + 2);
                var target = Lanes(result, column);
                for (int k = 0; k < target.Length; k++)
                    target[k] = (ofValue[k] * ty[k]) + (ofSlope[k] * dy[k]) + (ofCurvature[k] * ey[k]);
            }
        }
    }
}
