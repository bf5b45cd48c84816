namespace FracBem.Shared.Decoding;

/// <summary>Reads a file whole, up to a size that no input needs.</summary>
internal static class BoundedFile
{
    public const int MostMegabytes = 64, MostBytes = MostMegabytes << 20;

    /// <summary>Null if the file is too large.</summary>
    public static byte[]? Read(string path)
    {
        // Read as a stream: a pipe, such as /dev/stdin, has no length.
        using var file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int count; (count = file.Read(buffer, 0, buffer.Length)) > 0;)
        {
            bytes.Write(buffer, 0, count);
            if (bytes.Length > MostBytes)
                return null;
        }

        return bytes.ToArray();
    }
}
