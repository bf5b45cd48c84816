using FracBem.Cli.Resources;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Hosting.Terminals;

namespace FracBem.Cli;

/// <summary>Writes the model that <c>fracbem new</c> gives.</summary>
internal static class StarterModel
{
    public static void Write(string name, Terminal terminal)
    {
        string path = name.EndsWith(".fpde", StringComparison.OrdinalIgnoreCase) || Path.GetFileName(name) == "" ? name : name + ".fpde";
        if (File.Exists(path))
            throw new UsageException($"`{path}` exists already, and is left as it is. Give another name: fracbem new FILE.");
        AtomicFile.RequireWritable(path);
        string word = path.Any(char.IsWhiteSpace) ? $"\"{path}\"" : path;
        AtomicFile.WriteText(path, writer => writer.Write(EmbeddedText.Read("Starter.fpde")));
        terminal.Out.WriteLine($"Wrote {path}. Solve it with: fracbem run {word}");
    }
}
