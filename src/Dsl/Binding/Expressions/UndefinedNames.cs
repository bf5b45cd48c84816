using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Syntax;
using FracBem.Shared.Suggestions;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>Explains names that are not defined, each once however often it is used.</summary>
internal sealed class UndefinedNames(Declarations declarations, IReadOnlyList<StatementSyntax> statements)
{
    private static readonly string[] Derivatives = ["u_x", "u_y", "u_t", "u_xx", "u_xy", "u_yy", "u_tt"];

    // What stands under `du` in a quotient is part of the same mistake.
    private static readonly string[] Differentials = ["dt", "dx", "dy", "dn", "dt2", "dx2", "dy2", "dxdy"];

    private readonly HashSet<string> _reported = [];

    private IEnumerable<string> Values => [.. declarations.Names, .. Derivatives, .. Declarations.Symbols.Keys, "pi"];

    public Exception OfValue(NameSyntax syntax)
    {
        string name = syntax.Name;
        string root = DerivativeName.Split(name) is var (of, _) && declarations[of] is null ? of : name;
        if (!_reported.Add(root))
            return new AlreadyReportedException();
        if (name is "du" or "d2u")
        {
            _reported.UnionWith(Differentials);
            return new ModelErrorException(
                Codes.UnknownName, $"`{name}` is not defined. Write derivatives as `u_t`, `u_x`, `u_xx` or `u_n`.", syntax.Span);
        }

        if (name is "u0" or "u_0" or "u₀" && IsUsedAsUnknown(name))
            return new ModelErrorException(Codes.UnknownName, $"`{name}` is not defined. Write `initial u = ...`.", syntax.Span);
        if (root != "U" && IsUsedAsUnknown(root))
        {
            return new ModelErrorException(
                Codes.NotSupported,
                $"{Quote(root)} is used as an unknown, but the unknown must be called `u`. A second unknown is not supported yet.",
                syntax.Span);
        }

        return new ModelErrorException(Codes.UnknownName, $"{Quote(name)} is not defined.{Advice(name)}", syntax.Span);
    }

    public Exception OfFunction(CallSyntax call)
    {
        var callee = call.Callee;
        if (BuiltIns.IsShape(callee.Word) && declarations[callee.Name] is null)
        {
            string advice = BuiltIns.Loops.Contains(callee.Word) ? " To test a point, write `if(inside(shape), yes, no)`." : "";
            return new ModelErrorException(
                Codes.WrongKind, $"`{callee.Word}` is a shape, but a value is needed here.{advice}", callee.Span);
        }

        if (declarations[callee.Name] is BrokenSyntax || !_reported.Add(callee.Name + "("))
            return new AlreadyReportedException();
        if (Values.Contains(callee.Name))
        {
            string advice =
                call.Arguments.Count == 1 && callee.Name != "u" ? $"To multiply, write `{callee.Name} * (...)`; otherwise write" : "Write";
            return new ModelErrorException(
                Codes.MissingOperator, $"{Quote(callee.Name)} is a value, not a function. {advice} it without arguments.", callee.Span);
        }

        return new ModelErrorException(
            Codes.UnknownFunction, $"There is no function {Quote(callee.Name)}.{Suggestion(callee.Word, BuiltIns.Names)}", callee.Span);
    }

    public static string? Suggestion(string word, IEnumerable<string> candidates) =>
        Spelling.Suggestion(BuiltIns.Synonym(word) ?? Spelling.ClosestName(word, candidates));

    private string Advice(string name) =>
        name is "theta" or "θ" ? " It is the angle only inside `polar(...)`; elsewhere write `atan2(y, x)`."
        : name == "s" ? " It is the parameter only inside `curve(...)`; elsewhere define it with `param` or `let`."
        : name is ['Δ', _, ..] && Values.Contains(name.Substring(1)) ? $" For the Laplacian, write `laplace({name.Substring(1)})`."
        : name == "T" ? " Define it with `param` or `let`; the running time is `t`."
        : name == "e" ? " Write `exp(z)` for a power of e."
        : name.Equals("exact", StringComparison.OrdinalIgnoreCase)
            ? " It can only be the whole right side of `initial` or `boundary`; to compute with the solution, name it with `let`."
        : DerivativeName.Split(name) is var (of, along) && declarations[of] is not null
            ? $" Differentiate with `d{along[0]}({of})`."
        : Spelling.Suggestion(Spelling.ClosestName(name, Values))
            ?? (BuiltIns.Exists(name) ? $" Write `{name}(...)` for the function, or define it with `param` or `let`." : null)
            ?? AsProduct(name)
            ?? " Define it with `param` or `let`.";

    private string? AsProduct(string name)
    {
        var known = new HashSet<string>([.. Values, "π"]);
        return Enumerable.Range(1, name.Length - 1)
            .Where(cut => known.Contains(name.Substring(0, cut)) && known.Contains(name.Substring(cut)))
            .Select(cut => $" Did you mean `{name.Substring(0, cut)} * {name.Substring(cut)}`?")
            .FirstOrDefault();
    }

    private bool IsUsedAsUnknown(string name) => statements.OfType<EqualitySyntax>().Any(statement =>
        (statement.Keyword == "initial" && statement.Left is NameSyntax left && left.Name == name)
        || (statement.Keyword == "equation" && statement.Left.DescendantsAndSelf().Concat(statement.Right.DescendantsAndSelf()).Any(part =>
            (part is CaputoSyntax { Operand: NameSyntax operand } && operand.Name == name)
            || (part is CallSyntax { Callee.Word: "laplace" or "grad", Children: [NameSyntax argument] } && argument.Name == name)
            || (part is NameSyntax derivative && DerivativeName.Split(derivative.Name) is var (of, along) && of == name
                && (along.Length > 1 || along == "t")))));
}
