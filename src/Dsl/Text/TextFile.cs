using FracBem.Shared.Decoding;

namespace FracBem.Dsl.Text;

/// <summary>Gives a file's text. It throws an <see cref="IOException"/>, whose message the user sees, if it cannot.</summary>
internal delegate string TextFileReader(string path);

/// <summary>The <see cref="TextFileReader"/> for the disk.</summary>
internal static class TextFile
{
    public static string Read(string path)
    {
        if (Directory.Exists(path))
            throw new IOException("it is a folder");
        if (!File.Exists(path))
            throw new FileNotFoundException("there is no such file", path);

        try
        {
            return TextDecoder.Decode(
                BoundedFile.Read(path) ?? throw new IOException($"it is larger than the limit of {BoundedFile.MostMegabytes} MB"));
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException("permission is denied", denied);
        }
    }
}
