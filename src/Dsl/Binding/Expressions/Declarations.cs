using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Parsing;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using FracBem.Shared.Decoding;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>The names that the language fixes, and those that a model declares.</summary>
internal sealed class Declarations
{
    public static readonly IReadOnlyDictionary<string, Uses> Symbols = new Dictionary<string, Uses>
    {
        ["x"] = Uses.X,
        ["y"] = Uses.Y,
        ["t"] = Uses.T,
        ["n_x"] = Uses.NormalX,
        ["n_y"] = Uses.NormalY,
        ["u"] = Uses.U,
        ["u_n"] = Uses.Un,
    };

    private readonly Dictionary<string, StatementSyntax> _statements = [];

    public Declarations(IEnumerable<StatementSyntax> statements, DiagnosticBag diagnostics)
    {
        foreach (var statement in statements)
        {
            if (NameOf(statement) is not { } name)
                continue;

            bool isBroken = statement is BrokenSyntax;
            if (IsReserved(name.Name))
            {
                if (!isBroken)
                {
                    diagnostics.Error(
                        Codes.ReservedName, name.Span, $"{Quote(name.Name)} is reserved by the language. Choose another name.");
                }

                _statements[name.Name] = new BrokenSyntax(name);
            }
            else if (this[name.Name] is not { } earlier)
            {
                _statements[Typography.Unify(name.Name)] = statement;
            }
            else if (!isBroken && earlier is not BrokenSyntax)
            {
                diagnostics.Error(
                    Codes.DeclaredTwice, name.Span, $"{Quote(name.Name)} is already defined on line {diagnostics.LineOf(earlier.Span)}.");
            }
        }
    }

    public IEnumerable<string> Names => _statements.Keys;

    public IEnumerable<StatementSyntax> Statements => _statements.Values;

    public StatementSyntax? this[string name] => _statements.TryGetValue(Typography.Unify(name), out var statement) ? statement : null;

    public static NameSyntax? NameOf(StatementSyntax statement) => statement switch
    {
        ParamSyntax param => param.Name,
        LetSyntax let => let.Name,
        NamingSyntax { Keyword: "manufacture" } source => source.Name,
        BrokenSyntax broken => broken.Declares,
        _ => null,
    };

    /// <summary>What an expression stands for once brackets and lets are looked through.</summary>
    public ExpressionSyntax Resolve(ExpressionSyntax syntax)
    {
        // A circular let stops the search where it is, and is reported when it is bound.
        for (int steps = 0; steps < 2 * CompilerLimits.Brackets; steps++)
        {
            if (syntax is BracketSyntax { Children: [var inner] })
                syntax = inner;
            else if (syntax is NameSyntax name && this[name.Name] is LetSyntax let)
                syntax = let.Value;
            else
                break;
        }

        return syntax;
    }

    private static bool IsReserved(string name) =>
        Symbols.ContainsKey(name) || name == "pi" || DerivativeName.Split(name) is ("u", _)
        || Keywords.Statements.Contains(name) || Keywords.Connectives.Contains(name);
}
