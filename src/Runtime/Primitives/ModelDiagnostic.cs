namespace FracBem;

/// <summary>A stretch of one line of a model. Lines and columns count from 1.</summary>
public readonly record struct SourceSpan(int Line, int Column, int Length);

/// <summary>A fault or a warning about a model, with its stable code, such as FPDE0301.</summary>
public sealed record ModelDiagnostic(string Code, bool IsError, string Message, SourceSpan Span);

/// <summary>The model or its data is wrong.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(params IReadOnlyList<ModelDiagnostic> diagnostics)
        : base(string.Join('\n', diagnostics.Where(d => d.IsError).Select(d => $"Line {d.Span.Line}: {d.Code}: {d.Message}"))) =>
        Diagnostics = diagnostics;

    /// <summary>Every fault found, and any warnings.</summary>
    public IReadOnlyList<ModelDiagnostic> Diagnostics { get; }
}
