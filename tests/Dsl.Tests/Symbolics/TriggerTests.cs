using FracBem.Dsl.Symbolics;

namespace FracBem.Dsl.Tests.Symbolics;

public class TriggerTests
{
    [Theory]
    [InlineData("step(t - 1) + sign(x - a) * step(t - 1)", "Jump t - 1; Jump x - a")]
    [InlineData("if(x^2 <= y, 1, 0)", "Jump x^2 - y")]
    [InlineData("abs(x) + min(y, t) + sqrt(x + y) + log(1 + t) + (1 - y)^0.3", "Kink x; Kink y - t; Kink x + y; Kink 1 + t; Kink 1 - y")]
    [InlineData("sin(x)^100 + y^a", "Steep 1 / (1 + sin(x)^2); Kink y; Steep 1 / (1 + y^2)")]
    [InlineData("exp(-x^2) * tanh(9*t) / (2 + y) + (x - 3)^-2", "Steep -x^2; Steep 9*t; Steep 2 + y; Steep x - 3")]
    [InlineData("t^a + sqrt(t) + exp(a) + sin(x) + x^3 / a + step(u - x)", "")]
    [InlineData("abs(u * exp(x))", "Steep x")]
    [InlineData("D[0.5](x * step(t - 1))", "Jump t - 1")]
    public void A_formula_lists_each_of_its_triggers_once(string text, string expected)
    {
        var formulas = new Formulas();
        var triggers = expected.Split("; ", StringSplitOptions.RemoveEmptyEntries)
            .Select(item => item.Split(' ', 2))
            .Select(parts => new Trigger(Enum.Parse<TriggerKind>(parts[0]), formulas[parts[1]]));
        Assert.Equal(triggers.OrderBy(t => t.Argument.Id), Formula.Of(formulas[text]).Triggers.OrderBy(t => t.Argument.Id));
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
        Assert.Equal(Modeling.TriggerKind.Jump, Assert.Single(equation.Uxx.Triggers).Kind);
        Assert.True(equation.Uy.IsZero);
    }

    [Fact]
    public void A_curve_passes_its_parameter_as_the_time()
    {
        var curve = (Modeling.ParametricCurve)Built.Problem("domain curve(cos(s), abs(s - 1), 0, 2)").Domain.Pieces[0];
        Assert.Equal(2, Assert.Single(curve.Triggers).Argument.At(0, 0, 3));
    }
}
