namespace FracBem.Diagnostics;

/// <summary>The diagnostics of one check. A statement gets one error of each code, however many samples show it.</summary>
internal sealed class Findings
{
    private readonly List<ModelDiagnostic> _all = [];

    public IReadOnlyList<ModelDiagnostic> All => _all;

    public bool HasErrors => _all.Exists(diagnostic => diagnostic.IsError);

    public static Findings Of(Action<Findings> check)
    {
        var found = new Findings();
        check(found);
        return found;
    }

    public bool HasErrorAt(SourceSpan span) => _all.Exists(diagnostic => diagnostic.IsError && diagnostic.Span == span);

    public void Error(string code, SourceSpan span, string message) => Add(new ModelDiagnostic(code, true, message, span));

    public void Warn(string code, SourceSpan span, string message) => Add(new ModelDiagnostic(code, false, message, span));

    public void AddAll(IReadOnlyList<ModelDiagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
            Add(diagnostic);
    }

    private void Add(ModelDiagnostic diagnostic)
    {
        if (!_all.Exists(other => other.Code == diagnostic.Code && other.Span == diagnostic.Span))
            _all.Add(diagnostic);
    }
}
