using FracBem.Dsl.Syntax;

namespace FracBem.Dsl.Tests.Syntax;

public class GrammarTests
{
    private static readonly Dictionary<string, int> Levels = new()
    {
        ["<"] = 0,
        ["<="] = 0,
        [">"] = 0,
        [">="] = 0,
        ["+"] = 1,
        ["-"] = 1,
        ["*"] = 2,
        ["/"] = 2,
        ["^"] = 3,
    };

    [Fact]
    public void Every_pair_of_operators_groups_by_precedence_and_only_powers_group_right()
    {
        foreach (var (first, left) in Levels)
        {
            foreach (var (second, right) in Levels)
            {
                bool groupsRight = right > left || (first, second) is ("^", "^");
                Assert.Equal(groupsRight ? $"[a{first}[b{second}c]]" : $"[[a{first}b]{second}c]", Grouping($"a {first} b {second} c"));
            }
        }
    }

    [Fact]
    public void A_sign_binds_tighter_than_everything_but_a_power()
    {
        foreach (string sign in Levels.Keys)
        {
            Assert.Equal(sign == "^" ? "[-[a^b]]" : $"[[-a]{sign}b]", Grouping($"-a {sign} b"));
            Assert.Equal($"[a{sign}[-b]]", Grouping($"a {sign} -b"));
        }
    }

    [Theory]
    [InlineData("a ** b ** c", "[a^[b^c]]")]
    [InlineData("2^-t*x", "[[2^[-t]]*x]")]
    [InlineData("a^-b^c", "[a^[-[b^c]]]")]
    [InlineData("- + -a", "[-[-a]]")]
    [InlineData("-x²", "[-[x^2]]")]
    [InlineData("x²^3", "[[x^2]^3]")]
    [InlineData("10⁻¹²·x", "[[10^[-12]]*x]")]
    [InlineData(".5 + 2. + 1e-3 + 1E+2", "[[[0.5+2]+0.001]+100]")]
    [InlineData("α * γ1 * 𝛽 * k₀", "[[[α*γ1]*𝛽]*k₀]")]
    [InlineData("D * D[a](u)", "[D*D[a](u)]")]
    public void Expressions_group_as_the_language_says(string text, string expected) => Assert.Equal(expected, Grouping(text));

    [Fact]
    public void Printing_and_parsing_again_changes_nothing()
    {
        var random = new RandomExpressions(1);
        string[] written = ["x²^3", "D[a + 1](if(x <= 1e-20, -u, +u)) ** -2", "div((a × u, 1e300))"];
        foreach (string text in written.Concat(Enumerable.Range(0, 200).Select(_ => random.Next(5).Text)))
        {
            string printed = SyntaxPrinter.Print(Formulas.Parse(text));
            Assert.Equal(Grouping(text), Grouping(printed));
            Assert.Equal(printed, SyntaxPrinter.Print(Formulas.Parse(printed)));
        }
    }

    [Theory]
    [InlineData("equation D[0.5](u)\n  = u_xx\n  + u_yy")]
    [InlineData("equation D[0.5](u) =\n\n# a comment\nu_xx +  # another\nu_yy")]
    [InlineData("equation\nD[0.5](\nu\n) = laplace\n(u)")]
    [InlineData("   EQUATION D[1/2](u) = LaPlace(u)")]
    [InlineData("time 0..1")]
    [InlineData("time 0. .. 1.")]
    [InlineData("exact u = 0\ninitial u =\nexact\nboundary u = EXACT", "exact u = 0")]
    [InlineData("let Time = 1\ntime 0 ..\nTime")]
    [InlineData("let corner = (1, 1)\nlet box = Rectangle(corner, corner - corner)\ndomain box")]
    [InlineData("let flux = grad(u)\nequation D[0.5](u) = div(flux)")]
    [InlineData("let half = x < 0.5\ninitial u = if(half, 1, 2)", "initial u = if(x < 0.5, 1, 2)")]
    [InlineData("boundary on left,\nright, top, bottom:\nu = 0")]
    [InlineData("equation u_t = u_yx", "equation dt(u) = dx(dy(u))")]
    public void Layout_and_letter_case_do_not_change_the_meaning(string written, string plain = "") =>
        Assert.Equal(Models.Meaning(Models.With(plain)), Models.Meaning(Models.With(written)));

    private static string Grouping(string text) => Grouping(Formulas.Parse(text));

    private static string Grouping(ExpressionSyntax syntax) => syntax switch
    {
        BinarySyntax binary => $"[{Grouping(binary.Left)}{binary.Sign}{Grouping(binary.Right)}]",
        NegationSyntax negation => $"[-{Grouping(negation.Operand)}]",
        BracketSyntax { Children: [var inner] } => Grouping(inner),
        _ => SyntaxPrinter.Print(syntax),
    };
}
