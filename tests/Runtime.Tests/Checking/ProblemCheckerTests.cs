using FracBem.Checking;
using FracBem.Modeling;
using FracBem.Solutions;
using static FracBem.Tests.Geometry.Shapes;

namespace FracBem.Tests.Checking;

public class ProblemCheckerTests
{
    private static readonly Field One = Field.Constant(1), MinusOne = Field.Constant(-1);

    private static readonly Problem Heat = new()
    {
        Domain = Rectangle(0, 0, 1, 1),
        EndTime = 1,
        TimeSpan = Line(2),
        Equation = new Equation([new TimeTerm(0.5, One)], Line(3)) { Uxx = One, Uyy = One },
        Initial = [new InitialCondition(0, Formula((x, y, _) => x * y), Line(4))],
        Conditions = [new BoundaryCondition(Formula((x, y, _) => x * y), Line(5)) { U = One }],
        Probes = [new Probe([new Point(0.5, 0.5)], [], Line(6))],
        SolveSpan = Line(7),
    };

    private static readonly Dictionary<string, (Problem Problem, string Expected, string MessageText)> Mistakes = new()
    {
        ["end time"] = (Heat with { EndTime = -1, Probes = [new([new(0.5, 0.5)], [0.5], Line(6))] }, "error FPDE0310 2", "-1"),
        ["tolerance"] = (Heat with { Tolerance = 0 }, "error FPDE0311 7", "tolerance"),
        ["probe"] = (Heat with { Probes = [new([new(2, 0.5), new(3, 3)], [], Line(6))] }, "error FPDE0312 6", "(2, 0.5) is outside"),
        ["probe in a hole"] = (Heat with { Holes = [Disk(0.5, 0.5, 0.1)] }, "error FPDE0312 6", "in a hole"),
        ["probe time"] = (Heat with { Probes = [new([new(0.5, 0.5)], [0, 1.5, 2], Line(6))] }, "error FPDE0313 6", "1.5"),
        ["probe count"] = (Heat with { Probes = [new(new Point[2000], new double[2000], Line(6))] }, "error FPDE0314 6", "--out"),
        ["order zero"] = (With(Heat.Equation with { TimeTerms = [new(0, One)] }), "error FPDE0320 3", "(0, 3]"),
        ["order four"] = (With(Heat.Equation with { TimeTerms = [new(4, One)] }), "error FPDE0320 3", "is 4"),
        ["order NaN"] = (With(Heat.Equation with { TimeTerms = [new(double.NaN, One)] }), "error FPDE0320 3", "order"),
        ["cancelled"] =
            (With(Heat.Equation with { TimeTerms = [new(1, One), new(1, MinusOne)] }), "error FPDE0322 3", "no time derivative"),
        ["weight"] = (With(Heat.Equation with { TimeTerms = [new(1, Formula((x, _, _) => x - 0.3))] }), "error FPDE0323 3", "changes sign"),
        ["lower weight"] = (With(Heat.Equation with { TimeTerms = [new(1, One), new(0.5, MinusOne)] }), "warning FPDE0324 3", "grow"),
        ["velocity"] = (With(Heat.Equation with { TimeTerms = [new(1.5, One)] }), "error FPDE0325 3", "initial u_t"),
        ["initial"] = (Heat with { Initial = [new(0, Formula((x, _, _) => Math.Sqrt(x - 0.01)), Line(4))] }, "error FPDE0330 4", "initial"),
        ["late source"] = (With(Heat.Equation with { Source = Formula((_, _, t) => Math.Log(0.9 - t)) }), "error FPDE0330 3", "source"),
        ["pole"] = (With(Heat.Equation with { U = Over((x, _, _) => x - 0.4) }), "error FPDE0330 3", "infinite at (0.4,"),
        ["pole in time"] =
            (With(Heat.Equation with { Source = Over((_, _, t) => t - 0.4, Dependence.Time) }), "error FPDE0330 3", "t = 0.4"),
        ["backward"] = (With(Heat.Equation with { TimeTerms = [new(1, MinusOne)] }), "error FPDE0331 3", "ill-posed"),
        ["tiny backward"] =
            (With(Heat.Equation with { Uxx = Field.Constant(-1e-30), Uyy = Field.Constant(-1e-30) }), "error FPDE0331 3", "negative"),
        ["indefinite"] = (With(Heat.Equation with { Uxy = Field.Constant(2.1) }), "error FPDE0332 3", "indefinite"),
        ["nonlinear"] =
            (With(Heat.Equation with { Varying = Diffusing((u, _) => -2 * u, isLinear: false) }), "error FPDE0331 3", "initial value"),
        ["fading"] = (With(Heat.Equation with { Varying = Diffusing((_, t) => -1.5 * t, isLinear: true) }), "error FPDE0331 3", "when t ="),
        ["no diffusion"] = (With(Heat.Equation with { Uxx = Field.Zero, Uyy = Field.Zero }), "warning FPDE0333 3", "no diffusion"),
        ["empty condition"] = (Heat with { Conditions = [new(One, Line(5))] }, "error FPDE0340 5", "nothing"),
        ["tangential"] = (Heat with { Conditions = [new(One, Line(5)) { Ux = One }] }, "error FPDE0341 5", "along the rim"),
        ["exact"] = (Heat with { Exact = Exact((x, y, t) => (x * y) + t) }, "warning FPDE0342 8", "boundary value on line 5"),
        ["exact start"] = (Heat with { Exact = Exact((x, y, _) => 2 * x * y) }, "warning FPDE0342 8", "initial value on line 4"),
    };

    private static readonly Dictionary<string, Problem> Sound = new()
    {
        ["exact"] = Heat with { Exact = Exact((x, y, _) => x * y) },
        ["singular on the rim and at the start"] = With(Heat.Equation with { U = Over((x, _, _) => x), Source = Over((_, _, t) => t) }),
        ["removable singularity"] = With(Heat.Equation with { Source = Over((x, _, _) => x - 0.5, top: Math.Sin) }),
        ["diffusion that vanishes on the rim"] = With(Heat.Equation with { Uxx = Formula((x, _, _) => x * (1 - x)) }),
        ["porous medium from rest"] = With(new Equation(
            [new(1, One)], Line(3))
        { Varying = Diffusing((u, _) => u, false) }) with
        { Initial = [new(0, Field.Zero, Line(4))] },
        ["spare initial condition"] = Heat with { Initial = [new(1, Field.Constant(double.NaN), Line(9)), .. Heat.Initial] },
        ["order one to rounding"] = With(Heat.Equation with { TimeTerms = [new(Math.BitIncrement(1), One)] }),
        ["term switched off"] = With(Heat.Equation with { TimeTerms = [new(1.8, Field.Zero), new(0.5, One)] }),
    };

    public static TheoryData<string> MistakeNames => [.. Mistakes.Keys];

    public static TheoryData<string> SoundNames => [.. Sound.Keys];

    [Theory]
    [MemberData(nameof(MistakeNames))]
    public void One_mistake_gives_one_located_message(string name)
    {
        var (problem, expected, words) = Mistakes[name];
        var (ready, diagnostics) = ProblemChecker.Check(problem);
        var found = Assert.Single(diagnostics);
        Assert.Equal(expected, $"{(found.IsError ? "error" : "warning")} {found.Code} {found.Span.Line}");
        Assert.Contains(words, found.Message);
        Assert.Equal(found.IsError, ready is null);
    }

    [Theory]
    [MemberData(nameof(SoundNames))]
    public void A_sound_model_gets_no_message(string name) => Assert.Empty(ProblemChecker.Check(Sound[name]).Diagnostics);

    [Fact]
    public void Several_mistakes_are_all_reported_in_order()
    {
        var problem = Mistakes["backward"].Problem with
        {
            Tolerance = 2,
            Probes = Mistakes["probe"].Problem.Probes,
            Initial =
            Mistakes["initial"].Problem.Initial
        };
        Assert.Equal([3, 4, 6, 7], ProblemChecker.Check(problem).Diagnostics.Select(diagnostic => diagnostic.Span.Line));
    }

    [Fact]
    public void The_normal_form_merges_sorts_and_negates()
    {
        var equation = new Equation([new(0.5, MinusOne), new(2.5, Field.Constant(-2)), new(0.5, Formula((x, _, _) => -x))], Line(3))
        {
            Source = Field.Constant(4),
            Varying = Diffusing((_, t) => -1 - t, isLinear: true),
        };
        var problem = With(equation) with { Initial = [new(2, One, Line(9)), new(1, One, Line(9)), .. Heat.Initial] };
        var (normal, _, reported, warnings) = ProblemChecker.Check(problem).Problem!;

        Assert.Equal([(2.5, 2), (0.5, 1.25)], normal.Equation.TimeTerms.Select(term => (term.Order, term.Weight.At(0.25, 0, 0))));
        Assert.Equal([0, 1, 2], normal.Initial.Select(condition => condition.Derivative));
        Assert.Equal(-4, normal.Equation.Source.At(0, 0, 0));
        Assert.True(normal.Equation.Ux.IsZero);
        Assert.Equal([new Sample(0.5, 0.5, 1)], reported);
        Assert.Equal("FPDE0321", Assert.Single(warnings).Code);
    }

    [Fact]
    public void A_workspace_keeps_what_the_varied_params_cannot_change()
    {
        int calls = 0;
        var problem = With(Heat.Equation with { Source = Formula((_, _, _) => ++calls) });
        var workspace = new Workspace(Influence.Orders);
        var first = ProblemChecker.Check(problem, workspace).Problem!;
        calls = 0;

        Assert.Same(first.Region, ProblemChecker.Check(problem, workspace).Problem!.Region);
        Assert.Equal(0, calls);
        Assert.Equal("FPDE0325", Assert.Single(ProblemChecker.Check(Mistakes["velocity"].Problem, workspace).Diagnostics).Code);
    }

    private static SourceSpan Line(int line) => new(line, 1, 1);

    private static Problem With(Equation equation) => Heat with { Equation = equation };

    private static ExactSolution Exact(Func<double, double, double, double> u) => new(Formula(u), One, One, One, One, One, Line(8));

    private static Field Formula(Func<double, double, double, double> at, Dependence dependence =
        Dependence.Space | Dependence.Time, params Trigger[] triggers) => new(
        (in Points points, double t, Span<double> values) =>
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = at(points.X[i], points.Y[i], t);
        },
        dependence,
        triggers);

    private static Field Over(Func<double, double, double, double> bottom, Dependence dependence =
        Dependence.Space | Dependence.Time, Func<double, double>? top = null) =>
        Formula((x, y, t) =>
            (top?.Invoke(bottom(x, y, t)) ?? 1) / bottom(x, y, t), dependence, new Trigger(TriggerKind.Steep, Formula(bottom, dependence)));

    /// <summary>The term k(u, t) laplace(u).</summary>
    private static VaryingTerms Diffusing(Func<double, double, double> k, bool isLinear) => new(
        (in Points points, double t, in Jet state, Span<double> values, in Jet partials) =>
        {
            for (int i = 0; i < values.Length; i++)
            {
                partials.Uxx[i] = partials.Uyy[i] = k(state.U[i], t);
                values[i] = partials.Uxx[i] * (state.Uxx[i] + state.Uyy[i]);
            }
        },
        isLinear,
        [Quantity.U, Quantity.Uxx, Quantity.Uyy],
        []);
}
