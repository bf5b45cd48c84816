using System.IO.Hashing;

namespace FracBem.Cli.Loading;

/// <summary>An outline file, and the digest of what it held.</summary>
internal sealed record OutlineStamp(string Path, string Digest)
{
    public bool IsCurrent()
    {
        try
        {
            return InputFile.Read(Path).Digest == Digest;
        }
        catch (IOException)
        {
            return false;
        }
    }
}

/// <summary>A compiled model as the cache stores it: a checksum, the assembly, its warnings and its outlines.</summary>
internal sealed record CacheEntry(byte[] Image, IReadOnlyList<ModelDiagnostic> Warnings, IReadOnlyList<OutlineStamp> Outlines)
{
    private const int ChecksumLength = 16;

    /// <summary>Null if the bytes are damaged.</summary>
    public static CacheEntry? Read(byte[] bytes)
    {
        if (bytes.Length < ChecksumLength || !bytes.AsSpan(0, ChecksumLength).SequenceEqual(XxHash128.Hash(bytes.AsSpan(ChecksumLength))))
            return null;
        using var reader = new BinaryReader(new MemoryStream(bytes, ChecksumLength, bytes.Length - ChecksumLength));
        byte[] image = reader.ReadBytes(reader.ReadInt32());
        var warnings = new ModelDiagnostic[reader.ReadInt32()];
        for (int i = 0; i < warnings.Length; i++)
            warnings[i] = new(reader.ReadString(), false, reader.ReadString(), ReadSpan());
        var outlines = new OutlineStamp[reader.ReadInt32()];
        for (int i = 0; i < outlines.Length; i++)
            outlines[i] = new(reader.ReadString(), reader.ReadString());
        return new CacheEntry(image, warnings, outlines);

        SourceSpan ReadSpan() => new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
    }

    public void Write(Stream stream)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        writer.Write(Image.Length);
        writer.Write(Image);
        writer.Write(Warnings.Count);
        foreach (var warning in Warnings)
        {
            writer.Write(warning.Code);
            writer.Write(warning.Message);
            writer.Write(warning.Span.Line);
            writer.Write(warning.Span.Column);
            writer.Write(warning.Span.Length);
        }

        writer.Write(Outlines.Count);
        foreach (var outline in Outlines)
        {
            writer.Write(outline.Path);
            writer.Write(outline.Digest);
        }

        stream.Write(XxHash128.Hash(body.ToArray()));
        body.WriteTo(stream);
    }
}
