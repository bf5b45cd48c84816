using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding;

/// <summary>Gives each piece its condition: by its own name, else by its loop's name, else the one with no <c>on</c>.</summary>
internal sealed class BoundaryResolver(IReadOnlyList<EqualitySyntax> statements, DiagnosticBag diagnostics)
{
    private readonly Dictionary<string, int> _named = [];
    private int? _default;

    public IReadOnlyList<BoundShape> Resolve(IReadOnlyList<BoundShape> shapes)
    {
        var known = new HashSet<string>(shapes.SelectMany(shape => shape.Pieces.SelectMany(piece => piece.Names).Append(shape.Name)).OfType<string>());
        var accepted = statements.SelectMany((statement, index) => Accept(statement, index, known)).ToList();
        if (accepted.Contains(false))
            throw new AlreadyReportedException();

        ReportBare(shapes);
        return [.. shapes.Select(shape => shape with { Pieces = [.. shape.Pieces.Select(piece => piece with { Condition = ConditionOf(piece, shape) ?? 0 })] })];
    }

    private IEnumerable<bool> Accept(EqualitySyntax statement, int index, HashSet<string> known)
    {
        if (statement.Parts.Count == 0)
        {
            if (_default is { } earlier)
            {
                string message = $"Line {LineOf(earlier)} already gives the condition for all the parts not named. Name the parts for this one, as in `boundary on outer: ...`.";
                diagnostics.Error(Codes.BoundaryNamedTwice, statement.Span, message);
            }

            yield return _default is null;
            _default ??= index;
        }

        foreach (var part in statement.Parts)
        {
            bool isNew = !_named.TryGetValue(part.Name, out int earlier);
            if (!known.Contains(part.Name))
                diagnostics.Error(Codes.UnknownBoundary, part.Span, $"No boundary is named {Quote(part.Name)}.{Spelling.Suggestion(part.Name, known) ?? $" The names are {List(known)}."}");
            else if (!isNew)
                diagnostics.Error(Codes.BoundaryNamedTwice, part.Span, $"{Quote(part.Name)} already has a condition, on line {LineOf(earlier)}.");
            else
                _named[part.Name] = index;
            yield return isNew && known.Contains(part.Name);
        }
    }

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
        var bare = shapes.SelectMany(shape => shape.Pieces.Where(piece => ConditionOf(piece, shape) is null).Select(piece => (shape, piece))).ToList();
        if (bare.Count == 0)
            return;

        // A piece with no name is known by its loop's, which is what a condition for it would name.
        var labels = bare.Select(part => part.piece.Names is [var own, ..] ? own : part.shape.Name).Distinct().ToList();
        var names = labels.OfType<string>().ToList();
        bool isPartOfLoop = bare.Any(part => part.piece.Names.Count == 0 && part.shape.Pieces.Any(piece => ConditionOf(piece, part.shape) is not null));
        string what = names.Count == 0 ? "a hole that has no name"
            : (isPartOfLoop ? "all of " : "") + List(names) + (labels.Contains(null) ? ", nor a hole that has no name" : "");
        string fix = labels.Contains(null) ? "Add" : $"Add `boundary on {Printable(names[0])}: ...`, or";
        diagnostics.Error(Codes.BareBoundary, bare[0].shape.Span, $"No boundary condition covers {what}. {fix} a `boundary` statement with no `on` for all the rest.");
    }
}
