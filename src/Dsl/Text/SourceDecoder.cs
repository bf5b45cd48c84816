using System.Text;

namespace FracBem.Dsl.Text;

/// <summary>Reads text in the encodings that editors and spreadsheets save.</summary>
internal static class SourceDecoder
{
    // Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>A <see cref="TextFileReader"/> for the disk, which also bounds the size of what it reads.</summary>
    public static string ReadFile(string path)
    {
        if (Directory.Exists(path))
            throw new IOException("it is a folder");
        if (!File.Exists(path))
            throw new FileNotFoundException("there is no such file", path);

        try
        {
            using var file = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 14];
            for (int count; (count = file.Read(buffer, 0, buffer.Length)) > 0;)
            {
                bytes.Write(buffer, 0, count);
                if (bytes.Length > Limits.FileBytes)
                    throw new IOException($"it is larger than the limit of {Limits.FileBytes >> 20} MB");
            }

            return Decode(bytes.ToArray());
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException("permission is denied", denied);
        }
    }

    /// <summary>UTF-8, UTF-16 or UTF-32 by its byte-order mark; else UTF-16 by its zero bytes, UTF-8 if valid, or Windows-1252.</summary>
    public static string Decode(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Read(Encoding.UTF8, bytes, 3),
        [0xFF, 0xFE, 0, 0, ..] => Read(Encoding.UTF32, bytes, 4),
        [0, 0, 0xFE, 0xFF, ..] => Read(new UTF32Encoding(bigEndian: true, byteOrderMark: false), bytes, 4),
        [0xFF, 0xFE, ..] => Read(Encoding.Unicode, bytes, 2),
        [0xFE, 0xFF, ..] => Read(Encoding.BigEndianUnicode, bytes, 2),
        _ when IsMostlyZero(bytes, 1) => Read(Encoding.Unicode, bytes, 0),
        _ when IsMostlyZero(bytes, 0) => Read(Encoding.BigEndianUnicode, bytes, 0),
        _ => ReadUnmarked(bytes),
    };

    private static string Read(Encoding encoding, byte[] bytes, int start) => encoding.GetString(bytes, start, bytes.Length - start);

    private static bool IsMostlyZero(byte[] bytes, int parity) =>
        bytes.Take(4096).Where((value, index) => index % 2 == parity && value == 0).Count() * 4 > Math.Min(bytes.Length, 4096);

    private static string ReadUnmarked(byte[] bytes)
    {
        try
        {
            return StrictUtf8.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            return new string(Array.ConvertAll(bytes, value => value is >= 0x80 and < 0xA0 ? Windows1252[value - 0x80] : (char)value));
        }
    }
}
