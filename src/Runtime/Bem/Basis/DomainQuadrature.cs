using System.Numerics;
using FracBem.Features;
using FracBem.Functions;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Bem.Basis;

/// <summary>What a quadrature is built on.</summary>
/// <param name="Frame">The working frame.</param>
/// <param name="Triangles">They tile the domain.</param>
/// <param name="Singular">The vertices where the gradient may be unbounded.</param>
/// <param name="Interfaces">The curves on which the data jumps or has a kink.</param>
/// <param name="Details">The boxes on which it varies narrowly.</param>
internal sealed record Tiling(
    Frame Frame,
    IReadOnlyList<CurvedTriangle> Triangles,
    IReadOnlyList<Complex> Singular,
    IReadOnlyList<Interface> Interfaces,
    DetailGrid Details);

/// <summary>Gauss points on the exact domain, just dense enough everywhere for products of the basis functions.</summary>
internal sealed class DomainQuadrature
{
    private const int SmallestOrder = 4;
    private const int LargestLocalOrder = 16;
    private const double SmallestInterval = 1e-10;
    private const int SpareForPolynomials = 3;
    private readonly SourceBasis _basis;
    private readonly CutRule _cuts;
    private readonly DetailGrid _details;
    private readonly SourcePlan _plan;
    private readonly int _mostPoints;
    private readonly List<(Complex Position, double Weight)> _points = [];

    /// <summary>Past the most points, cells are no longer split, and <see cref="Unresolved"/> says where that first mattered.</summary>
    public DomainQuadrature(Tiling tiling, SourceBasis basis, SourcePlan plan, int mostPoints = int.MaxValue)
    {
        (_basis, Spacing, _cuts) = (basis, plan.Spacing(), new CutRule(tiling.Interfaces));
        (_details, _plan, _mostPoints) = (tiling.Details, plan, mostPoints);
        foreach (var triangle in tiling.Triangles)
            Fill(new Cell(triangle, Apex(triangle, tiling.Singular), new Interval(0, 1), new Interval(0, 1)));

        (X, Y, Weights, ModelX, ModelY) = (new double[Count], new double[Count], new double[Count], new double[Count], new double[Count]);
        for (int i = 0; i < Count; i++)
        {
            (X[i], Y[i], Weights[i]) = (_points[i].Position.Real, _points[i].Position.Imaginary, _points[i].Weight);
            (ModelX[i], ModelY[i]) = tiling.Frame.ToModel(_points[i].Position);
        }
    }

    public SpacingField Spacing { get; }

    public List<CellRule> Cells { get; } = [];

    public Complex? Unresolved { get; private set; }

    public int Count => _points.Count;

    public double[] X { get; }

    public double[] Y { get; }

    public double[] Weights { get; }

    public double[] ModelX { get; }

    public double[] ModelY { get; }

    public Points InModel => new(ModelX, ModelY);

    public Complex Position(int i) => _points[i].Position;

    // The rule clusters its points at the apex, so that goes where the solution is least smooth, or else opposite the longest side.
    private int Apex(CurvedTriangle triangle, IReadOnlyList<Complex> singular)
    {
        Complex[] corners = [triangle.A, triangle.B, triangle.C];
        return Enumerable.Range(0, 3).MinBy(k =>
        {
            double opposite = (corners[(k + 1) % 3] - corners[(k + 2) % 3]).Magnitude;
            bool isSingular = singular.Any(z => (z - corners[k]).Magnitude < 1e-9);
            return Math.Min(Spacing.At(corners[k]), 10) * (isSingular ? 0.4 : 1) * (1 - (0.01 * opposite));
        });
    }

    private void Fill(Cell cell)
    {
        int radial = PolynomialOrder(cell, radially: true), angular = PolynomialOrder(cell, radially: false);
        int largest = Math.Max(LargestLocalOrder, (int)(1.3 * Math.Max(radial, angular))), first = _points.Count;
        Gap outward, across;
        int spare;
        while (true)
        {
            Place(cell, radial, angular);
            (outward, across) = Excess(first, radial, angular);
            var detail = _details.Excess(cell, radial, angular, _plan.Density);
            spare = _plan.SpareNodes(onDetail: detail != default);
            (outward, across) = (outward.Worse(detail.Radial), across.Worse(detail.Angular));
            if ((outward.Ratio <= 1 && across.Ratio <= 1) || IsFull(cell))
                break;
            _points.RemoveRange(first, _points.Count - first);
            double wantedRadial = radial * outward.Ratio, wantedAngular = angular * across.Ratio;
            if (Math.Max(wantedRadial, wantedAngular) > largest)
            {
                bool radially = wantedRadial > 0.8 * wantedAngular;
                Fill(cell.Split(radially, (radially ? outward : across).SplitAt));
                return;
            }

            (radial, angular) = (Math.Max(radial, (int)Math.Ceiling(wantedRadial)), Math.Max(angular, (int)Math.Ceiling(wantedAngular)));
        }

        int WithSpare(int order, Gap gap) =>
            Math.Max(order, Math.Max(SmallestOrder, (int)Math.Ceiling(order * Math.Min(1, gap.Ratio))) + spare);
        if ((WithSpare(radial, outward), WithSpare(angular, across)) is var final && final != (radial, angular))
        {
            (radial, angular) = final;
            _points.RemoveRange(first, _points.Count - first);
            Place(cell, radial, angular);
        }

        var crossing = _cuts.Crossing(cell, radial, angular);
        if (crossing.Count > 0 && CutRule.For(cell, crossing, radial, angular) is var cut && (cut is not null || !IsFull(cell)))
        {
            _points.RemoveRange(first, _points.Count - first);
            if (cut is null)
            {
                // Too many curves run through it to follow, so its longer side is halved.
                double Length(int p, int q) => (cell.Map(p, q).Position - cell.Map(-p, -q).Position).Magnitude;
                Fill(cell.Split(radially: Length(1, 0) > Length(0, 1), 0));
                return;
            }

            _points.AddRange(cut);
        }

        Cells.Add(new CellRule(cell, first, _points.Count - first));
    }

    private void Fill((Cell Lower, Cell Upper) halves)
    {
        Fill(halves.Lower);
        Fill(halves.Upper);
    }

    private bool IsFull(Cell cell)
    {
        if (_points.Count > _mostPoints)
            Unresolved ??= cell.Map(0, 0).Position;
        return Unresolved is not null || Math.Min(cell.Radial.HalfLength, cell.Angular.HalfLength) < SmallestInterval;
    }

    private int PolynomialOrder(Cell cell, bool radially)
    {
        double nodes = 0;
        for (int line = radially ? -1 : 1; line <= 1; line++)
        {
            Complex At(double x) => (radially ? cell.Map(x, line) : cell.Map(line, x)).Position;
            nodes = Math.Max(nodes, _basis.NodesAlong(At(-1), At(0), At(1)));
        }

        return Math.Max(SmallestOrder, (int)Math.Round(_plan.Density * (nodes + SpareForPolynomials)));
    }

    private void Place(Cell cell, int radial, int angular)
    {
        GaussRule outward = GaussRule.Legendre(radial), across = GaussRule.Legendre(angular);
        for (int j = 0; j < angular; j++)
        {
            for (int i = 0; i < radial; i++)
            {
                var (position, jacobian) = cell.Map(outward.Nodes[i], across.Nodes[j]);
                _points.Add((position, jacobian * outward.Weights[i] * across.Weights[j]));
            }
        }
    }

    private (Gap Radial, Gap Angular) Excess(int first, int radial, int angular)
    {
        if (Spacing.IsEmpty)
            return default;
        double[] allowed = new double[radial * angular];
        for (int k = 0; k < allowed.Length; k++)
            allowed[k] = Spacing.At(_points[first + k].Position);
        Gap outward = default, across = default;
        for (int k = 0; k < allowed.Length; k++)
        {
            if (k % radial > 0)
                outward = outward.Worse(Ratio(k, k - 1), k % radial, radial);
            if (k >= radial)
                across = across.Worse(Ratio(k, k - radial), k / radial, angular);
        }

        return (outward, across);

        double Ratio(int a, int b)
        {
            var step = _points[first + a].Position - _points[first + b].Position;
            return Math.Sqrt((step.Real * step.Real) + (step.Imaginary * step.Imaginary)) * 2 * _plan.Density / (allowed[a] + allowed[b]);
        }
    }
}

/// <summary>The worst gap between neighbouring nodes over the spacing allowed there, and where in [-1, 1] to split for it.</summary>
internal readonly record struct Gap(double Ratio, double SplitAt)
{
    /// <summary>Takes in the gap before a node of a rule. A gap near an end calls for grading toward that end.</summary>
    public Gap Worse(double ratio, int node, int order) =>
        ratio <= Ratio ? this : new Gap(ratio, node <= 0.3 * order ? -0.4 : node >= 0.7 * order ? 0.4 : 0);

    public Gap Worse(Gap other) => other.Ratio > Ratio ? other : this;
}
