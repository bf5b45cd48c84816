using System.Reflection;
using System.Runtime.CompilerServices;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Terminals;

namespace FracBem.Cli.Loading;

/// <summary>From a model's file to an instance of its class, through the cache.</summary>
internal sealed class ModelLoader(Terminal terminal, ModelCache cache)
{
    public LoadedModel Load(string path)
    {
        var file = InputFile.ReadModel(path);
        var entry = cache.Find(file);
        if (entry is null)
            cache.Keep(file, entry = Compile(file));
        else
            terminal.Report(entry.Warnings, path, file.Text);

        var type = Assembly.Load(entry.Image).GetExportedTypes()[0];
        var inputs = ModelInputs.At([path, .. entry.Outlines.Select(outline => outline.Path)]);
        return new LoadedModel((Model)Activator.CreateInstance(type)!, path, inputs);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private CacheEntry Compile(InputFile file)
    {
        var translation = Translation.Of(file, "", terminal);
        OutlineStamp[] outlines = [.. translation.Outlines.Select(outline => new OutlineStamp(outline.Path, outline.Digest))];
        return new CacheEntry(AssemblyCompiler.Compile(translation.Source, terminal.Cancellation), translation.Warnings, outlines);
    }
}
