using FracBem.Dsl.Text;

namespace FracBem.Dsl.Diagnostics;

/// <summary>Gathers the diagnostics of one compilation.</summary>
internal sealed class DiagnosticBag(SourceFile file)
{
    private readonly List<Diagnostic> _items = [];

    public bool HasErrors { get; private set; }

    public SourceFile File => file;

    public void Error(string code, TextSpan span, string message)
    {
        HasErrors = true;
        Add(code, isError: true, span, message);
        if (_items.Count >= CompilerLimits.Diagnostics)
            throw new LimitException("There are too many mistakes to list them all", CompilerLimits.Diagnostics) { Span = span };
    }

    public void Warning(string code, TextSpan span, string message)
    {
        if (_items.Count < CompilerLimits.Diagnostics / 2)
            Add(code, isError: false, span, message);
    }

    /// <summary>Records the error that ends the compilation.</summary>
    public void Fatal(string code, TextSpan span, string message) => Add(code, isError: true, span, message);

    /// <summary>Runs one step. If it fails, its mistake is reported and the result is null.</summary>
    public T? Attempt<T>(TextSpan span, Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (ModelErrorException error)
        {
            Error(error.Code, error.Span ?? span, error.Message);
            return null;
        }
        catch (AlreadyReportedException)
        {
            return null;
        }
        catch (LimitException limit) when (Locate(limit, span))
        {
            throw;
        }
    }

    public int LineOf(TextSpan span) => file.Locate(span).Line;

    public IReadOnlyList<Diagnostic> InTextOrder() => [.. _items.OrderBy(item => item.Line).ThenBy(item => item.Column)];

    // A filter that never catches: rethrowing at each of thousands of levels would take quadratic time.
    private static bool Locate(LimitException limit, TextSpan span)
    {
        limit.Span ??= span;
        return false;
    }

    // A let is bound once for each kind of place that uses it, and may fail alike in each.
    private void Add(string code, bool isError, TextSpan span, string message)
    {
        var (line, column, length) = file.Locate(span);
        var diagnostic = new Diagnostic(code, isError, message, line, column, length) { Start = span.Start };
        if (!_items.Contains(diagnostic))
            _items.Add(diagnostic);
    }
}
