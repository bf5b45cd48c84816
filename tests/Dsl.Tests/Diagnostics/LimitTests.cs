using FracBem.Dsl.Diagnostics;

namespace FracBem.Dsl.Tests.Diagnostics;

public class LimitTests
{
    [Theory]
    [InlineData("(", "x", ")", 100_000)]
    [InlineData("sin(", "x", ")", 201)]
    [InlineData("-", "x", "", 100_000)]
    [InlineData("x^", "x", "", 20_000)]
    [InlineData("x+", "x", "", 20_000)]
    [InlineData("x", "", "", 101)]
    [InlineData(" ", "x", "", 1_000_000)]
    [InlineData("dx(", "exp(x * sin(x)) / (1 + x^x)", ")", 190)]
    public void A_huge_expression_is_refused(string open, string middle, string close, int times) =>
        AssertRefused($"initial u = {Repeat(open, times)}{middle}{Repeat(close, times)}");

    [Fact]
    public void A_long_chain_of_lets_is_refused() => AssertRefused(Lets(20_000, i => $"sin(a{i})"));

    [Fact]
    public void Too_many_params_are_refused() => AssertRefused(string.Join('\n', Enumerable.Range(0, 1001).Select(i => $"param p{i} = 1")));

    [Fact]
    public void Too_many_probe_values_are_refused() => AssertRefused($"probe (0, 0){Repeat(", (0, 0)", 1000)} at 1{Repeat(", 1", 1000)}");

    [Fact]
    public void Lets_that_double_at_each_step_cost_only_their_number() =>
        Assert.InRange(Models.Source(Models.With(Lets(200, i => $"a{i} * cos(a{i})"))).Length, 0, 40_000);

    [Fact]
    public void The_deepest_expressions_allowed_compile_and_run()
    {
        string nested = Repeat("abs(", CompilerLimits.Brackets) + "x" + Repeat(")", CompilerLimits.Brackets);
        var conditions = Built.Formulas("", [nested, "y" + Repeat(" + x", CompilerLimits.Depth - 10)]).ToProblem().Conditions;
        Assert.Equal([2, (2 * (CompilerLimits.Depth - 10)) + 1], conditions.Take(2).Select(condition => condition.Data.At(2, 1, 0)));
    }

    [Fact]
    public void A_mistake_at_the_bottom_of_deep_brackets_is_found() =>
        Assert.Equal(
            Codes.UnexpectedToken, Models.OnlyError(Models.With($"initial u = {Repeat("1 + 2 * (", 190)}*{Repeat(")", 190)}")).Code);

    [Fact]
    public void The_list_of_mistakes_is_cut_short()
    {
        var diagnostics = Models.Compile(Repeat("probe $\n", 5000)).Diagnostics;
        Assert.Equal((CompilerLimits.Diagnostics + 1, Codes.LimitExceeded), (diagnostics.Count, diagnostics[^1].Code));
    }

    [Fact]
    public void Compiling_can_be_cancelled() => Assert.ThrowsAny<OperationCanceledException>(
        () => ModelCompiler.Compile("test.fpde", Models.With(""), "", _ => "", new CancellationToken(canceled: true)));

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static string Lets(int count, Func<int, string> next) =>
        $"let a0 = x\n{string.Concat(Enumerable.Range(0, count).Select(i => $"let a{i + 1} = {next(i)}\n"))}initial u = a{count}";

    private static void AssertRefused(string statements) =>
        Assert.Equal(Codes.LimitExceeded, Models.OnlyError(Models.With(statements)).Code);
}
