namespace FracBem.Dsl;

/// <summary>Gives a file's text. It throws an <see cref="IOException"/>, whose message the user sees, if it cannot.</summary>
internal delegate string TextFileReader(string path);

/// <summary>Turns the text of a model into the text of a C# class.</summary>
internal static class ModelCompiler
{
    /// <summary>Outline files are looked for beside <paramref name="path"/>. An empty namespace is the global one.</summary>
    public static CompiledModel Compile(
        string path, string text, string @namespace, TextFileReader readOutline, CancellationToken cancellation = default) =>
        throw new NotImplementedException();
}
