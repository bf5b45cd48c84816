using FracBem.Dsl;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Terminals;

namespace FracBem.Cli.Loading;

/// <summary>A model as C#, with the warnings that it gave and the outline files that it took in.</summary>
internal sealed record Translation(
    string ClassName, string Source, IReadOnlyList<ModelDiagnostic> Warnings, IReadOnlyList<InputFile> Outlines)
{
    /// <summary>Reports every diagnostic, and ends the command if any is an error.</summary>
    public static Translation Of(InputFile model, string @namespace, Terminal terminal)
    {
        var outlines = new List<InputFile>();
        string ReadOutline(string path)
        {
            outlines.Add(InputFile.Read(path));
            return outlines[^1].Text;
        }

        var compiled = ModelCompiler.Compile(model.Path, model.Text, @namespace, ReadOutline, terminal.Cancellation);
        ModelDiagnostic[] diagnostics =
            [.. compiled.Diagnostics.Select(d =>
                new ModelDiagnostic(d.Code, d.IsError, d.Message, new SourceSpan(d.Line, d.Column, d.Length)))];
        terminal.Report(diagnostics, model.Path, model.Text);
        return compiled.Source is { } source
            ? new Translation(compiled.ClassName, source, diagnostics, outlines)
            : throw new CommandException(ExitCode.BadModel);
    }
}
