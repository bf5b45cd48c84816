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
    public void Evaluate(Matrix unknowns, Matrix?[] fields) => Sweep(unknowns, null, (part, rule) =>
        EvaluateAt(rule, part, part.Of(fields[0], rule), part.Of(fields[1], rule), part.Of(fields[2], rule)));

    /// <summary>Adds the integrals of terms against every function for which the target has a row.</summary>
    public void Test(Matrix?[] terms, Matrix target) => Sweep(null, target, (part, rule) =>
        TestAt(rule, part, IsSide(rule) ? null : part.Of(terms[0], rule), part.Of(terms[1], rule), part.Of(terms[2], rule)));

    /// <summary>Adds to the target a multiple of linear terms, tested, at some unknowns.</summary>
    public void Apply(double[]?[,] coefficients, double factor, Matrix unknowns, Matrix target)
    {
        (int Term, int Field)[] entries = [.. Enumerable.Range(0, 9).Select(k => Math.DivRem(k, 3))];
        entries = Array.FindAll(entries, entry => coefficients[entry.Term, entry.Field] is not null);
        bool[] isUsed = [.. Enumerable.Range(0, 6).Select(k => Array.Exists(entries, entry => k == entry.Field || k == 3 + entry.Term))];
        Sweep(unknowns, target, (part, rule) =>
        {
            Matrix? Table(int k) => isUsed[k] && !(k == 3 && IsSide(rule)) ? part.Table(3 + k, rule) : null;
            EvaluateAt(rule, part, Table(0), Table(1), Table(2));
            for (int k = 3; k < 6; k++)
                Table(k)?.Clear();
            foreach (var (a, b) in entries)
            {
                for (int j = 0; j < part.Count && Table(3 + a) is { } term; j++)
                    Vectors.MultiplyAdd(coefficients[a, b].AsSpan(rule.First, rule.Count), Table(b)!.Value.Column(j), term.Column(j));
            }

            TestAt(rule, part, Table(3), Table(4), Table(5));
        }, factor);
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
                            + ((coefficients[a, 1]?[point] ?? 0) * gradient.Real)
                                + ((coefficients[a, 2]?[point] ?? 0) * gradient.Imaginary);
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

    /// <summary>The diffusion's part of the diagonal entry of a mode that varies along one axis of a cell alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Conductance(int cell, int axis, double[]?[,] coefficients)
    {
        var (rule, sum) = (quadrature.RulesOf(cell)[0], 0.0);
        var (xx, xy, yx, yy) = (coefficients[1, 1], coefficients[1, 2], coefficients[2, 1], coefficients[2, 2]);
        for (int point = rule.First; point < rule.First + rule.Count; point++)
        {
            ref readonly var metric = ref quadrature.Metrics[point];
            var (x, y) = axis == 0 ? (metric.PerXi.Real, metric.PerXi.Imaginary) : (metric.PerEta.Real, metric.PerEta.Imaginary);
            double mixed = (xy?[point] ?? 0) + (yx?[point] ?? 0);
            sum -= metric.Weight * (((xx?[point] ?? 0) * x * x) + (mixed * x * y) + ((yy?[point] ?? 0) * y * y));
        }
        return sum;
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

    private bool IsSide(Rule rule) => rule.First >= quadrature.InsideCount;

    /// <summary>Visits every rule with its cell's coefficients, if there are unknowns, and adds a multiple of what was tested.</summary>
    private void Sweep(Matrix? unknowns, Matrix? target, Action<Part, Rule> visit, double factor = 1) =>
        ColumnWork.Share((unknowns ?? target)!.Value.Columns, (first, count) =>
        {
            using Scratch modes = Scratch.Rent(basis.LargestCell, 2 * count), tables = Scratch.Rent(_largestRule, Part.Tables * count);
            for (int cell = 0; cell < basis.Links.Length; cell++)
            {
                var link = basis.Links[cell];
                var part = new Part(first, count, new Matrix(modes.Matrix.Data, 0, link.Size, 2 * count, link.Size), tables.Matrix);
                if (unknowns is { } given)
                    link.Gather(given.ColumnRange(first, count), part.Given);
                part.Tested.Clear();
                foreach (var rule in quadrature.RulesOf(cell))
                    visit(part, rule);
                if (target is not { } sums)
                    continue;
                Vectors.Scale(factor, modes.Matrix.Data.AsSpan(link.Size * count, link.Size * count));
                link.Scatter(part.Tested, sums.ColumnRange(first, count));
            }
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateAt(Rule rule, Part part, Matrix? u, Matrix? ux, Matrix? uy)
    {
        bool isSide = IsSide(rule), needsGradient = ux is not null || uy is not null;
        Matrix values = u ?? part.Table(0, rule), alongXi = ux ?? part.Table(1, rule), alongEta = uy ?? part.Table(2, rule);
        if (u is not null || (isSide && needsGradient))
            rule.Evaluate(Rule.Value, part.Given, values);
        if (!needsGradient)
            return;
        rule.Evaluate(Rule.AlongXi, part.Given, alongXi);
        rule.Evaluate(Rule.AlongEta, part.Given, alongEta);
        ReadOnlySpan<Metric> metrics = quadrature.Metrics.AsSpan(rule.First, rule.Count);
        for (int j = 0; j < part.Count; j++)
        {
            Span<double> inX = alongXi.Column(j), inY = alongEta.Column(j);
            for (int q = 0; q < metrics.Length; q++)
            {
                ref readonly var metric = ref metrics[q];
                (inX[q], inY[q]) = (
                    (inX[q] * metric.PerXi.Real) + (inY[q] * metric.PerEta.Real),
                    (inX[q] * metric.PerXi.Imaginary) + (inY[q] * metric.PerEta.Imaginary));
            }

            for (int q = 0; q < metrics.Length && isSide; q++)
            {
                var gradient = values[q, j] * GradientPer(Rule.Value, rule.First + q);
                (inX[q], inY[q]) = (inX[q] + gradient.Real, inY[q] + gradient.Imaginary);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TestAt(Rule rule, Part part, Matrix? rest, Matrix? fluxX, Matrix? fluxY)
    {
        bool isSide = IsSide(rule), hasFlux = fluxX is not null || fluxY is not null;
        for (int j = 0; j < part.Count; j++)
        {
            static Span<double> Column(Matrix? table, int j) => table is { } known ? known.Column(j) : default;
            Span<double> r = Column(rest, j), x = Column(fluxX, j), y = Column(fluxY, j);
            Span<double> value = part.Table(0, rule).Column(j), xi = part.Table(1, rule).Column(j), eta = part.Table(2, rule).Column(j);
            for (int q = 0; q < rule.Count && hasFlux; q++)
            {
                var flux = new Complex(x.IsEmpty ? 0 : x[q], y.IsEmpty ? 0 : y[q]);
                (value[q], xi[q], eta[q]) = Weigh(rule.First + q, r.IsEmpty ? 0 : r[q], flux);
            }

            for (int q = 0; q < r.Length && !hasFlux; q++)
                value[q] = quadrature.Metrics[rule.First + q].Weight * r[q];
        }

        for (int taken = rest is not null || (isSide && hasFlux) ? 0 : 1; taken < (hasFlux && !isSide ? 3 : 1); taken++)
            rule.Test(taken, part.Table(taken, rule), part.Tested);
    }

    /// <summary>The columns that one thread takes, with room for one cell's coefficients and for tables over one rule.</summary>
    private readonly record struct Part(int First, int Count, Matrix Modes, Matrix Room)
    {
        /// <summary>Three to work in, three fields and three terms.</summary>
        public const int Tables = 9;

        public Matrix Given => Modes.ColumnRange(0, Count);

        public Matrix Tested => Modes.ColumnRange(Count, Count);

        public Matrix Table(int index, Rule rule) => Room.Block(0, index * Count, rule.Count, Count);

        public Matrix? Of(Matrix? whole, Rule rule) => whole?.Block(rule.First, First, rule.Count, Count);
    }
}
