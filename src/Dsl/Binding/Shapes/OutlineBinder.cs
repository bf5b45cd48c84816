using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Outlines;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Shapes;

/// <summary>Reads the file of an <c>outline</c>. Its coordinates become part of the model.</summary>
internal sealed class OutlineBinder(ExpressionBinder binder, TextFileReader read)
{
    private long _characters;

    public IReadOnlyList<IReadOnlyList<BoundPiece>> Bind(CallSyntax call, bool mayHaveHoles)
    {
        var argument = call.Expect("\"file\"", 1)[0];
        if (binder.Declarations.Resolve(argument) is not StringSyntax { Value: var name })
        {
            throw new ModelErrorException(
                Codes.WrongKind, "The file's name goes in quotation marks, as in `outline(\"lake.geojson\")`.", argument.Span);
        }

        try
        {
            string text = read(Locate(name));
            _characters += text.Length;
            if (_characters > CompilerLimits.FileBytes)
                throw new LimitException("The outline files have too many characters", CompilerLimits.FileBytes);

            var loops = OutlineReader.Read(name, text);
            if (loops.Count > 1 && !mayHaveHoles)
                throw new OutlineException("it has holes of its own, and a hole cannot");
            return [.. loops.Select(loop => (IReadOnlyList<BoundPiece>)[.. loop.Select(ToPiece)])];
        }
        catch (IOException failure)
        {
            throw new ModelErrorException(
                Codes.UnreadableFile, $"Cannot read {Quote(name)}: {Printable(failure.Message).TrimEnd('.')}.", argument.Span);
        }
        catch (OutlineException failure)
        {
            throw new ModelErrorException(
                Codes.BadOutline, $"{Quote(name)} does not give an outline: {Printable(failure.Message)}.", argument.Span);
        }
    }

    // Either slash parts folders, so that a model written on Windows works elsewhere.
    private string Locate(string name) => name.Length == 0 || name.IndexOfAny(Path.GetInvalidPathChars()) >= 0
        ? throw new IOException("that is not a file name")
        : Path.Combine(Path.GetDirectoryName(binder.Diagnostics.File.Path) ?? "", name.Replace('\\', '/'));

    private BoundPolyline ToPiece(NamedPolyline polyline) => new([.. polyline.Vertices.Select(ToPoint)]) { Names = polyline.Names };

    private Pair ToPoint(Vertex vertex) => new(binder.Algebra.Number(vertex.X), binder.Algebra.Number(vertex.Y));
}
