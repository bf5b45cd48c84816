using System.Numerics;
using System.Runtime.CompilerServices;
using FracBem.Cells.Basis;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Sparse;

namespace FracBem.Cells.Forms;

/// <summary>
/// Carries functions between unknowns and points, and integrates over them. A triple of tables is the rest of an equation and the two
/// components of its flux, or else u and its two derivatives; one that is null is 0, or is not wanted. The rest has rows for the points
/// inside alone. Testing gives the right side, <c>div(flux) + rest</c>.
/// </summary>
internal sealed class WeakForm(CellBasis basis, CellQuadrature quadrature)
{
    private readonly int _largestRule = Enumerable.Range(0, basis.Cells.Count).Max(cell => quadrature.RulesOf(cell)[0].Count);

    public CellBasis Basis => basis;

    public CellQuadrature Quadrature => quadrature;

    /// <summary>Writes u and its derivatives at all points. On the rim they are those for a condition without data.</summary>
    public void Evaluate(Matrix unknowns, Matrix?[] fields) => ColumnWork.Share(unknowns.Columns, (first, count) =>
        EvaluatePart(unknowns.ColumnRange(first, count), Array.ConvertAll(fields, field => field?.ColumnRange(first, count))));

    /// <summary>Adds the integrals of terms against every function for which the target has a row.</summary>
    public void Test(Matrix?[] terms, Matrix target) => ColumnWork.Share(target.Columns, (first, count) =>
        TestPart(Array.ConvertAll(terms, term => term?.ColumnRange(first, count)), target.ColumnRange(first, count)));

    /// <summary>Adds to the target a multiple of linear terms, tested, at some unknowns.</summary>
    public void Apply(double[]?[,] coefficients, double factor, Matrix unknowns, Matrix target)
    {
        int columns = unknowns.Columns, used = 0;
        using var tables = Scratch.Rent(quadrature.Count, 6 * columns);
        Matrix?[] fields = new Matrix?[3], terms = new Matrix?[3];
        Matrix Table() => tables.Matrix.ColumnRange(columns * used++, columns);
        (int Term, int Field)[] entries = [.. Enumerable.Range(0, 9).Select(k => Math.DivRem(k, 3)).Where(k => coefficients[k.Item1, k.Item2] is not null)];
        foreach (var (a, b) in entries)
        {
            fields[b] ??= Table();
            (terms[a] ??= Table()).Clear();
        }

        Evaluate(unknowns, fields);
        for (int j = 0; j < columns; j++)
        {
            Array.ForEach(fields, field => Vectors.Scale(factor, field is { } known ? known.Column(j) : default));
            foreach (var (a, b) in entries)
                Vectors.MultiplyAdd(coefficients[a, b], fields[b]!.Value.Column(j), terms[a]!.Value.Column(j));
        }

        Test(terms, target);
    }

    /// <summary>A cell's matrix of a multiple of linear terms. Entry [a, b] is the coefficient of field b in term a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Integrate(int cell, double[]?[,] coefficients, double factor)
    {
        var entries = new Matrix(basis.Links[cell].Size, basis.Links[cell].Size);
        Span<double> terms = stackalloc double[3], tested = stackalloc double[3];
        foreach (var rule in quadrature.RulesOf(cell))
        {
            using var weights = Scratch.Rent(rule.Count, 9);
            bool isSide = rule.First >= quadrature.InsideCount;
            for (int q = 0, point = rule.First; q < rule.Count; q++, point++)
            {
                for (int taken = 0; taken < 3; taken++)
                {
                    var gradient = GradientPer(taken, point);
                    for (int a = 0; a < 3; a++)
                    {
                        terms[a] = a == 0 && isSide ? 0 : (taken == Rule.Value ? coefficients[a, 0]?[point] ?? 0 : 0)
                            + ((coefficients[a, 1]?[point] ?? 0) * gradient.Real) + ((coefficients[a, 2]?[point] ?? 0) * gradient.Imaginary);
                    }
                    (tested[0], tested[1], tested[2]) = Weigh(point, terms[0], new Complex(terms[1], terms[2]));
                    for (int a = 0; a < 3; a++)
                        weights.Matrix[q, (3 * a) + taken] = factor * tested[a];
                }
            }
            rule.Integrate(weights.Matrix, entries);
        }
        return entries;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex GradientPer(int taken, int point) =>
        taken == Rule.AlongXi ? quadrature.Metrics[point].PerXi
        : taken == Rule.AlongEta ? quadrature.Metrics[point].PerEta
        : point < quadrature.InsideCount ? Complex.Zero : quadrature.Sides[point - quadrature.InsideCount].PerValue;

    /// <summary>What multiplies a test function and its derivatives along the cell's axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Value, double AlongXi, double AlongEta) Weigh(int point, double rest, Complex flux)
    {
        if (point >= quadrature.InsideCount)
            return (Planar.Dot(quadrature.Sides[point - quadrature.InsideCount].Outward, flux), 0, 0);
        ref readonly var metric = ref quadrature.Metrics[point];
        return (metric.Weight * rest, -metric.Weight * Planar.Dot(metric.PerXi, flux), -metric.Weight * Planar.Dot(metric.PerEta, flux));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluatePart(Matrix unknowns, Matrix?[] fields)
    {
        int columns = unknowns.Columns;
        using Scratch modes = Scratch.Rent(basis.LargestCell, columns), work = Scratch.Rent(_largestRule, 3 * columns);
        bool needsGradient = fields[1] is not null || fields[2] is not null;
        for (int cell = 0; cell < basis.Links.Length; cell++)
        {
            var local = new Matrix(modes.Matrix.Data, 0, basis.Links[cell].Size, columns, basis.Links[cell].Size);
            basis.Links[cell].Gather(unknowns, local);
            foreach (var rule in quadrature.RulesOf(cell))
            {
                var values = fields[0]?.RowRange(rule.First, rule.Count) ?? work.Matrix.Block(0, 0, rule.Count, columns);
                bool isSide = rule.First >= quadrature.InsideCount;
                if (fields[0] is not null || isSide)
                    rule.Evaluate(Rule.Value, local, values);
                if (!needsGradient)
                    continue;
                Matrix alongXi = work.Matrix.Block(0, columns, rule.Count, columns), alongEta = work.Matrix.Block(0, 2 * columns, rule.Count, columns);
                rule.Evaluate(Rule.AlongXi, local, alongXi);
                rule.Evaluate(Rule.AlongEta, local, alongEta);
                ReadOnlySpan<Metric> metrics = quadrature.Metrics.AsSpan(rule.First, rule.Count);
                for (int j = 0; j < columns; j++)
                {
                    Span<double> inX = alongXi.Column(j), inY = alongEta.Column(j);
                    for (int q = 0; q < metrics.Length; q++)
                    {
                        var gradient = (inX[q] * metrics[q].PerXi) + (inY[q] * metrics[q].PerEta);
                        gradient += isSide ? values[q, j] * GradientPer(Rule.Value, rule.First + q) : Complex.Zero;
                        (inX[q], inY[q]) = (gradient.Real, gradient.Imaginary);
                    }
                }
                if (fields[1] is { } ux)
                    alongXi.CopyTo(ux.RowRange(rule.First, rule.Count));
                if (fields[2] is { } uy)
                    alongEta.CopyTo(uy.RowRange(rule.First, rule.Count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TestPart(Matrix?[] terms, Matrix target)
    {
        int columns = target.Columns;
        using Scratch modes = Scratch.Rent(basis.LargestCell, columns), work = Scratch.Rent(_largestRule, 3 * columns);
        bool hasFlux = terms[1] is not null || terms[2] is not null;
        for (int cell = 0; cell < basis.Links.Length; cell++)
        {
            var local = new Matrix(modes.Matrix.Data, 0, basis.Links[cell].Size, columns, basis.Links[cell].Size);
            local.Clear();
            foreach (var rule in hasFlux ? quadrature.RulesOf(cell) : quadrature.RulesOf(cell)[..1])
            {
                bool isSide = rule.First >= quadrature.InsideCount;
                for (int j = 0; j < columns; j++)
                {
                    Span<double> rest = isSide ? default : Part(terms[0], rule, j), x = Part(terms[1], rule, j), y = Part(terms[2], rule, j);
                    Span<double> value = work.Matrix.Column(j), xi = work.Matrix.Column(columns + j), eta = work.Matrix.Column((2 * columns) + j);
                    for (int q = 0; q < rule.Count && hasFlux; q++)
                    {
                        var flux = new Complex(x.IsEmpty ? 0 : x[q], y.IsEmpty ? 0 : y[q]);
                        (value[q], xi[q], eta[q]) = Weigh(rule.First + q, rest.IsEmpty ? 0 : rest[q], flux);
                    }
                    for (int q = 0; q < rest.Length && !hasFlux; q++)
                        value[q] = quadrature.Metrics[rule.First + q].Weight * rest[q];
                }
                for (int taken = terms[0] is null && !isSide ? 1 : 0; taken < (hasFlux && !isSide ? 3 : 1); taken++)
                    rule.Test(taken, work.Matrix.Block(0, taken * columns, rule.Count, columns), local);
            }
            basis.Links[cell].Scatter(local, target);
        }
    }

    private static Span<double> Part(Matrix? table, Rule rule, int column) =>
        table is { } known ? known.Column(column).Slice(rule.First, rule.Count) : default;
}
