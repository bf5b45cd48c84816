using System.CommandLine;
using System.Globalization;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Shared.Suggestions;
using FracBem.Studies;

namespace FracBem.Hosting.Commands;

/// <summary>Makes options and reads their values. Values are taken as text, so that a mistake gets a message in the user's terms.</summary>
internal static class Flag
{
    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<string[]> Repeated(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description, Arity = ArgumentArity.OneOrMore };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static double Number(string text, string flag)
    {
        string plain = text.Replace('−', '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value))
            return value;
        string hint = text.Contains(',') ? " Write decimals with a point." : "";
        throw new UsageException($"{flag} needs a number, not `{text}`.{hint}");
    }

    public static int Count(string text, string flag, int least = 1, int most = int.MaxValue)
    {
        if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most)
            return value;
        string range = most == int.MaxValue ? $"of at least {least}" : $"from {least} to {most}";
        throw new UsageException($"{flag} needs a whole number {range}, not `{text}`.");
    }

    public static double? Positive(this ParseResult arguments, Option<string> option)
    {
        if (arguments.GetValue(option) is not { } text)
            return null;
        double value = Number(text, option.Name);
        return value > 0 ? value : throw new UsageException($"{option.Name} needs a number above zero, not `{text}`.");
    }

    public static string[] List(string text) => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Reads <c>a,b,c</c>, <c>from:to:count</c> or <c>from:to:count:log</c>.</summary>
    public static IReadOnlyList<double> Series(string text, string flag, int most)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        if (parts is [var list] && List(list) is { Length: > 0 } listed)
            return Array.ConvertAll(listed, value => Number(value, flag));
        if (parts is not ([_, _, _] or [_, _, _, "log"]))
            throw new UsageException($"{flag} needs from:to:count, from:to:count:log or a list such as 0.5,0.7, not `{text}`.");

        double from = Number(parts[0], flag), to = Number(parts[1], flag);
        int count = Count(parts[2], $"The count of {flag}", most: most);
        if (parts.Length == 3)
            return SweepAxis.Linear(flag, from, to, count).Values;
        return from > 0 && to > 0
            ? SweepAxis.Logarithmic(flag, from, to, count).Values
            : throw new UsageException($"{flag} with :log needs ends above zero.");
    }

    public static void RequireDistinct(string[] names, string flag)
    {
        if (names.Where((name, index) => Array.IndexOf(names, name) < index).FirstOrDefault() is { } repeated)
            throw new UsageException($"{flag} names `{repeated}` twice.");
    }

    /// <summary>The extension of a path given to <c>--out</c>, which must be one of the formats and writable.</summary>
    public static string OutputFormat(string path, params string[] formats)
    {
        string format = Array.Find(formats, format => path.EndsWith(format, StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"--out `{path}`: the extension must be one of {string.Join(", ", formats)}.");
        AtomicFile.RequireWritable(path);
        return format;
    }

    /// <summary>Splits <c>name=value</c>, where the name must be one of the model's params.</summary>
    public static (string Name, string Value) Assignment(string text, string flag, Model model) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? (Parameter(name, flag, model), value)
            : throw new UsageException($"{flag} needs a param's name, `=` and its value, not `{text}`.");

    public static string Parameter(string name, string flag, Model model)
    {
        string[] names = [.. model.Info.Parameters.Select(parameter => parameter.Name)];
        if (names.Contains(name))
            return name;
        string known = names.Length == 0 ? " It has no params." : $" Its params are {string.Join(", ", names)}.";
        string? suggestion = Spelling.Suggestion(Spelling.ClosestArgument(name, names));
        throw new UsageException($"{flag}: the model has no param `{name}`.{suggestion}{known}");
    }
}
