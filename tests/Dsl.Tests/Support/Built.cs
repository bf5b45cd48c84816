using System.Reflection;
using FracBem.Hosting;
using FracBem.Modeling;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FracBem.Dsl.Tests.Support;

/// <summary>Compiles emitted C# as strictly as a user's project could, and loads it.</summary>
internal static class Built
{
    private static readonly CSharpParseOptions Parsing = new(documentationMode: DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. new[] { typeof(object), typeof(Model), typeof(ModelProgram) }
            .Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
        MetadataReference.CreateFromFile(System.Reflection.Assembly.Load("System.Runtime").Location),
    ];

    public static CSharpCompilation Compilation(params IEnumerable<string> sources) => CSharpCompilation.Create(
        "Models",
        sources.Select((source, i) => CSharpSyntaxTree.ParseText(source, Parsing, $"{i}.cs")),
        References,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999));

    public static Assembly Assembly(params IEnumerable<string> sources)
    {
        using var image = new MemoryStream();
        var result = Compilation(sources).Emit(image);
        Assert.Empty(
            result.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
                .Select(diagnostic => diagnostic.ToString()));
        return System.Reflection.Assembly.Load(image.ToArray());
    }

    public static Model Model(string statements, string? outline = null) =>
        (Model)Activator.CreateInstance(Assembly(Models.Source(Models.With(statements), outline)).GetExportedTypes().Single())!;

    public static Problem Problem(string statements, string? outline = null) => Model(statements, outline).ToProblem();

    /// <summary>Many formulas in one compilation, as the data of the conditions of a model's holes.</summary>
    public static Model Formulas(string declarations, IEnumerable<string> formulas) => Model(string.Join(
        '\n',
        [
            declarations,
            .. formulas.Select((formula, i) => $"hole disk((0, 0), 1) as h{i}\nboundary on h{i}: u = {formula}"),
            "boundary u = 0",
        ]));
}
