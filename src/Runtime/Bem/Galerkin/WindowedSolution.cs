using System.Numerics;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Features;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Solutions;
using FracBem.Time.Stepping;

namespace FracBem.Bem.Galerkin;

/// <summary>
/// A solution of the default scheme: functions on the domain, with coefficients that are polynomials on each time window.
/// </summary>
internal sealed class WindowedSolution(Problem problem, GalerkinSpace space, TimeSolution time) : DiscreteSolution
{
    private readonly TrialSpace _functions = space.Functions;
    private readonly List<CellRule> _cells = space.Quadrature.Cells;
    private readonly double[] _x = space.Quadrature.ModelX, _y = space.Quadrature.ModelY;

    public override Resolution Resolution { get; } =
        new(space.Laplace.Mesh.Count, space.Functions.Unknowns, time.Degree, time.WindowEnds.Count);

    public override double ReachedTime => time.ReachedTime;

    public override IReadOnlyList<Point> Nodes => [.. _x.Zip(_y, (x, y) => new Point(x, y))];

    public override Layout Layout
    {
        get
        {
            var mesh = _functions.Mesh;
            Func<Complex, Point> toModel = mesh.Region.Frame.ToModel;
            return new Layout(
                [.. Enumerable.Range(0, mesh.Count).Select(mesh.Node).Select(toModel)],
                [.. mesh.Panels.Select(panel => toModel(panel.Position(-1)))],
                [.. _functions.Basis.Centres.Select(centre => toModel(centre.Position))],
                [.. _cells.Select(rule => rule.Cell.Outline(rule.Cell.Triangle.IsStraight ? 1 : 12).Select(toModel).ToArray())],
                [0, .. time.WindowEnds]);
        }
    }

    public override Matrix Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times)
    {
        var region = _functions.Mesh.Region;
        Complex[] places = [.. points.Select(point => region.Frame.ToFrame(region.Clamp(point)))];
        var at = PointOperator.Of(quantity, region.Frame, [.. places.Select(z => z.Real)], [.. places.Select(z => z.Imaginary)]);
        var states = time.States(time.AfterStart(times)).RowRange(0, _functions.Count);
        var values = times.Count < points.Count ? _functions.Combine(states).Apply(at) : Dense.Product(_functions.Apply(at), states);
        if (quantity != Quantity.U && places.Any(z => InwardExtrapolation.Concerns(_functions.Mesh, z)))
            new InwardExtrapolation(_functions.Combine(states), quantity).Improve(places, values);
        KnownValues.Fill(problem, region, quantity, points, times, values);
        return values;
    }
}
