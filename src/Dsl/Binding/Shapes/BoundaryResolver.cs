using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Parsing;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;
using FracBem.Shared.Suggestions;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Shapes;

/// <summary>Gives each piece its condition: by its own name, else by its loop's name, else the one with no <c>on</c>.</summary>
internal sealed class BoundaryResolver(IReadOnlyList<EqualitySyntax> statements, DiagnosticBag diagnostics)
{
    private readonly Dictionary<string, int> _named = [];
    private int? _default;
    private bool _failed;

    public IReadOnlyList<BoundShape> Resolve(IReadOnlyList<BoundShape> shapes)
    {
        var names = shapes.SelectMany(shape => shape.Pieces.SelectMany(piece => piece.Names).Append(shape.Name));
        var known = new HashSet<string>(names.OfType<string>());
        for (int index = 0; index < statements.Count; index++)
        {
            if (statements[index].Parts.Count == 0)
                AcceptDefault(index);
            foreach (var part in statements[index].Parts)
                Accept(part, index, known);
        }

        // A misnamed part is probably the one that is left bare.
        if (_failed)
            throw new AlreadyReportedException();
        ReportBare(shapes);
        return [.. shapes.Select(WithConditions)];
    }

    private BoundShape WithConditions(BoundShape shape) =>
        shape with { Pieces = [.. shape.Pieces.Select(piece => piece with { Condition = ConditionOf(piece, shape) ?? 0 })] };

    private void AcceptDefault(int index)
    {
        if (_default is { } earlier)
        {
            string message = $"Line {LineOf(earlier)} already gives the condition for all the parts not named. "
                + "Name the parts for this one, as in `boundary on outer: ...`.";
            Report(Codes.BoundaryNamedTwice, statements[index].Span, message);
        }

        _default ??= index;
    }

    private void Accept(NameSyntax part, int index, HashSet<string> known)
    {
        if (!known.Contains(part.Name))
        {
            string advice = Spelling.Suggestion(Spelling.ClosestName(part.Name, known)) ?? $" The names are {List(known)}.";
            Report(Codes.UnknownBoundary, part.Span, $"No boundary is named {Quote(part.Name)}.{advice}");
        }
        else if (_named.TryGetValue(part.Name, out int earlier))
        {
            Report(Codes.BoundaryNamedTwice, part.Span, $"{Quote(part.Name)} already has a condition, on line {LineOf(earlier)}.");
        }
        else
        {
            _named[part.Name] = index;
        }
    }

    private void Report(string code, TextSpan span, string message)
    {
        _failed = true;
        diagnostics.Error(code, span, message);
    }

    private static string Spelt(string name) =>
        name.Length <= CompilerLimits.NameLength && Lexer.Read(name) is [{ Kind: TokenKind.Name }]
            ? Printable(name)
            : $"\"{Printable(name)}\"";

    private int LineOf(int statement) => diagnostics.LineOf(statements[statement].Span);

    private int? ConditionOf(BoundPiece piece, BoundShape shape)
    {
        var names = piece.Names.Where(_named.ContainsKey).ToList();
        if (names.Select(name => _named[name]).Distinct().Count() > 1)
        {
            string message = $"{List(names)} share sides, and each is given a condition.";
            throw new ModelErrorException(Codes.BoundaryNamedTwice, message, statements[names.Max(name => _named[name])].Span);
        }

        return names.Count > 0 ? _named[names[0]] : shape.Name is { } loop && _named.TryGetValue(loop, out int index) ? index : _default;
    }

    private void ReportBare(IReadOnlyList<BoundShape> shapes)
    {
        var bare = shapes
            .Select(shape => (Shape: shape, Pieces: shape.Pieces.Where(piece => ConditionOf(piece, shape) is null).ToList()))
            .Where(loop => loop.Pieces.Count > 0)
            .ToList();
        if (bare.Count == 0)
            return;

        // A piece with no name is known by its loop's, which is what a condition for it would name.
        var labels =
            bare.SelectMany(loop => loop.Pieces.Select(piece => piece.Names is [var own, ..] ? own : loop.Shape.Name)).Distinct().ToList();
        var names = labels.OfType<string>().ToList();
        bool isPartOfLoop =
            bare.Any(loop => loop.Pieces.Count < loop.Shape.Pieces.Count && loop.Pieces.Any(piece => piece.Names.Count == 0));
        string what = names.Count == 0 ? "a hole that has no name"
            : (isPartOfLoop ? "all of " : "") + List(names) + (labels.Contains(null) ? ", nor a hole that has no name" : "");
        string fix = labels.Contains(null) ? "Add" : $"Add `boundary on {Spelt(names[0])}: ...`, or";
        diagnostics.Error(
            Codes.BareBoundary,
            bare[0].Shape.Span,
            $"No boundary condition covers {what}. {fix} a `boundary` statement with no `on` for all the rest.");
    }
}
