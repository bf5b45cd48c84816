using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Modeling;

namespace FracBem.Hosting.Commands;

/// <summary>The files that a model is made from, which no output may replace.</summary>
/// <param name="isInput">Whether a path leads to one of them.</param>
/// <param name="description">What a refusal calls such a file.</param>
internal sealed class ModelInputs(Func<string, bool> isInput, string description)
{
    public static ModelInputs At(string[] paths) =>
        new(output => Array.Exists(paths, path => AtomicFile.AreSame(output, path)), "the model or one of its outlines");

    /// <summary>A compiled model does not know where its files lie, so it spares every file that has one of their names.</summary>
    public static ModelInputs NamedIn(ModelInfo info) => new(
        output => File.Exists(output) && QuotedNames(info.Text).Append(info.FileName).Any(name => AtomicFile.IsNamed(output, name)),
        "a file named like the model or one of its outlines");

    /// <exception cref="UsageException">Writing the output would replace an input.</exception>
    public void RequireSparedBy(string output)
    {
        if (SeriesSteps(output).Prepend(output).FirstOrDefault(isInput) is { } input)
            throw new UsageException($"Writing `{input}` would overwrite {description}. Choose another name.");
    }

    // A .pvd file comes with NAME_000.vtu and so on.
    private static string[] SeriesSteps(string output) =>
        output.EndsWith(".pvd", StringComparison.OrdinalIgnoreCase) && Path.GetDirectoryName(Path.GetFullPath(output)) is { } folder
            && Directory.Exists(folder)
            ? Directory.GetFiles(folder, $"{Path.GetFileNameWithoutExtension(output)}_*.vtu", new EnumerationOptions())
            : [];

    // Every string counts, as an outline's name may reach it through a `let`.
    private static IEnumerable<string> QuotedNames(string text)
    {
        foreach (string line in text.ReplaceLineEndings("\n").Split('\n'))
        {
            for (int i = 0; i < line.Length && line[i] != '#'; i++)
            {
                if (Quote(line[i]) is not { } quote)
                    continue;
                string path = string.Concat(line.Skip(i + 1).TakeWhile(letter => Quote(letter) != quote));
                i += path.Length + 1;
                yield return Path.GetFileName(path.Replace('\\', '/'));
            }
        }
    }

    private static char? Quote(char letter) => letter switch
    {
        '"' or '“' or '”' or '„' => '"',
        '\'' or '‘' or '’' => '\'',
        _ => null,
    };
}
