using System.Globalization;
using System.Text;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Tests.Syntax;

public class SavedTextTests
{
    private static readonly string Plain = Models.With("param µ = 1.5e-3 # déjà vu\ninitial u = µ * x^2 - y / 2");

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    public void Every_encoding_gives_the_same_text(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string text = Plain + "# – “×” … €";
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
            Assert.Equal(text, TextFile.Read(path));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "\u2028")]
    [InlineData(" ", "\t")]
    [InlineData(" ", "\u00A0")]
    [InlineData(" ", "\u202F\u200B")]
    [InlineData("-", "−")]
    [InlineData("-", "–")]
    [InlineData("*", "×")]
    [InlineData("*", "·")]
    [InlineData("/", "÷")]
    [InlineData("^2", "²")]
    [InlineData("..", "…")]
    [InlineData("(", "（")]
    [InlineData("= µ", "= μ")]
    [InlineData("param", "\uFEFFparam")]
    public void Typography_does_not_change_the_meaning(string plain, string typeset) =>
        Assert.Equal(Models.Meaning(Plain), Models.Meaning(Plain.Replace(plain, typeset, StringComparison.Ordinal)));

    [Fact]
    public void Pi_and_comparisons_may_be_typeset() => Assert.Equal(
        Models.Meaning(Models.With("initial u = if(x <= pi, 1, if(y >= 2, 3, 4))")),
        Models.Meaning(Models.With("initial u = if(x ≤ π, 1, if(y ≥ 2, 3, 4))")));

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Places_count_the_characters_as_written(string lineEnd)
    {
        var error = Models.OnlyError("\uFEFF" + Models.With("# title\ninitial u = π²\t× x⁻¹ − oops").ReplaceLineEndings(lineEnd));
        Assert.Equal((2, 24, 4), (error.Line, error.Column, error.Length));
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        string text = Models.With("param index = -1.5e-7 in (-INF, 1]\ndomain DISK((0, 0), 1234.5)\nINITIAL u = SIN(index)");
        string expected = Models.Source(text);
        var original = CultureInfo.CurrentCulture;
        var odd =
            new CultureInfo("tr-TR") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" } };
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(expected, Models.Source(text));
            Assert.Contains("= -0.5 is", Models.OnlyError(Models.With("param a = -0.5 in (0, 1)")).Message, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }
}
