using System.Numerics;
using System.Runtime.CompilerServices;
using FracBem.Cells.Basis;
using FracBem.Cells.Meshing;
using FracBem.Diagnostics;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Cells.Forms;

/// <summary>How a point enters the weak form.</summary>
/// <param name="Weight">Its share of the frame's area; 0 on a side.</param>
/// <param name="PerXi">The gradient of u in the model's coordinates, for a unit derivative along the cell's xi.</param>
/// <param name="PerEta">The same for eta.</param>
internal readonly record struct Metric(double Weight, Complex PerXi, Complex PerEta);

/// <summary>What a point on a side has besides. On the rim, the normal derivative is the one that the condition gives.</summary>
/// <param name="Outward">Its product with a flux is what leaves the cell there.</param>
/// <param name="PerValue">The gradient for a unit u.</param>
/// <param name="PerData">The gradient for unit data in the scaled condition.</param>
internal readonly record struct SideMetric(Complex Outward, Complex PerValue, Complex PerData);

/// <summary>
/// The points of the weak form: those in the cells, then those on the rim where u is not given, then those on interfaces across
/// which it is the gradient that is continuous.
/// </summary>
internal sealed class CellQuadrature
{
    /// <summary>Points beyond the degree, along each axis. One makes the mass exact, and the other follows varying coefficients.</summary>
    private const int ExtraPoints = 2;

    private readonly CellModel _model;
    private readonly CellBasis _basis;
    private readonly List<Rule>[] _rules;
    private readonly List<(Point Place, Metric Metric, SideMetric Side)> _sidePoints = [];

    public CellQuadrature(CellModel model, CellBasis basis)
    {
        (_model, _basis, _rules) = (model, basis, new List<Rule>[basis.Cells.Count]);
        for (int cell = 0; cell < _rules.Length; cell++)
        {
            _rules[cell] = [new Rule(Inside(basis.Links[cell].Across), Inside(basis.Links[cell].Up), InsideCount)];
            InsideCount += _rules[cell][0].Count;
        }
        var walled = Enumerable.Range(0, 4 * _rules.Length).Select(k => (Cell: k / 4, Side: k % 4, Wall: basis.WallOf(k / 4, k % 4)))
            .Where(entry => entry.Wall is not null).ToList();
        List<(int Cell, int Side)> open = [.. walled.Where(e => e.Wall!.IsRim && !model.IsGiven(e.Wall)).Select(e => (e.Cell, e.Side))];
        OpenRim = SamplesOn(open);
        OpenConditions = OpenRim.Operators(model.Problem.Conditions);
        open.ForEach(entry => AddRim(entry.Cell, entry.Side));
        foreach (var (cell, side, _) in walled.Where(entry => model.Form.KeepsGradient && !entry.Wall!.IsRim))
            AddInterface(cell, side);
        int count = InsideCount + _sidePoints.Count;
        (X, Y, Metrics, Sides) = (new double[count], new double[count], new Metric[count], [.. _sidePoints.Select(point => point.Side)]);
        for (int k = 0; k < _sidePoints.Count; k++)
            ((X[InsideCount + k], Y[InsideCount + k]), Metrics[InsideCount + k]) = (_sidePoints[k].Place, _sidePoints[k].Metric);
        Parallelism.For(_rules.Length, FillInside);
    }

    public int InsideCount { get; }

    public int Count => X.Length;

    /// <summary>Where the formulas are evaluated, in the model's coordinates: always on the cell's own side of every wall.</summary>
    public double[] X { get; }

    /// <inheritdoc cref="X"/>
    public double[] Y { get; }

    public Metric[] Metrics { get; }

    /// <summary>For the points from <see cref="InsideCount"/> on.</summary>
    public SideMetric[] Sides { get; }

    /// <summary>The points of the rim where u is not given, as boundary conditions see them.</summary>
    public RimSamples OpenRim { get; }

    public LocalCondition[] OpenConditions { get; }

    /// <summary>The points inside a cell, to within their clearance from its walls.</summary>
    public static IEnumerable<Point> NodesOf(CellBasis basis, int cell) =>
        from t in Inside(basis.Links[cell].Up).Nodes
        from s in Inside(basis.Links[cell].Across).Nodes
        select basis.Mesh.Region.Frame.ToModel(basis.Cells[cell].At(basis.Mesh, s, t).Place);

    /// <summary>The rule inside a cell, then any on its sides.</summary>
    public ReadOnlySpan<Rule> RulesOf(int cell) => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_rules[cell]);

    public Modes Along(int cell, int side) => side < Patch.Left ? _rules[cell][0].Xi : _rules[cell][0].Eta;

    /// <summary>The Gauss points of some sides on the rim.</summary>
    public RimSamples SamplesOn(IEnumerable<(int Cell, int Side)> sides)
    {
        List<(Complex, Complex, int)> points = [];
        foreach (var (cell, side) in sides)
        {
            int condition = _basis.WallOf(cell, side)!.Condition;
            points.AddRange(Along(cell, side).Nodes.Select(s => OnSide(cell, side, s))
                .Select(at => (at.Place, Forward(at, side), condition)));
        }
        return new RimSamples(_model.Frame, points.Count, j => points[j]);
    }

    /// <summary>A formula at the first so many points.</summary>
    public void Sample(Field field, double t, Span<double> values, string what, SourceSpan span)
    {
        const int Share = 4096;
        int count = values.Length;
        using var scratch = Scratch.Rent(count, 1);
        double[] sampled = scratch.Matrix.Data;
        Parallelism.For((count + Share - 1) / Share, part =>
        {
            var range = (part * Share)..Math.Min(count, (part + 1) * Share);
            field.Evaluate(new Points(X.AsSpan(range), Y.AsSpan(range)), t, sampled.AsSpan(range));
        });
        sampled.AsSpan(0, count).CopyTo(values);
        DataFaults.RequireFinite(values, i => new Point(X[i], Y[i]), field.VariesInTime ? t : null, what, span);
    }

    private static Modes Inside(int size) => Modes.Of(size - 1, size - 1 + ExtraPoints);

    /// <summary>The tangent that has the cell on its left.</summary>
    private static Complex Forward(MappedPoint point, int side) =>
        side switch { Patch.Bottom => point.AlongXi, Patch.Right => point.AlongEta, Patch.Top => -point.AlongXi, _ => -point.AlongEta };

    private static (double S, double T) Coordinates(int side, double s) => side < Patch.Left ? (s, side % 2) : (side % 2, s);

    private MappedPoint OnSide(int cell, int side, double s) =>
        Coordinates(side, s) is var at ? _basis.Cells[cell].At(_model.Mesh, at.S, at.T) : default;

    private Complex ToModelGradient(Complex gradient) => new(
        Planar.Dot(gradient, _model.Frame.VectorToFrame(Complex.One)),
            Planar.Dot(gradient, _model.Frame.VectorToFrame(Complex.ImaginaryOne)));

    private Metric MetricAt(MappedPoint point, double weight) => new(
        weight * point.Jacobian,
        ToModelGradient(-Complex.ImaginaryOne * point.AlongEta / point.Jacobian),
        ToModelGradient(Complex.ImaginaryOne * point.AlongXi / point.Jacobian));

    /// <summary>The place of a point of a patch, moved in from the patch's sides until it is a margin clear of them.</summary>
    private static Complex Cleared(Patch patch, double xi, double eta, MappedPoint point, double margin)
    {
        // Beside an apex there is room for the margin only some way out.
        const double ApexMargins = 16;
        static double Clamp(double s, double low, double high) => Math.Clamp(s, Math.Min(low, 0.5), Math.Max(1 - high, 0.5));
        double up = margin * Planar.Length(point.AlongXi) / point.Jacobian;
        double clearEta = Clamp(eta, patch.IsTriangle ? ApexMargins * up : up, up);
        point = clearEta == eta ? point : patch.At(xi, clearEta);
        double across = margin * Planar.Length(point.AlongEta) / point.Jacobian, clearXi = Clamp(xi, across, across);
        return clearXi == xi ? point.Place : patch.At(clearXi, clearEta).Place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillInside(int index)
    {
        var (cell, rule) = (_basis.Cells[index], _rules[index][0]);
        var patch = _model.Mesh.Patches[cell.Patch];
        double margin = _model.HasInterfaces ? _model.Mesh.Clearance : 4 * _model.Frame.Rounding;
        var across = Array.ConvertAll(rule.Xi.Nodes, s => patch.Across(0, cell.Xi.At(s)));
        for (int j = 0, k = rule.First; j < rule.Eta.Count; j++)
        {
            double eta = cell.Eta.At(rule.Eta.Nodes[j]);
            var up = patch.Across(1, eta);
            for (int i = 0; i < rule.Xi.Count; i++, k++)
            {
                double xi = cell.Xi.At(rule.Xi.Nodes[i]);
                var point = patch.Blend(xi, eta, across[i], up);
                (X[k], Y[k]) = _model.Frame.ToModel(Cleared(patch, xi, eta, point, margin));
                var scaled = new MappedPoint(point.Place, point.AlongXi * cell.Xi.Length, point.AlongEta * cell.Eta.Length);
                Metrics[k] = MetricAt(scaled, rule.Xi.Weights[i] * rule.Eta.Weights[j]);
            }
        }
    }

    /// <summary>Starts a rule on a side, and yields its points with their places just inside and their weighted outward normals.</summary>
    private IEnumerable<(MappedPoint Point, Complex Inside, Complex Outward)> StartRule(int index, int side)
    {
        var (cell, inside, along) = (_basis.Cells[index], _rules[index][0], Along(index, side));
        var end = Modes.Of((side < Patch.Left ? inside.Eta : inside.Xi).Size - 1, side % 2 == 0 ? Modes.LowEnd : Modes.HighEnd);
        int first = InsideCount + _sidePoints.Count;
        _rules[index].Add(side < Patch.Left ? new Rule(along, end, first) : new Rule(end, along, first));
        var patch = _model.Mesh.Patches[cell.Patch];
        for (int q = 0; q < along.Count; q++)
        {
            var (point, (s, t)) = (OnSide(index, side, along.Nodes[q]), Coordinates(side, along.Nodes[q]));
            var (xi, eta) = (cell.Xi.At(s), cell.Eta.At(t));
            var outward = ToModelGradient(-Complex.ImaginaryOne * along.Weights[q] * Forward(point, side));
            yield return (point, Cleared(patch, xi, eta, patch.At(xi, eta), _model.Mesh.Clearance), outward);
        }
    }

    private void AddRim(int cell, int side)
    {
        foreach (var (point, inside, outward) in StartRule(cell, side))
        {
            var condition = OpenConditions[_sidePoints.Count];
            Complex forward = Forward(point, side), tangent = forward / Planar.Length(forward);
            var perData = ToModelGradient(-Complex.ImaginaryOne * tangent) / condition.Normal;
            var perStep = (ToModelGradient(tangent) - (condition.Tangential * perData)) / Planar.Length(forward);
            perStep *= side is Patch.Bottom or Patch.Right ? 1 : -1;
            var metric = side < Patch.Left ? new Metric(0, perStep, 0) : new Metric(0, 0, perStep);
            _sidePoints.Add((_model.Frame.ToModel(inside), metric, new SideMetric(outward, -condition.Value * perData, perData)));
        }
    }

    // The flux may jump by as much as its coefficients do at one gradient. That gradient is taken from the stiffer side.
    private void AddInterface(int cell, int side)
    {
        double Stiffness(Complex z, Complex normal)
        {
            var (x, y) = _model.Frame.ToModel(z);
            double Along(FirstOrderForm flux) => (flux.Ux.At(x, y, 0) * normal.Real) + (flux.Uy.At(x, y, 0) * normal.Imaginary);
            return Math.Abs((Along(_model.Form.FluxX) * normal.Real) + (Along(_model.Form.FluxY) * normal.Imaginary));
        }
        foreach (int sign in (int[])[1, -1])
        {
            foreach (var (point, inside, outward) in StartRule(cell, side))
            {
                var outside = inside - (3 * _model.Mesh.Clearance * Planar.LeftNormal(Forward(point, side)));
                double own = Stiffness(inside, outward), other = Stiffness(outside, outward);
                double share = own == other ? 0.5 : own / (own + other);
                _sidePoints.Add((_model.Frame.ToModel(sign > 0 ? inside : outside), MetricAt(point, 0), new(sign * share * outward, 0, 0)));
            }
        }
    }
}
