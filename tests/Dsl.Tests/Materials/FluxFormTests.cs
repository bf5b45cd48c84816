using FracBem.Bounds;
using FracBem.Modeling;

namespace FracBem.Dsl.Tests.Materials;

public class FluxFormTests
{
    // Each jumps on a line between the cells of a grid of tenths, and the random points keep clear of those.
    private const string Lets = """
        param p = 3
        let k = if(x + y < 0.9, 1 + x, p)
        let m = if(x < 0.5, 2, 5)
        let n = 1 + step(y - 0.3)
        let v = (if(x < 0.5, 1, -2), y)

        """;

    [Theory]
    [InlineData("u_t = div(k * grad(u)) + sin(t) - u")]
    [InlineData("u_t + div(v * u) = div(k * grad(u) - (x, n))")]
    [InlineData("-u_t = -(1 + x^2) * u_xx - x * y * u_xy - exp(y) * u_yy + x * dx(u * y)")]
    [InlineData("k * laplace(u) + u_x - 1 = n * D[0.5](u)")]
    [InlineData("u_t = -if(x < 0.5, -1, -4) * (2 + y) * div(k * grad(u)) + u^2")]
    [InlineData("u_t = k * u_xx + m * n * u_yy + 0.1 * u_xy")]
    [InlineData("u_t = div((1 + u^2) * k * grad(u)) + u * u_x")]
    [InlineData("u_t = (1 + u^2) * (1 + t * x) * laplace(u) + u * dx(m)")]
    [InlineData("u_t = if(x < 0.5, 1 + t, 2 + u^2) * laplace(u)")]
    [InlineData("(1 + t) * u_t = div(grad(u) / sqrt(1 + u_x^2 + u_y^2)) + dy(t * n)")]
    [InlineData("u_t = laplace((1 + x^2) * u + u^3) + step(x - 0.5) * u_xx")]
    [InlineData("D[0.5](u) = k * div((1 + x) * grad(u) + (x^2, t)) + y + 2 * g\nexact u = t^2 * sin(x + y)\nmanufacture g")]
    public void The_flux_form_is_the_pointwise_equation(string text)
    {
        var equation = FluxForms.Checked(Lets + "equation " + text);
        var flux = equation.Flux!;
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            double x = (random.Next(10) + 0.1 + (0.3 * random.NextDouble())) / 10, t = random.NextDouble();
            double y = (random.Next(10) + 0.1 + (0.3 * random.NextDouble())) / 10;
            double[] s = [.. Enumerable.Range(0, 6).Select(_ => random.NextDouble() - 0.5)];
            double FluxX(double h) => flux.FluxX.At(x + h, y, t, [s[0] + (h * s[1]), s[1] + (h * s[3]), s[2] + (h * s[4]), 0, 0, 0]);
            double FluxY(double h) => flux.FluxY.At(x, y + h, t, [s[0] + (h * s[2]), s[1] + (h * s[4]), s[2] + (h * s[5]), 0, 0, 0]);
            double divergence = Numerically.Derivative(FluxX, 0) + Numerically.Derivative(FluxY, 0), scale = flux.Scale.At(x, y, 0);

            Assert.True(scale > 0);
            Assert.Equal(scale * equation.RightAt(x, y, t, s), divergence + flux.Rest.At(x, y, t, [.. s[..3], 0, 0, 0]), 1e-8);
            foreach (var form in new[] { flux.FluxX, flux.FluxY, flux.Rest })
            {
                foreach (var field in new[] { form.U, form.Ux, form.Uy, form.Source, flux.Scale })
                    Assert.Equal(field.At(x, y, t), new Tape(field.Formula!).At(x, y, t), 1e-12);
                double varying = new FirstOrderForm { Varying = form.Varying }.At(x, y, t, s);
                Assert.Equal(varying, form.Varying is null ? 0 : new Tape(form.Varying.Formula!).At([x, y, 0, 0, t, .. s[..3]]), 1e-12);
            }
        }
    }

    // At u = 2 and u_x = 1, on the two sides of x = 0.5.
    [Theory]
    [InlineData("div(m * grad(u))", 2, 5, false)]
    [InlineData("dx(m * u_x) + m * u_yy", 2, 5, false)]
    [InlineData("div(m * grad(u) - v * u)", 0, 9, false)]
    [InlineData("laplace(u) - dx(m * u)", -3, -9, false)]
    [InlineData("laplace(u) + dx(m)", 3, 6, false)]
    [InlineData("div((1 + u^2) * m * grad(u))", 10, 25, false)]
    [InlineData("m * laplace(u)", 1, 1, false)]
    [InlineData("div(m * grad(u)) / (k * m)", 2, 5, false)]
    [InlineData("m * u_xx + n * u_yy", 2, 5, true)]
    public void The_flux_that_is_continuous_is_the_one_written(string right, double before, double after, bool keepsGradient)
    {
        var flux = FluxForms.Checked(Lets + "equation u_t = " + right).Flux!;
        Assert.Equal(before, flux.FluxX.At(0.49, 0.1, 0, [2, 1, 0, 0, 0, 0]), 1e-14);
        Assert.Equal(after, flux.FluxX.At(0.51, 0.1, 0, [2, 1, 0, 0, 0, 0]), 1e-14);
        Assert.Equal(keepsGradient, flux.KeepsGradient);
    }

    [Theory]
    [InlineData("p * laplace(u) + u_xy + k * u_x + dx(u^2) + m")]
    [InlineData("(1 + u_x^2) * laplace(u)")]
    [InlineData("if(u < 0.5, 1, 2) * laplace(u)")]
    [InlineData("if(x < t, 1, 2) * laplace(u)")]
    [InlineData("if(x < 0.5, p - 3, 1) * laplace(u)")]
    public void A_plain_equation_needs_no_flux_form_and_some_have_none(string right) =>
        Assert.Null(FluxForms.Checked(Lets + "equation u_t = " + right).Flux);

    [Fact]
    public void A_param_that_only_scales_a_jump_still_counts_as_data() => Assert.Equal(
        Influence.Data, Built.Model("param q = 1\nequation u_t = laplace(u) + dx(q * step(x - 0.5))").Info.Parameters[0].Influence);

    [Theory]
    [InlineData("if(x < 0.5, 0.6, if(y < 0.3, a, 1))")]
    [InlineData("0.6 + step(x - 0.5) * (a - 0.6 + (1 - a) * (1 + sign(y - 0.3)) / 2)")]
    public void A_piecewise_order_is_split_into_terms_with_indicator_weights(string order)
    {
        var terms = FluxForms.Checked($"param a = 0.75\nequation (1 + y) * D[{order}](u) = laplace(u)").TimeTerms;
        Assert.Equal([1, 0.75, 0.6], terms.Select(term => term.Order));
        double[] Weights(double x, double y) => [.. terms.Select(term => term.Weight.At(x, y, 0))];
        Assert.Equal([0, 0, 1.5], Weights(0.25, 0.5));
        Assert.Equal([0, 1.25, 0], Weights(0.75, 0.25));
        Assert.Equal([1.5, 0, 0], Weights(0.75, 0.5));
    }
}
