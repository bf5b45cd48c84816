using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Syntax;

namespace FracBem.Dsl.Binding;

/// <summary>Finds a model's statements by keyword, and knows which of them a syntax error may have hidden.</summary>
internal sealed class StatementList(IReadOnlyList<StatementSyntax> statements, DiagnosticBag diagnostics)
{
    private readonly ILookup<string, StatementSyntax> _byKeyword = statements.ToLookup(statement => statement.Keyword);
    private readonly HashSet<string> _claimed = [];

    public IReadOnlyList<T> All<T>(string keyword) => [.. _byKeyword[keyword].OfType<T>()];

    /// <summary>A statement that may be given once; repeats are reported.</summary>
    public T? Single<T>(string keyword)
        where T : StatementSyntax
    {
        var found = All<T>(keyword);
        foreach (var repeat in found.Skip(1))
        {
            string advice = keyword == "domain" ? " Cut regions out of it with `hole`." : "";
            diagnostics.Error(
                Codes.RepeatedStatement,
                repeat.Span,
                $"A model has one `{keyword}` statement, and it is on line {diagnostics.LineOf(found[0].Span)}.{advice}");
        }

        return found.Count > 0 ? found[0] : null;
    }

    public bool MayHide(string keyword) => _byKeyword.Contains("") || _byKeyword[keyword].Any(statement => statement is BrokenSyntax);

    /// <summary>True if the statement is certainly absent, and only the first time that it is asked for.</summary>
    public bool ClaimMissing(string keyword) => !_byKeyword.Contains(keyword) && !MayHide(keyword) && _claimed.Add(keyword);
}
