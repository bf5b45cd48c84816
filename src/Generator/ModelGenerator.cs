using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace FracBem.Generator;

/// <summary>Compiles each <c>.fpde</c> file of a project into a class in its root namespace.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    internal const string CompileStep = "Compile";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var rootNamespace = context.AnalyzerConfigOptionsProvider.Select(
            (options, _) => options.GlobalOptions.TryGetValue("build_property.RootNamespace", out string? name) ? name : "");
        var otherFiles = context.AdditionalTextsProvider.Where(file => !IsModel(file)).Collect();

        var compiled = context.AdditionalTextsProvider
            .Where(IsModel)
            .Select(InputFile.Read)
            .Combine(otherFiles.Combine(rootNamespace))
            .Select((pair, cancellation) => ModelInput.Gather(pair.Left, pair.Right.Left, pair.Right.Right, cancellation))
            .Select((input, cancellation) => input.Compile(cancellation))
            .WithTrackingName(CompileStep);

        var claims =
            compiled.Where(model => model.Source is not null).Select((model, _) => new ClassClaim(model.Path, model.ClassName)).Collect();
        var outputs = compiled.Combine(claims).Select((pair, _) => pair.Left.Among(pair.Right));

        context.RegisterSourceOutput(
            outputs.Where(model => model.Source is not null).Select((model, _) => (model.HintName, model.Source)),
            (output, file) => output.AddSource(file.HintName, file.Source!));
        context.RegisterSourceOutput(
            outputs.SelectMany((model, _) => model.Diagnostics.Select(diagnostic => (model.Path, Diagnostic: diagnostic))),
            (output, item) => output.ReportDiagnostic(ToRoslyn(item.Path, item.Diagnostic)));
    }

    private static bool IsModel(AdditionalText file) => file.Path.EndsWith(".fpde", StringComparison.OrdinalIgnoreCase);

    private static Diagnostic ToRoslyn(string path, Dsl.Diagnostics.Diagnostic diagnostic)
    {
        var start = new LinePosition(diagnostic.Line - 1, diagnostic.Column - 1);
        var lines = new LinePositionSpan(start, new LinePosition(start.Line, start.Character + diagnostic.Length));
        var severity = diagnostic.IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        var descriptor =
            new DiagnosticDescriptor(diagnostic.Code, "Fault in a model", "{0}", "FracBem", severity, isEnabledByDefault: true);
        return Diagnostic.Create(
            descriptor, Location.Create(path, new TextSpan(diagnostic.Start, diagnostic.Length), lines), diagnostic.Message);
    }
}
