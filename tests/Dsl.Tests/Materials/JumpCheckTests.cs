namespace FracBem.Dsl.Tests.Materials;

/// <summary>The domain is the unit square.</summary>
public class JumpCheckTests
{
    private const string Layers = "let k = if(x < 0.5, 2, 5)\n";

    [Theory]
    [InlineData("u_t = laplace(k * u)", "FPDE0334")]
    [InlineData("u_t = laplace(u + step(y - x))", "FPDE0334")]
    [InlineData("u_t = laplace(if(inside(disk((0.3137, 0.71), 1e-5)), 2, 1) * u)", "FPDE0334")]
    [InlineData("u_t = laplace(if(inside(polygon((0.3, 0.7), (0.3001, 0.7), (0.3, 0.7001))), 2, 1) * u)", "FPDE0334")]
    [InlineData("u_t = k * laplace(u) + dx(k) * u_x", "FPDE0335")]
    [InlineData("u_t = laplace(u) + dx(k)^2", "FPDE0335")]
    [InlineData("dx(k) * u_t + u_t = laplace(u)", "FPDE0335")]
    [InlineData("u_t = dx(k * u_x) + if(y < x, 1, 3) * dy(if(y < x, 1, 4) * u_y)", "FPDE0335")]
    public void A_delta_function_that_nothing_cancels_is_an_error_at_the_equation(string equation, string code)
    {
        var fault = Assert.Single(Built.Model(Layers + "equation " + equation).Check(), diagnostic => diagnostic.IsError);
        Assert.Equal((code, 2), (fault.Code, fault.Span.Line));
    }

    [Theory]
    [InlineData("u_t = div(k * grad(u) - (k, 0) * u) + dx(k)")]
    [InlineData("u_t = laplace(if(x < 1.5, 2, 5) * u)")]
    [InlineData("u_t = laplace((1 + step(x) + step(y - 1)) * u)")]
    [InlineData("u_t = laplace((1 + abs(x - 0.5)) * u)")]
    [InlineData("u_t = laplace(if(inside(disk((1.1, 1.1), 0.14)), 2, 5) * u)")]
    public void One_that_cancels_or_lies_outside_the_domain_is_none(string equation) =>
        Assert.Empty(Built.Model(Layers + "equation " + equation).Check());

    [Fact]
    public void A_param_can_move_the_fault_into_the_domain()
    {
        var model = Built.Model("param a = 2\nequation u_t = laplace(if(x < a, 2, 5) * u)");
        Assert.Empty(model.Check());
        model["a"] = 0.25;
        Assert.Contains("near (0.25, ", Assert.Single(model.Check()).Message, StringComparison.Ordinal);
    }

    // In a disk of radius R and conductivity c, a unit gradient far away is 2 / (1 + c) inside, and gains a dipole outside.
    [Theory]
    [InlineData("div(k * grad(u))", "t * (x - 0.5) / k + y^2", null)]
    [InlineData("k * laplace(u)", "t * sin(x + y)", null)]
    [InlineData("k * u_xx + u_yy", "t * sin(x + y)", null)]
    [InlineData("div((1 + u^2) * k * grad(u))", "1 + t * (x - 0.5) / k", null)]
    [InlineData("laplace(u)", "t * abs(x - 0.5)^3", null)]
    [InlineData("div(if(r2 < 0.04, c, 1) * grad(u))", "t * (x - 0.5) * if(r2 < 0.04, 2, 1 + c + (1 - c) * 0.04 / r2) / (1 + c)", null)]
    [InlineData("div(if(r2 < 0.04, c, 1) * grad(u))", "t * (x - 0.5)", "The flux of `exact` jumps")]
    [InlineData("div(k * grad(u))", "t * x", "The flux of `exact` jumps by 0.7083 at (0.5, ")]
    [InlineData("div(k * grad(u))", "t * (x - 0.5) * if(x < 0.5, 0.5, 0.2001)", "The flux of `exact` jumps")]
    [InlineData("k * laplace(u)", "t * (x - 0.5) / k", "The flux of `exact` jumps")]
    [InlineData("laplace(u)", "t * abs(y - 0.3)", "The flux of `exact` jumps")]
    [InlineData("div(k * grad(u))", "t * x / k", "`exact` jumps")]
    public void A_source_is_manufactured_only_for_a_solution_whose_flux_is_continuous(string right, string exact, string? words)
    {
        var faults = Built.Model(Layers + $"""
            exact u = {exact}
            let c = 1e6
            let r2 = (x - 0.5)^2 + (y - 0.5)^2
            equation u_t = {right} + g
            manufacture g
            initial u = exact
            boundary u = exact
            """).Check();
        Assert.Equal(words is null ? [] : [("FPDE0343", 2)], faults.Select(fault => (fault.Code, fault.Span.Line)));
        Assert.All(faults, fault => Assert.StartsWith(words!, fault.Message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("(x - 512000.5) / k", 0)]
    [InlineData("x - 512000.5", 1)]
    public void Map_coordinates_change_nothing(string exact, int faults) => Assert.Equal(faults, Built.Model($"""
        domain rectangle((512000, 4100000), (512001, 4100001))
        let k = if(x < 512000.5, 2, 5)
        exact u = t * ({exact} + y - 4100000)
        equation u_t = div(k * grad(u)) + g
        manufacture g
        boundary u = exact
        """).Check().Count);
}
