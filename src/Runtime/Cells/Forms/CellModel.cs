using System.Collections.Concurrent;
using FracBem.Cells.Curves;
using FracBem.Cells.Meshing;
using FracBem.Features.Signals;
using FracBem.Geometry.Plane;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Cells.Forms;

/// <summary>What every mesh of one problem shares.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Form">Its equation as a divergence.</param>
/// <param name="Mesh">The patches.</param>
/// <param name="Times">Where to sample the data.</param>
/// <param name="DataAccuracy">The relative size of what the shapes of the data may leave out.</param>
internal sealed record CellModel(Problem Problem, FluxForm Form, PatchMesh Mesh, SampleTimes Times, double DataAccuracy)
{
    private readonly ConcurrentDictionary<Wall, bool> _given = new(ReferenceEqualityComparer.Instance);

    public Frame Frame => Mesh.Region.Frame;

    /// <summary>The parts of the form, in the order in which they meet a test function, its x derivative and its y derivative.</summary>
    public FirstOrderForm[] Parts { get; } = [Form.Rest, Form.FluxX, Form.FluxY];

    /// <summary>Whether the data switches on some curve inside the domain.</summary>
    public bool HasInterfaces { get; } = Mesh.Patches.Any(patch => Array.Exists(patch.Walls, wall => wall is { IsRim: false }));

    /// <summary>Whether the equation is a divergence, and the places where its data switches can be found.</summary>
    public static bool Takes(Problem problem)
    {
        var equation = problem.Equation;
        Field[] fields =
        [
            equation.Source, equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy,
            .. equation.TimeTerms.Select(term => term.Weight), .. problem.Initial.Select(start => start.Value),
            .. problem.Conditions.SelectMany(condition => condition.Fields),
        ];
        bool hasBounds = Array.TrueForAll(fields, field => field.Formula is not null || field.Triggers.Count == 0)
            && equation.Varying is not { Formula: null, Triggers.Count: > 0 };
        return hasBounds && FormOf(equation) is not null;
    }

    /// <summary>Null if the equation is no divergence, as when it is nonlinear in the second derivatives.</summary>
    public static FluxForm? FormOf(Equation equation)
    {
        if (equation.Flux is { } flux)
            return flux;
        Field[] second = [equation.Uxx, equation.Uxy, equation.Uyy];
        var triggers = new[] { equation.Source, equation.U, equation.Ux, equation.Uy }.SelectMany(field => field.Triggers);
        if (triggers.Concat(equation.Varying?.Triggers ?? []).Any(trigger => trigger.Kind == TriggerKind.Impulse))
            return null;
        if (Array.Exists(second, field => field.VariesInSpace) || equation.Varying?.Reads.Any(quantity => quantity > Quantity.Uy) == true)
            return null;
        var mixed = Field.Constant(equation.Uxy.At(0, 0, 0) / 2);
        return new FluxForm(
            new() { Ux = equation.Uxx, Uy = mixed },
            new() { Ux = mixed, Uy = equation.Uyy },
            new() { U = equation.U, Ux = equation.Ux, Uy = equation.Uy, Source = equation.Source, Varying = equation.Varying });
    }

    /// <summary>Whether a wall of the rim has a Dirichlet condition. Walls end wherever a condition switches.</summary>
    public bool IsGiven(Wall wall) => _given.GetOrAdd(wall, _ =>
    {
        double[] stations = [0.113, 0.471, 0.839];
        var samples =
            new RimSamples(Frame, stations.Length, k => (wall.Side.Position(stations[k]), wall.Side.Tangent(stations[k]), wall.Condition));
        return Array.TrueForAll(samples.Operators(Problem.Conditions), condition => condition.IsDirichlet);
    });
}
