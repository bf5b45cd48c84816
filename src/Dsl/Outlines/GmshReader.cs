using System.Globalization;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Outlines;

/// <summary>Reads a Gmsh text file of version 2.2 or 4.1. Counts in the file are never trusted to size anything.</summary>
internal sealed class GmshReader
{
    private readonly Mesh _mesh = new();
    private readonly Dictionary<long, string> _physicalNames = [];
    private readonly Dictionary<long, long[]> _curveGroups = [];
    private readonly StringReader _text;
    private string _line = "";
    private string[] _fields = [];
    private int _lineNumber;
    private bool? _isVersion4;

    private GmshReader(StringReader text) => _text = text;

    public static Mesh Read(string text)
    {
        using var lines = new StringReader(text);
        var reader = new GmshReader(lines);
        while (reader.TryNext())
            reader.ReadSection(reader._fields[0]);
        return reader._isVersion4 is null ? throw NotGmsh() : reader._mesh;
    }

    private static OutlineException NotGmsh() => new("it does not start with `$MeshFormat`, as a Gmsh file does");

    private void ReadSection(string name)
    {
        Action? read = (name, _isVersion4) switch
        {
            ("$MeshFormat", _) => ReadFormat,
            ("$Nodes" or "$Elements", null) => throw NotGmsh(),
            ("$PhysicalNames", _) => () => Repeat(First(), ReadName),
            ("$Entities", true) => ReadEntities,
            ("$Nodes", true) => () => Repeat(First(), ReadNodeBlock),
            ("$Nodes", false) => () => Repeat(First(), () => AddNode(Integer(0), firstCoordinate: 1)),
            ("$Elements", true) => () => Repeat(First(), ReadElementBlock),
            ("$Elements", false) => () => Repeat(First(), ReadElement),
            _ => null,
        };
        if (read is null)
            return;

        read();
        Next();
        if (_fields[0] != "$End" + name.Substring(1))
            throw Fault($"should end the section {name}");
    }

    private void ReadFormat()
    {
        Next();
        double version = Real(0);
        if (version is not (4.1 or (>= 2 and < 3)) || Integer(1) != 0)
        {
            throw new OutlineException(
                $"it is a {(Integer(1) == 0 ? "" : "binary ")}Gmsh file of version {Phrases.Number(version)}. "
                    + "Save it as ASCII, version 4.1 or 2.2");
        }

        _isVersion4 = version > 4;
    }

    private void ReadName()
    {
        int open = _line.IndexOf('"'), close = _line.LastIndexOf('"');
        if (close <= open)
            throw Fault("has no name in quotation marks");
        if (Integer(0) == 1)
            _physicalNames[Integer(1)] = _line.Substring(open + 1, close - open - 1);
    }

    private void ReadEntities()
    {
        const int GroupCount = 7;
        Next();
        long points = Integer(0), curves = Integer(1), others = Integer(2) + Integer(3);
        Repeat(points, () => { });
        Repeat(curves, () => _curveGroups[Integer(0)] = Integers(GroupCount + 1, Integer(GroupCount)));
        Repeat(others, () => { });
    }

    private void ReadNodeBlock()
    {
        var tags = new Queue<long>();
        Repeat(Integer(3), () => tags.Enqueue(Integer(0)));
        Repeat(tags.Count, () => AddNode(tags.Dequeue(), firstCoordinate: 0));
    }

    private void AddNode(long tag, int firstCoordinate) =>
        _mesh.AddNode(tag, new Vertex(Real(firstCoordinate), Real(firstCoordinate + 1)), Real(firstCoordinate + 2));

    private void ReadElementBlock()
    {
        long type = Integer(2);
        string[] names = Integer(0) == 1 && _curveGroups.TryGetValue(Integer(1), out long[]? groups) ? Names(groups) : [];
        Repeat(Integer(3), () => AddElement(type, 1, names));
    }

    // In version 2 the first tag is the physical group, and an element of several groups is listed once for each.
    private void ReadElement()
    {
        long[] tags = Integers(3, Integer(2));
        AddElement(Integer(1), 3 + tags.Length, Names(tags.Take(1)));
    }

    private void AddElement(long type, int firstNode, string[] names)
    {
        var (corners, order) = type switch
        {
            15 => (0, 0),
            1 or 2 or 3 => ((int)type + 1, 1),
            8 or 9 or 10 => ((int)type - 6, 2),
            16 => (4, 2),
            >= 20 and <= 25 => (3, ((int)type / 2) - 7),
            >= 26 and <= 28 => (2, (int)type - 23),
            >= 36 and <= 41 => (4, ((int)type % 3) + 3),
            _ => throw Fault("is not a line, a triangle or a quadrangle. The mesh must be two-dimensional"),
        };
        if (corners > 0)
            _mesh.AddElement(Integers(firstNode, corners == 2 ? order + 1 : corners * order), corners, order, names);
    }

    // A group that has no name is known by its number.
    private string[] Names(IEnumerable<long> groups) =>
        [.. groups.Where(group => group != 0).Select(group => NameOf(group < 0 ? -group : group))];

    private string NameOf(long group) =>
        _physicalNames.TryGetValue(group, out string? name) ? name : group.ToString(CultureInfo.InvariantCulture);

    private long First()
    {
        Next();
        return Integer(0);
    }

    private void Repeat(long count, Action readLine)
    {
        for (long i = 0; i < count; i++)
        {
            Next();
            readLine();
        }
    }

    private bool TryNext()
    {
        while (_text.ReadLine() is { } line)
        {
            (_line, _fields) = (line, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            _lineNumber++;
            if (_fields.Length > 0)
                return true;
        }

        return false;
    }

    private void Next()
    {
        if (!TryNext())
            throw new OutlineException("it ends in the middle of a section");
    }

    private long[] Integers(int start, long count) => count >= 0 && count <= _fields.Length - start
        ? [.. Enumerable.Range(start, (int)count).Select(Integer)]
        : throw Fault("is too short");

    private long Integer(int index) =>
        index < _fields.Length && long.TryParse(_fields[index], NumberStyles.Integer, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Fault($"needs a whole number in place {index + 1}");

    private double Real(int index) =>
        index < _fields.Length && double.TryParse(_fields[index], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && Math.Abs(value) <= double.MaxValue
            ? value
            : throw Fault($"needs a number in place {index + 1}");

    private OutlineException Fault(string problem) => new($"line {Phrases.Count(_lineNumber)}, {Phrases.Quote(_line)}, {problem}");
}
