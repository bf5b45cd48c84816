namespace FracBem.Hosting.Files;

/// <summary>A file's format, as its extension in lower case.</summary>
internal static class FileFormat
{
    public static string Of(string path) => Path.GetExtension(path).ToLowerInvariant();
}
