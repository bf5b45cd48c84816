using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Tests.Symbolics;

public class TriggerTests
{
    [Theory]
    [InlineData("step(x - 1) + sign(x - a) * step(x - 1)", "Jump x - 1; Jump x - a")]
    [InlineData("if(x^2 <= a, 1, 0)", "Jump x^2 - a")]
    [InlineData("abs(x) + min(x, a) + sqrt(x + 2) + log(1 + x) + (1 - x)^0.3", "Kink x; Kink x - a; Kink x + 2; Kink 1 + x; Kink 1 - x")]
    [InlineData("exp(-x^2) * tanh(9*x) / (2 + x) + (x - 3)^-2", "Steep -x^2; Steep 9*x; Steep 2 + x; Steep x - 3")]
    [InlineData("exp(a) + sin(x) + x^3 / a", "")]
    public void A_curve_lists_each_of_its_triggers_once(string text, string expected)
    {
        var formulas = new Formulas();
        Expr OnCurve(string formula) => formulas[formula].Substitute(Uses.X, formulas[formula].Algebra.Symbol(Uses.S));
        var triggers = expected.Split("; ", StringSplitOptions.RemoveEmptyEntries)
            .Select(item => item.Split(' ', 2))
            .Select(parts => new Trigger(Enum.Parse<TriggerKind>(parts[0]), OnCurve(parts[1])));
        Assert.Equal(triggers.OrderBy(t => t.Argument.Id), Triggers.OfCurve(OnCurve(text)).Distinct().OrderBy(t => t.Argument.Id));
    }

    [Theory]
    [InlineData("dx(if(x < 0.5, 1, 10))", true)]
    [InlineData("dx(if(x < 512000, 1, 1 + 1e-9))", true)]
    [InlineData("dx(if(x < 0.5, x, 0.5001))", true)]
    [InlineData("dx(if(x < 2e-6, 1e-11, 2e-11))", true)]
    [InlineData("dx((1 - step(x - 0.5))^2)", true)]
    [InlineData("dx(if(x < 0.5, a, 0.7))", true)]
    [InlineData("dx(step(sin(pi*x)) * x)", true)]
    [InlineData("dx(step(x) * exp(-1e6 * (y - 0.123)^2))", true)]
    [InlineData("dx(atan(step(x^2 + y^2 - 1)))", true)]
    [InlineData("laplace(abs(x - y))", true)]
    [InlineData("laplace(max(0, 1 - x^2 - y^2))", true)]
    [InlineData("dy(if(x < 0.5, y, 10))", false)]
    [InlineData("dx(abs(x - 0.5) + min(x, y))", false)]
    [InlineData("dx(if(x < a, x, a))", false)]
    [InlineData("dx(if(x < 512000, 1, 1 + (x - 512000) / 2000))", false)]
    [InlineData("laplace(ml(a, -t) * abs(x)^3)", false)]
    [InlineData("laplace(if(x^2 + y^2 < 1, (1 - x^2 - y^2)^3, 0))", false)]
    [InlineData("laplace(max(0, x - 0.3)^2)", false)]
    public void A_lost_delta_function_is_marked_unless_its_weight_vanishes(string text, bool isMarked) =>
        Assert.Equal(isMarked, Formula.Of(new Formulas()[text]).Triggers.Any(trigger => trigger.Kind == TriggerKind.Impulse));

    [Fact]
    public void A_jump_in_diffusivity_marks_the_coefficient_that_would_be_zero()
    {
        var equation = Built.Problem("equation u_t = div(if(x < 0.5, 1, 10) * grad(u))").Equation;
        var impulse = Assert.Single(equation.Ux.Triggers);
        Assert.Equal((Modeling.TriggerKind.Impulse, 0.25, 0), (impulse.Kind, impulse.Argument.At(0.75, 0, 0), equation.Ux.At(0.75, 0, 0)));
        Assert.Empty(equation.Uxx.Triggers);
        Assert.True(equation.Uy.IsZero);
    }

    [Fact]
    public void A_curve_passes_its_parameter_as_the_time()
    {
        var curve = (Modeling.ParametricCurve)Built.Problem("domain curve(cos(s), abs(s - 1), 0, 2)").Domain.Pieces[0];
        Assert.Equal(2, Assert.Single(curve.Triggers).Argument.At(0, 0, 3));
    }
}
