using FracBem.Dsl.Diagnostics;

namespace FracBem.Dsl;

/// <summary>What compiling one model gives.</summary>
/// <param name="ClassName">The class's name, without its namespace.</param>
/// <param name="Source">The C# text; null if any diagnostic is an error.</param>
/// <param name="Diagnostics">Errors and warnings, in the order of the text.</param>
/// <param name="OutlineFiles">The path of every outline file asked for, found or not.</param>
internal sealed record CompiledModel(
    string ClassName, string? Source, IReadOnlyList<Diagnostic> Diagnostics, IReadOnlyList<string> OutlineFiles);
