namespace FracBem.Dsl.Diagnostics;

/// <summary>A fault or a warning, on one line of a model. Lines and columns count from 1, in UTF-16 units.</summary>
internal sealed record Diagnostic(string Code, bool IsError, string Message, int Line, int Column, int Length)
{
    /// <summary>Its offset in the text.</summary>
    public int Start { get; init; }
}
