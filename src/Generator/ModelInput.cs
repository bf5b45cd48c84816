using FracBem.Dsl;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;
using Microsoft.CodeAnalysis;

namespace FracBem.Generator;

/// <summary>A file of the project. Its text is null if it cannot be read.</summary>
internal sealed record InputFile(string Path, string? Text)
{
    public static InputFile Read(AdditionalText file, CancellationToken cancellation)
    {
        string? text = file.GetText(cancellation)?.ToString();
        if (text is not null && !text.Any(c => c is '\0' or '\uFFFD' or (>= '\u0080' and <= '\u009F')))
            return new(file.Path, text);

        // The host misreads Windows-1252, and UTF-16 that has no byte-order mark. It still tracks the file's changes.
        try
        {
            return new(file.Path, TextFile.Read(file.Path));
        }
        catch (IOException)
        {
            return new(file.Path, text);
        }
    }
}

/// <summary>Everything that the code of one model depends on.</summary>
internal sealed record ModelInput(InputFile Model, EquatableList<InputFile> Outlines, string Namespace)
{
    /// <summary>Reads only the files whose names the model mentions, so that a change to any other leaves it cached.</summary>
    public static ModelInput Gather(InputFile model, IEnumerable<AdditionalText> files, string @namespace, CancellationToken cancellation)
    {
        var mentioned = files.Where(file => model.Text?.IndexOf(Path.GetFileName(file.Path), StringComparison.OrdinalIgnoreCase) >= 0);
        return new(model, new(mentioned.Select(file => InputFile.Read(file, cancellation))), @namespace);
    }

    public ModelOutput Compile(CancellationToken cancellation)
    {
        if (Model.Text is null)
            return new(Model.Path, "", null, new([new(Codes.UnreadableFile, IsError: true, "The model cannot be read.", 1, 1, 0)]));
        var compiled = ModelCompiler.Compile(Model.Path, Model.Text, Namespace, ReadOutline, cancellation);
        return new(Model.Path, compiled.ClassName, compiled.Source, new(compiled.Diagnostics));
    }

    // Reading a file that the project does not list would leave stale code behind when that file changes.
    private string ReadOutline(string path)
    {
        InputFile? Find(StringComparison comparison) =>
            Outlines.FirstOrDefault(file => Path.GetFullPath(file.Path).Equals(Path.GetFullPath(path), comparison));
        return (Find(StringComparison.Ordinal) ?? Find(StringComparison.OrdinalIgnoreCase))?.Text
            ?? throw new IOException(
                $"there is no such file among the project's. If it exists, add <AdditionalFiles Include=\"{path}\" /> to the project file");
    }
}
