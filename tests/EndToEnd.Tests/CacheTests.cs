using FracBem.Cli.Loading;

namespace FracBem.EndToEnd.Tests;

public sealed class CacheTests : IDisposable
{
    private const string Check = "check m.fpde --json";
    private const string Text = """
        param k = 1
        domain outline("rim.csv")
        time 0 .. 1
        equation D[0.5](u) = k * laplace(u)
        initial u = 0
        boundary u = 1
        probe (1.5, 0.5)
        """;

    private readonly Desk _desk = new();

    public CacheTests()
    {
        _desk.Write("m.fpde", Text);
        _desk.Write("rim.csv", Rim(2));
    }

    private string[] Entries => Directory.GetFiles(_desk.CacheFolder);

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void A_second_run_finds_the_model_but_another_build_of_the_tool_does_not()
    {
        _desk.Run(Check).Exits(0);

        Assert.NotNull(new ModelCache(_desk.CacheFolder, ModelCache.ToolIdentity).Find(InputFile.Read("m.fpde")));
        Assert.Null(new ModelCache(_desk.CacheFolder, "another build").Find(InputFile.Read("m.fpde")));
    }

    [Fact]
    public void An_edit_that_keeps_the_size_and_the_date_is_seen()
    {
        _desk.Run(Check).Exits(0);
        var date = File.GetLastWriteTimeUtc("m.fpde");
        _desk.Write("m.fpde", Text.Replace("k = 1", "k = 2"));
        File.SetLastWriteTimeUtc("m.fpde", date);

        Assert.Equal(2, _desk.Run(Check).Json.Number("parameters", "k"));
    }

    [Fact]
    public void A_copy_under_another_name_is_another_model()
    {
        _desk.Run(Check).Exits(0);
        _desk.Write("twin.fpde", Text);

        Assert.Equal("Twin", _desk.Run("check twin.fpde --json").Json.GetProperty("model").GetString());
    }

    [Fact]
    public void A_changed_or_missing_outline_is_seen()
    {
        _desk.Run(Check).Exits(0);

        _desk.Write("rim.csv", Rim(1));
        Assert.Contains("outside", _desk.Run(Check).Exits(1).Error);
        File.Delete("rim.csv");
        Assert.Contains("rim.csv", _desk.Run(Check).Exits(1).Error);
    }

    [Fact]
    public void Warnings_are_given_again_on_a_hit()
    {
        var file = InputFile.Read("m.fpde");
        var cache = new ModelCache(_desk.CacheFolder, ModelCache.ToolIdentity);
        _desk.Run(Check).Exits(0);
        cache.Keep(file, cache.Find(file)! with { Warnings = [new ModelDiagnostic("FPDE0199", false, "Kept.", new SourceSpan(1, 7, 1))] });

        Assert.StartsWith("m.fpde(1,7): warning FPDE0199: Kept.", _desk.Run(Check).Exits(0).Error);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void A_damaged_entry_is_replaced(double kept)
    {
        _desk.Run(Check).Exits(0);
        byte[] bytes = File.ReadAllBytes(Assert.Single(Entries));
        bytes[100] ^= 1;
        File.WriteAllBytes(Entries[0], bytes[..(int)(kept * bytes.Length)]);

        _desk.Run(Check).Exits(0);

        Assert.NotNull(CacheEntry.Read(File.ReadAllBytes(Assert.Single(Entries))));
    }

    [Fact]
    public void A_cache_that_cannot_be_written_costs_nothing() =>
        Assert.Empty(Desk.Run(Check, new ModelCache(Path.Combine("rim.csv", "cache"), "")).Exits(0).Error);

    [Fact]
    public void Runs_can_fill_the_cache_at_once()
    {
        var runs = Enumerable.Range(0, 6).AsParallel().WithDegreeOfParallelism(6).Select(_ => _desk.Run(Check)).ToArray();

        Assert.All(runs, run => run.Exits(0));
        Assert.Single(Entries);
    }

    [Fact]
    public void The_entries_used_longest_ago_make_room()
    {
        var cache = new ModelCache(_desk.CacheFolder, "", capacity: 2500);
        InputFile[] models = [new("a", ""), new("b", ""), new("c", "")];
        var entry = new CacheEntry(new byte[1000], [], []);
        cache.Keep(models[0], entry);
        cache.Keep(models[1], entry);
        Array.ForEach(Entries, path => File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(-1)));
        cache.Find(models[0]);

        cache.Keep(models[2], entry);

        Assert.Equal([true, false, true], models.Select(model => cache.Find(model) is not null));
    }

    private static string Rim(int width) => $"x,y\n0,0\n{width},0\n{width},1\n0,1\n";
}
