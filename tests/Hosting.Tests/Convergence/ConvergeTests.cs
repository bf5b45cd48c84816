using System.Globalization;
using System.Numerics;
using System.Text.Json;
using FracBem.Hosting.Convergence;
using FracBem.Hosting.Tests.Support;
using FracBem.Modeling;
using FracBem.Tests.Classic;

namespace FracBem.Hosting.Tests.Convergence;

public class ConvergeTests
{
    private static readonly Problem Disk = Problems.Wave(Problems.Ellipse(1, 1), 1, 0);

    [Fact]
    public void Constant_elements_converge_at_second_order_or_better_with_or_without_an_exact_solution()
    {
        var rows = Rows(Disk, "--classic 40,40,6");
        Assert.Equal([40, 80, 160], rows.Select(row => row.GetProperty("N").GetInt32()));
        Assert.InRange(rows[2].GetProperty("M").GetInt32(), 580, 700);
        Assert.Equal(JsonValueKind.Null, rows[0].GetProperty("errors").GetProperty("u_xy").GetProperty("pR").ValueKind);
        Assert.Equal(Math.Log2(Error(rows[1], "rms") / Error(rows[2], "rms")), Error(rows[2], "pR"), 1e-12);
        Assert.InRange(Error(rows[2], "pR"), 1.8, 3.2);

        var blind = Rows(Disk with { Exact = null }, "--classic 40,40,6")[2];
        Assert.False(blind.TryGetProperty("errors", out _));
        Assert.Equal(rows[2].GetProperty("changeOrder").GetDouble(), blind.GetProperty("changeOrder").GetDouble());
        Assert.True(blind.GetProperty("changeOrder").GetDouble() > 1.8);
    }

    [Fact]
    public void Lemma_2_needs_three_degrees_in_equal_ratio()
    {
        var rows = Rows(Problems.Convection(1.5) with { Exact = null }, "--classic 24,25,4 --over K=8,16,32,40 --condition");
        double Read(int row, string key) => rows[row].GetProperty(key).GetDouble();
        Assert.Equal([false, false, true, false], rows.Select(row => row.GetProperty("pTau").ValueKind == JsonValueKind.Number));
        Assert.Equal(Math.Log2(Read(1, "change") / Read(2, "change")), Read(2, "pTau"), 1e-12);
        Assert.InRange(Read(2, "pTau"), 2, 12);
        Assert.InRange(Read(1, "condition"), 2 * Read(0, "condition"), Read(2, "condition") / 2);
    }

    [Theory]
    [InlineData("--over K=2,4,8")]
    [InlineData("--over N=16,32,96")]
    public void The_default_scheme_converges_too(string arguments)
    {
        var rows = Rows(Problems.Wave(Problems.Ellipse(1, 0.5), 1, 0), arguments);
        Assert.InRange(Error(rows[2], "rms"), 0, Math.Min(1e-5, Error(rows[0], "rms") / 100));
    }

    [Theory]
    [InlineData("--over N=4,8,16", true)]
    [InlineData("--over N=16,96", false)]
    [InlineData("--over N=16,24 --with M=6", false)]
    public void Levels_too_small_to_refine_the_interior_are_pointed_out(string arguments, bool warns)
    {
        var run = Run(Disk, arguments);
        Assert.Equal((0, warns), (run.Status, run.Error.Contains("warning FPDE0610", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_unasked_levels_refine_the_interior_of_a_domain_with_many_corners()
    {
        var star = Enumerable.Range(0, 16).Select(i => Complex.FromPolarCoordinates(1 - (0.2 * (i % 2)), Math.Tau * i / 16));
        var rows = Rows(Problems.Wave(Problems.Polygon([.. star.Select(z => new Point(z.Real, z.Imaginary))]), 1, 0), "--over N");

        Assert.Equal(4, rows.Length);
        int[] m = [.. rows.Select(row => row.GetProperty("M").GetInt32())];
        Assert.Equal(m.Distinct().Order(), m);
        Assert.InRange(Error(rows[3], "rms"), 0, Error(rows[0], "rms") / 100);
    }

    [Fact]
    public void Every_format_shows_the_same_numbers()
    {
        using var folder = new TempFolder();
        string[] files = ["a.csv", "a.json", "a.tex", "a.svg"];
        var run = ProgramRun.Of(
            new Problems.Sized(_ => Disk),
            ["converge", "--classic", "16,9,4", "--over", "N=16,32", "--fields", "u_xy,u",
                .. files.SelectMany(name => new[] { "--out", folder[name] })]);
        Assert.Equal((0, ""), (run.Status, run.Error));

        double rms = Error(JsonElement.Parse(File.ReadAllText(folder["a.json"])).GetProperty("rows")[1], "rms");
        string rounded = rms.ToString("0.00e0", CultureInfo.InvariantCulture);
        string[][] csv = [.. File.ReadLines(folder["a.csv"]).Select(line => line.Split(','))];
        Assert.Equal("N M K u_xy_linf u_xy_mre u_xy_rms u_xy_pR u_linf u_mre u_rms u_pR change changeOrder".Split(' '), csv[0]);
        Assert.Equal(rms, double.Parse(csv[2][9], CultureInfo.InvariantCulture));
        Assert.Contains(rounded, run.Output);
        Assert.Contains($@"${rounded.Replace("e", @" \times 10^{")}}}$", File.ReadAllText(folder["a.tex"]));
        Assert.Contains("<svg", File.ReadAllText(folder["a.svg"]));
    }

    [Theory]
    [InlineData("--over M=1,2", 2, "N or K")]
    [InlineData("--over N=80,40", 2, "rising")]
    [InlineData("--over N=", 2, "values")]
    [InlineData("--over K=4,x", 2, "whole number")]
    [InlineData("--over N=8,16 --with M=1,2,3", 2, "each of the 2 levels")]
    [InlineData("--over K --with K=3", 2, "twice")]
    [InlineData("--over K=4,500", 2, "up to 80")]
    [InlineData("--condition", 2, "--classic")]
    [InlineData("--fields u_t", 2, "u_xx")]
    [InlineData("--format xml", 2, "latex")]
    [InlineData("--out a.vtk", 2, ".tex")]
    [InlineData("--classic 40,2500,40 --over K --condition", 1, "FPDE0507")]
    [InlineData("--classic 40,100,8 --over N=40,2000000000", 1, "FPDE0501")]
    [InlineData("--classic 2147483647,2147483647,8", 2, "--classic N")]
    public void A_bad_request_is_refused_before_any_solve(string arguments, int status, string words)
    {
        var run = Run(Disk, arguments);
        Assert.Equal((status, ""), (run.Status, run.Output));
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public void Names_stay_text_in_LaTeX() =>
        Assert.Equal(@"k\_1 $\alpha$$\Omega$ \textbackslash{}input\{x\} 5\% U+4E2D", Latex.Escape(@"k_1 αΩ \input{x} 5% 中"));

    private static ProgramRun Run(Problem problem, string arguments) =>
        ProgramRun.Of(new Problems.Sized(_ => problem), $"converge {arguments}".Split(' '));

    private static JsonElement[] Rows(Problem problem, string arguments) =>
        [.. Run(problem, $"{arguments} --json").Json.GetProperty("rows").EnumerateArray()];

    private static double Error(JsonElement row, string key) => row.GetProperty("errors").GetProperty("u").GetProperty(key).GetDouble();
}
