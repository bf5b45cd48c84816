using System.Diagnostics.CodeAnalysis;
using System.Text;
using FracBem.Dsl.Tests.Outlines;
using FracBem.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace FracBem.Dsl.Tests.Generator;

public class GeneratorTests
{
    private static readonly ProjectFile Heat = new("/app/heat.fpde", Models.With("param alpha = 0.5"));
    private static readonly ProjectFile Lake = new("/app/models/lake.fpde", Models.With("domain outline(\"../maps/lake.wkt\")"));
    private static readonly ProjectFile Shore = new("/app/maps/lake.wkt", Samples.Wkt);
    private static readonly ProjectFile Readings = new("/app/readings.csv", "x,y,t,u");

    [Fact]
    public void Each_model_becomes_a_class_in_the_root_namespace()
    {
        var user =
            Built.Compilation("class User { double Use() => new My.App.Heat { Alpha = 1 }.Solve().U(0, 0, 0) + My.App.Lake.Run([]); }");
        Driver(Heat, Lake, Shore)
            .WithUpdatedParseOptions(user.SyntaxTrees[0].Options)
            .RunGeneratorsAndUpdateCompilation(user, out var whole, out var diagnostics);
        Assert.Empty(diagnostics);
        Assert.DoesNotContain(whole.GetDiagnostics(), diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
    }

    [Fact]
    public void A_mistake_is_a_build_error_at_its_place_in_the_model()
    {
        var result = Run(Driver(Heat, new("/app/bad.fpde", Models.With("# {0}\r\ninitial u = oops")))).GetRunResult();
        var error = Assert.Single(result.Diagnostics);
        Assert.StartsWith("/app/bad.fpde(2,13): error FPDE0101: `oops` is not defined.", error.ToString(), StringComparison.Ordinal);
        Assert.Equal(new TextSpan(19, 4), error.Location.SourceSpan);
        Assert.Equal("Heat.g.cs", Assert.Single(result.Results[0].GeneratedSources).HintName);
    }

    [Fact]
    public void An_edit_recompiles_only_the_models_that_it_touches()
    {
        var driver = Run(Driver(Heat, Lake, Shore, Readings));
        Assert.Empty(Recompiled(driver.RunGenerators(Built.Compilation("class Edited;"))));
        Assert.Empty(Recompiled(Run(driver.ReplaceAdditionalText(Readings, new ProjectFile(Readings.Path, "changed")))));
        Assert.Empty(Recompiled(Run(driver.ReplaceAdditionalText(Heat, new ProjectFile(Heat.Path, Heat.Text)))));
        Assert.Equal(["Heat"], Recompiled(Run(driver.ReplaceAdditionalText(Heat, new ProjectFile(Heat.Path, Heat.Text + "probe (0, 0)")))));

        var moved = Run(driver.ReplaceAdditionalText(Shore, new ProjectFile(Shore.Path, "POLYGON ((0 0, 123.25 0, 0 1))")));
        Assert.Equal(["Lake"], Recompiled(moved));
        Assert.Contains(moved.GetRunResult().GeneratedTrees, tree => tree.ToString().Contains("123.25", StringComparison.Ordinal));
        Assert.Single(
            moved.GetRunResult().Results[0].TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs),
            output => output.Reason != IncrementalStepRunReason.Cached);
    }

    [Fact]
    public void Two_models_cannot_have_one_class()
    {
        var result =
            Run(Driver(new("/app/old/heat.fpde", Heat.Text), Heat, new("/app/loud.fpde", "model HEAT\n" + Heat.Text))).GetRunResult();
        Assert.StartsWith(
            "/app/old/heat.fpde(1,1): error FPDE0220", Assert.Single(result.Diagnostics).ToString(), StringComparison.Ordinal);
        Assert.Equal(2, result.GeneratedTrees.Length);
    }

    [Fact]
    public void An_outline_that_the_project_does_not_track_is_an_error() =>
        Assert.Contains(
            "<AdditionalFiles", Assert.Single(Run(Driver(Lake)).GetRunResult().Diagnostics).ToString(), StringComparison.Ordinal);

    [Fact]
    public void A_file_that_the_host_misreads_is_decoded_again()
    {
        string folder = Directory.CreateTempSubdirectory().FullName, path = Path.Join(folder, "legacy.fpde");
        try
        {
            File.WriteAllBytes(path, Encoding.Latin1.GetBytes(Models.With("initial u = 2 × x²")));
            var result = Run(Driver(new ProjectFile(path, File.ReadAllText(path)))).GetRunResult();
            Assert.Contains("2.0 * (x * x)", Assert.Single(result.GeneratedTrees).ToString(), StringComparison.Ordinal);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static CSharpGeneratorDriver Driver(params ProjectFile[] files) => CSharpGeneratorDriver.Create(
        [new ModelGenerator().AsSourceGenerator()],
        files,
        optionsProvider: new Project(),
        driverOptions: new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));

    private static GeneratorDriver Run(GeneratorDriver driver) => driver.RunGenerators(Built.Compilation());

    private static IEnumerable<string> Recompiled(GeneratorDriver driver) =>
        from step in driver.GetRunResult().Results[0].TrackedSteps[ModelGenerator.CompileStep]
        from output in step.Outputs
        where output.Reason != IncrementalStepRunReason.Cached
        select ((ModelOutput)output.Value).ClassName;

    private sealed class ProjectFile(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public string Text => text;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }

    private sealed class Project : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Properties();

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Properties : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
            (value = key == "build_property.RootNamespace" ? "My.App" : null) is not null;
    }
}
