using System.Globalization;

namespace FracBem.Hosting.Formatting;

/// <summary>A diagnostic as compilers print it, with its source line and a caret.</summary>
internal static class DiagnosticText
{
    private const int Width = 110, Lead = 40;

    public static string Format(ModelDiagnostic diagnostic, string path, string text)
    {
        int line = Math.Max(1, diagnostic.Span.Line), column = Math.Max(1, diagnostic.Span.Column);
        string severity = diagnostic.IsError ? "error" : "warning";
        string head = $"{path}({line},{column}): {severity} {diagnostic.Code}: {Printable(diagnostic.Message)}";
        if (diagnostic.Span.Line < 1 || LineOf(text, line) is not { } source || string.IsNullOrWhiteSpace(source))
            return head;

        int start = Math.Min(column - 1, source.Length);
        if (source.Length > Width && start > Lead)
            (source, start) = ("..." + source[(start - Lead)..], Lead + 3);
        if (source.Length > Width)
            source = source[..Width] + "...";
        int length = Math.Clamp(diagnostic.Span.Length, 1, Math.Max(1, source.Length - start));
        string number = $"  {line}";
        string indent = new(' ', new StringInfo(source[..start]).LengthInTextElements);
        return $"{head}\n{number} | {Printable(source)}\n{new string(' ', number.Length)} | {indent}^{new string('~', length - 1)}";
    }

    private static string? LineOf(string text, int line)
    {
        using var reader = new StringReader(text);
        for (int i = 1; i < line && reader.Peek() >= 0; i++)
            reader.ReadLine();
        return reader.ReadLine();
    }

    // Tabs would shift the caret, and other control characters would command the terminal.
    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
