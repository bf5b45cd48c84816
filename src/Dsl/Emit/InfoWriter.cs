using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Emit;

/// <summary>Writes what a compiled model knows of its source.</summary>
internal static class InfoWriter
{
    // The C# compiler folds a chain of + in quadratic time, so a long text stays in one piece.
    private const int MostSpeltLines = 200;

    public static string Span(this SourceFile file, TextSpan span)
    {
        var (line, column, length) = file.Locate(span);
        return $"new SourceSpan({CSharp.Literal(line)}, {CSharp.Literal(column)}, {CSharp.Literal(length)})";
    }

    public static IEnumerable<string> Write(BoundModel model, SourceFile file)
    {
        var scope = new MethodScope(model);
        var fields = new FieldWriter(scope);
        var influences = ParameterInfluence.Of(model);
        string[] arguments =
        [
            $"{CSharp.Literal(model.Name)},",
            $"{CSharp.Literal(file.FileName)},",
            .. Text(file.Text),
            $"{CSharp.Literal(MathML.Of(model.EquationSyntax))},",
            "[",
            .. model.Parameters.Select(parameter => Parameter(parameter, influences[parameter.Symbol], fields, file)).Indented(),
            "]);",
        ];
        return Lines.Paragraphs(
            ["public static readonly ModelInfo Info = CreateInfo();"],
            Lines.Block(
                "private static ModelInfo CreateInfo()", [.. scope.Constants.Lines, "return new ModelInfo(", .. arguments.Indented()]));
    }

    private static IEnumerable<string> Text(string text)
    {
        string[] lines = text.Split('\n');
        if (lines.Length > MostSpeltLines)
            return [CSharp.Literal(text) + ","];
        var pieces = lines.Select((line, i) => i < lines.Length - 1 ? line + "\n" : line).Where(line => line.Length > 0).ToList();
        return pieces.Select((line, i) => CSharp.Literal(line) + (i < pieces.Count - 1 ? " +" : ","));
    }

    private static string Parameter(BoundParameter parameter, IEnumerable<string> influences, FieldWriter fields, SourceFile file)
    {
        string End(Expr value, bool included) => $"{fields.Constant(value)}, {CSharp.Literal(included)}";
        string range = parameter.Range is { } bounds
            ? $"new ParameterRange({End(bounds.Lower, bounds.IncludesLower)}, {End(bounds.Upper, bounds.IncludesUpper)})"
            : "ParameterRange.Unbounded";
        string influence = string.Join(" | ", influences.DefaultIfEmpty("None").Select(flag => "Influence." + flag));
        return $"new ParameterInfo({CSharp.Literal(parameter.Name)}, {fields.Constant(parameter.Default)}, {range}, {influence}, "
            + $"{file.Span(parameter.Span)}),";
    }
}
