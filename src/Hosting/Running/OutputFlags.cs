using System.CommandLine;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output;
using FracBem.Hosting.Output.Sampling;

namespace FracBem.Hosting.Running;

/// <summary>The options that choose a run's files and what they hold.</summary>
internal sealed class OutputFlags
{
    private const int MostTimes = 100_000;

    private readonly Option<string[]> _out =
        Flag.Repeated("--out", "FILE", $"Writes a file: {string.Join(' ', ResultFiles.Extensions)}. Repeatable.");
    private readonly Option<string> _grid = Flag.Text("--grid", "NX[,NY]", "The points across and up the domain in those files.");
    private readonly Option<string> _times = Flag.Text("--times", "a,b,c|from:to:count", "The times in those files.");
    private readonly Option<string> _fields =
        Flag.Text("--fields", "u,u_x", $"The fields in those files: {string.Join(' ', QuantityNames.All)}, or all.");

    public IEnumerable<Option> Options => [_out, _grid, _times, _fields];

    /// <summary>The paths, each of a known format and writable.</summary>
    public string[] ReadPaths(ParseResult arguments)
    {
        string[] paths = arguments.GetValue(_out) ?? [];
        foreach (string path in paths)
            Flag.OutputFormat(path, ResultFiles.Extensions);
        if (paths.Length == 0 && Array.Find([_grid, _times, _fields], option => arguments.GetValue(option) is not null) is { } idle)
            throw new UsageException($"{idle.Name} chooses what files hold, so it needs --out FILE.");
        return paths;
    }

    public OutputRequest ReadRequest(ParseResult arguments)
    {
        var request = OutputRequest.Default;
        if (arguments.GetValue(_grid) is { } grid)
        {
            string[] sizes = grid.Split([',', 'x', 'X'], 2);
            int Size(string text) => Flag.Count(text, _grid.Name, least: 2);
            request = request with { GridX = Size(sizes[0]), GridY = sizes is [_, var up] ? Size(up) : null };
        }

        if (arguments.GetValue(_times) is { } times)
            request = request with { Times = Flag.Series(times, _times.Name, MostTimes) };
        if (arguments.GetValue(_fields) is { } fields)
            request = request with { Fields = ReadFields(fields) };
        return request;
    }

    private static Quantity[] ReadFields(string text)
    {
        var names = text == "all" ? QuantityNames.All : Flag.List(text) is { Length: > 0 } listed ? listed : [text];
        return [.. names.Distinct().Select(name => QuantityNames.Find(name)
            ?? throw new UsageException($"--fields takes {string.Join(", ", QuantityNames.All)} or all, not `{name}`."))];
    }
}
