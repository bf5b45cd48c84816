using System.Runtime.ExceptionServices;
using FracBem.Dsl.Binding;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Emit;
using FracBem.Dsl.Parsing;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Text;

namespace FracBem.Dsl;

/// <summary>Turns the text of a model into the text of a C# class.</summary>
internal static class ModelCompiler
{
    /// <summary>Outline files are looked for beside <paramref name="path"/>. An empty namespace is the global one.</summary>
    public static CompiledModel Compile(
        string path, string text, string @namespace, TextFileReader readOutline, CancellationToken cancellation = default)
    {
        var file = new SourceFile(path, text);
        var diagnostics = new DiagnosticBag(file);
        var outlineFiles = new List<string>();
        string name = PublicNames.FromFileName(file.FileName);
        string? source = null;

        try
        {
            OnLargeStack(() =>
            {
                var syntax = ModelParser.Parse(diagnostics, cancellation);
                var model = new ModelBinder(syntax, new Algebra(cancellation), diagnostics).Bind(name, ReadAndRecord);
                name = model?.Name ?? name;
                source = model is null ? null : new ClassWriter(model, file, PublicNames.Class(name)).Write(@namespace);
            });
        }
        catch (LimitException limit)
        {
            diagnostics.Fatal(Codes.LimitExceeded, limit.Span ?? default, limit.Message);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            string cause = Phrases.Printable($"{fault.GetType().Name}: {fault.Message}");
            diagnostics.Fatal(
                Codes.CompilerFault, default, $"The compiler failed, which is a bug in FracBem and not in the model ({cause}).");
        }

        return new CompiledModel(PublicNames.Class(name), source, diagnostics.InTextOrder(), outlineFiles);

        string ReadAndRecord(string outline)
        {
            outlineFiles.Add(outline);
            return readOutline(outline);
        }
    }

    // The host's own stack may be small or half used, and overflowing it would take an IDE down.
    private static void OnLargeStack(Action work)
    {
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Run, CompilerLimits.StackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();

        void Run()
        {
            try
            {
                work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
