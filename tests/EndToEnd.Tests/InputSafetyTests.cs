using FracBem.Cli.Loading;

namespace FracBem.EndToEnd.Tests;

public sealed class InputSafetyTests : IDisposable
{
    private const string Outline = "x,y\n0,0\n1,0\n1,1\n0,1\n";

    private readonly Desk _desk = new();

    public InputSafetyTests()
    {
        var lines = File.ReadLines(Repository.PathOf(DecayCurve.ModelPath));
        _desk.Write("site/pond.csv", Outline);
        _desk.Write(
            "site/pond.fpde",
            string.Join('\n', lines.Select(line =>
                line.StartsWith("domain", StringComparison.Ordinal) ? "domain outline('pond.csv') # not \"old.csv\"" : line)));
    }

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("run", "site/pond.csv")]
    [InlineData("run", "link.csv")]
    [InlineData("run", "alias/pond.csv")]
    [InlineData("run", "model.json")]
    [InlineData("run", "series.pvd")]
    [InlineData("converge", "site/../site/pond.csv")]
    [InlineData("sweep --vary k=1,2", "site/pond.csv")]
    [InlineData("fit --free k --data data.csv", "site/pond.csv")]
    [InlineData("fit --free k --data site/data.csv", "alias/data.csv")]
    public void No_output_replaces_an_input(string verb, string output)
    {
        _desk.Write("site/data.csv", "x,y,t,u\n0.5,0.5,1,0.1\n");
        File.CreateSymbolicLink("link.csv", Path.GetFullPath("site/pond.csv"));
        File.CreateSymbolicLink("series_000.vtu", Path.GetFullPath("site/pond.csv"));
        File.CreateSymbolicLink("model.json", Path.GetFullPath("site/pond.fpde"));
        Directory.CreateSymbolicLink("alias", "site");

        string line = $"{verb} site/pond.fpde --out {output}";
        var (compiling, cached) = (_desk.Run(line), _desk.Run(line));
        var executable = ProgramRun.Of(Compiled(), $"{verb} --out {output}".Split(' '));

        Assert.All([compiling, cached, executable], run => Assert.Contains("would overwrite", run.Exits(2).Error));
        Assert.Equal(Outline, File.ReadAllText("site/pond.csv"));
    }

    [Fact]
    public void Other_files_are_replaced()
    {
        _desk.Write("pond.csv", "");
        _desk.Write("old.csv", "");

        _desk.Run("run site/pond.fpde --tolerance 1e-2 --out pond.csv").Exits(0);
        ProgramRun.Of(Compiled(), "--tolerance", "1e-2", "--out", "old.csv").Exits(0);

        Assert.All(["pond.csv", "old.csv"], path => Assert.NotEmpty(File.ReadAllText(path)));
    }

    private Model Compiled()
    {
        Model? model = null;
        ProgramRun.Of(terminal =>
        {
            model = new ModelLoader(terminal, new ModelCache(_desk.CacheFolder, ModelCache.ToolIdentity)).Load("site/pond.fpde").Model;
            return 0;
        });
        return model!;
    }
}
