using FracBem.Hosting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FracBem.Cli.Loading;

/// <summary>Compiles emitted C# in memory. Nothing else names Roslyn, so a cached run never loads it.</summary>
internal static class AssemblyCompiler
{
    private static readonly Lazy<MetadataReference[]> References = new(() =>
    {
        string core = typeof(object).Assembly.Location;
        string facade = Path.Join(Path.GetDirectoryName(core), "System.Runtime.dll");
        string[] paths = [core, facade, typeof(Model).Assembly.Location, typeof(ModelProgram).Assembly.Location];
        return [.. paths.Select(path => MetadataReference.CreateFromFile(path))];
    });

    public static byte[] Compile(string source, CancellationToken cancellation)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, warningLevel: 0);
        var tree = CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(documentationMode: DocumentationMode.None),
            cancellationToken: cancellation);
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create("FracBem.CompiledModel", [tree], References.Value, options)
            .Emit(image, cancellationToken: cancellation);
        return result.Success
            ? image.ToArray()
            : throw new InvalidOperationException(
                $"The generated C# does not compile: {result.Diagnostics.First(d => d.Severity == DiagnosticSeverity.Error)}.");
    }
}
