namespace FracBem.Dsl.Outlines;

internal static class OutlineReader
{
    public static IReadOnlyList<IReadOnlyList<Stretch>> Read(string name, string text) => throw new OutlineException("no format is supported yet");
}
