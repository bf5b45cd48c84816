namespace FracBem.EndToEnd.Tests;

/// <summary>What shows only when the tool is a process of its own.</summary>
public sealed class ProcessTests : IDisposable
{
    private const string LongSweep = "fracbem sweep Decay.fpde --vary k=0.1:1:1000000";

    private readonly Desk _desk = new();

    public ProcessTests()
    {
        _desk.Take(DecayCurve.ModelPath);
        _desk.Run("check Decay.fpde").Exits(0);
    }

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void A_sweep_stops_quietly_when_its_reader_goes()
    {
        var run = _desk.Shell($"{LongSweep} | head -n 2").Exits(141);

        Assert.StartsWith("k,x,y,t,u\n0.1,0.5,0.5,0.5,", run.Output);
        Assert.Empty(run.Error);
    }

    [Fact]
    public void An_interrupted_sweep_leaves_the_old_file_and_no_draft()
    {
        _desk.Write("rows.csv", "old");

        // Without job control, bash would start the sweep with Ctrl-C ignored.
        var run = _desk.Shell(
            $"set -m; {LongSweep} --out rows.csv & until grep -qs 0.5 .rows.csv.*; do sleep 0.1; done; kill -INT $!; wait $!");

        Assert.Contains("Interrupted", run.Exits(130).Error);
        Assert.Equal("old", File.ReadAllText("rows.csv"));
        Assert.Empty(Directory.GetFiles(".", "*.tmp"));
    }

    [Fact]
    public void A_cached_run_needs_neither_the_compilers_nor_the_plotting_library()
    {
        string[] unneeded = ["Microsoft.CodeAnalysis", "Sprache", "OxyPlot"];
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => !unneeded.Any(file.Contains)))
            File.Copy(file, Path.GetFileName(file));
        File.Delete("fracbem.deps.json");

        // The second run plays the list of methods that the first recorded.
        _desk.Shell("./fracbem run Decay.fpde && ./fracbem run Decay.fpde --out u.csv").Exits(0);
    }

    [Fact]
    public void A_native_build_with_no_linker_says_what_to_install()
    {
        var run = _desk.Shell($"PATH= '{Path.Combine(AppContext.BaseDirectory, "fracbem")}' build Decay.fpde");

        Assert.Contains("needs a native linker", run.Exits(70).Error);
    }

    [Fact]
    public void The_examples_compiled_at_build_time_solve()
    {
        var json = _desk.Shell("examples example1a --json --set alpha=0.75").Exits(0).Json;

        Assert.InRange(json.Number("errors", "u", "linf"), 0, 1e-6);
    }
}
