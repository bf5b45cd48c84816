namespace FracBem.Dsl.Emit.Source;

/// <summary>Lays out C# as lines of text.</summary>
internal static class Lines
{
    private const int Width = 100;

    public static IEnumerable<string> Indented(this IEnumerable<string> lines) =>
        lines.Select(line => line.Length == 0 ? line : "    " + line);

    public static IEnumerable<string> Block(string header, IEnumerable<string> body, string closer = "}") =>
        [header, "{", .. body.Indented(), closer];

    /// <summary><c>Name = [ items ],</c> with each item on lines of its own.</summary>
    public static IEnumerable<string> Collection(string name, IEnumerable<string> items) => [$"{name} =", "[", .. items.Indented(), "],"];

    /// <summary>Groups of lines with a blank one between them.</summary>
    public static IEnumerable<string> Paragraphs(params IEnumerable<IEnumerable<string>> groups) =>
        groups.Select(group => group.ToList()).Where(group => group.Count > 0).SelectMany(group => group.Prepend("")).Skip(1);

    /// <summary>A list between two texts: on one line if it is short, else filling as many as it needs.</summary>
    public static IEnumerable<string> Wrapped(string before, IReadOnlyList<string> items, string after)
    {
        if (items.Sum(item => item.Length + 2) <= Width)
            return [before + string.Join(", ", items) + after];

        var rows = new List<string>();
        foreach (string item in items)
        {
            if (rows.Count > 0 && rows[rows.Count - 1].Length + item.Length < Width)
                rows[rows.Count - 1] += $" {item},";
            else
                rows.Add(item + ",");
        }

        return [before, .. rows.Indented(), after];
    }
}
