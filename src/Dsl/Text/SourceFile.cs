namespace FracBem.Dsl.Text;

/// <summary>A model's text, and where its lines start.</summary>
internal sealed class SourceFile
{
    private readonly List<int> _lineStarts = [0];

    public SourceFile(string path, string text)
    {
        Path = path;
        Text = text.TrimStart('\uFEFF');
        for (int i = 0; i < Text.Length; i++)
        {
            if (Text[i] == '\n' || (Text[i] == '\r' && (i + 1 == Text.Length || Text[i + 1] != '\n')))
                _lineStarts.Add(i + 1);
        }
    }

    public string Path { get; }

    public string Text { get; }

    public string FileName => Path.Substring(Path.LastIndexOfAny(['/', '\\']) + 1);

    public string this[TextSpan span] => Text.Substring(span.Start, span.End - span.Start);

    /// <summary>The part of a span that lies on its first line.</summary>
    public (int Line, int Column, int Length) Locate(TextSpan span)
    {
        int found = _lineStarts.BinarySearch(span.Start);
        int line = found >= 0 ? found : ~found - 1;
        int lineEnd = Text.IndexOfAny(['\r', '\n'], span.Start, span.End - span.Start);
        return (line + 1, span.Start - _lineStarts[line] + 1, (lineEnd < 0 ? span.End : lineEnd) - span.Start);
    }
}
