using System.Text.RegularExpressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Tests.Outlines;

namespace FracBem.Dsl.Tests.Diagnostics;

/// <summary>Damaged input must give located messages or C# that compiles, and never a fault of the compiler.</summary>
public partial class FuzzTests
{
    private const int Rounds = 800;

    private static readonly string[] Extras =
    [
        "\n", "\0", "\uD800", "𝛼", "²", "⁻", "\"", "'", "#", "..", "1e308", "0", "-1", "99999999999", "inf", "NaN", "null", "[]",
        "{}", "()", "u", "t", "s", "x", "theta", "u_t", "u_n", "n_x", "exact", "step", "abs", "dt", "dx", "grad", "sign", "gamma",
        "as", "class", "<",
    ];

    [Fact]
    public void Damaged_models_never_break_the_compiler()
    {
        var random = new Random(1);
        string[] seeds = [.. Repository.Files("tests/Dsl.Tests/Emit/Snapshots", "*.fpde").Select(File.ReadAllText)];
        var sources = new List<string>();
        for (int i = 0; i < Rounds; i++)
        {
            string text = Damage(seeds[i % seeds.Length], random);
            var compiled = Models.Compile(text);
            AssertSound(compiled, text, text);
            if (compiled.Source is { } source)
                sources.Add(source.Replace("namespace Tests", $"namespace Tests{i}", StringComparison.Ordinal));
        }

        Assert.InRange(sources.Count, Rounds / 50, Rounds / 2);
        Built.Assembly(sources.TakeLast(Rounds / 50));
    }

    [Fact]
    public void Damaged_outlines_never_break_the_compiler()
    {
        var random = new Random(2);
        string[] seeds = [Samples.GeoJson, Samples.Wkt, Samples.Csv, Samples.Gmsh2, Samples.Gmsh4];
        string model = Models.With("domain outline(\"shape\")");
        int accepted = 0;
        for (int i = 0; i < Rounds; i++)
        {
            string outline = Damage(seeds[i % seeds.Length], random);
            var compiled = Models.Compile(model, outline);
            AssertSound(compiled, model, outline);
            accepted += compiled.Source is null ? 0 : 1;
        }

        Assert.InRange(accepted, Rounds / 50, Rounds * 3 / 4);
    }

    private static void AssertSound(CompiledModel compiled, string model, string input)
    {
        string[] lines = model.Split('\n');
        Assert.True(compiled.Source is null == compiled.Diagnostics.Any(diagnostic => diagnostic.IsError), input);
        foreach (var diagnostic in compiled.Diagnostics)
        {
            bool isLocated = diagnostic.Column >= 1 && diagnostic.Column - 1 + diagnostic.Length <= lines[diagnostic.Line - 1].Length;
            Assert.True(
                diagnostic.Code != Codes.CompilerFault && isLocated && !diagnostic.Message.Any(char.IsControl), $"{diagnostic}\n{input}");
        }
    }

    private static string Damage(string text, Random random)
    {
        var words = Words().Matches(text).Select(match => match.Value).ToList();
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int place = random.Next(words.Count);
            string other = random.Next(2) == 0 ? words[random.Next(words.Count)] : Extras[random.Next(Extras.Length)];
            words[place] = random.Next(4) switch { 0 => "", 1 => words[place] + other, _ => other };
        }

        return string.Concat(words);
    }

    [GeneratedRegex(@"[\w.]+ *|. *", RegexOptions.Singleline)]
    private static partial Regex Words();
}
