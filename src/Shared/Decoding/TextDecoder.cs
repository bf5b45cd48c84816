using System.Text;

namespace FracBem.Shared.Decoding;

/// <summary>Reads text in the encodings that editors and spreadsheets save.</summary>
internal static class TextDecoder
{
    private const int SampledBytes = 4096;

    // Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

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
        [not 0, 0, ..] => Read(Encoding.Unicode, bytes, 0),
        [0, not 0, ..] => Read(Encoding.BigEndianUnicode, bytes, 0),
        _ => ReadUnmarked(bytes),
    };

    /// <summary>With LF line ends, and without a byte-order mark or the end-of-file mark of old editors.</summary>
    public static string WithPlainLines(string text) =>
        text.Replace("\r\n", "\n").Replace('\r', '\n').TrimStart('\uFEFF').TrimEnd('\u001A');

    private static string Read(Encoding encoding, byte[] bytes, int start) => encoding.GetString(bytes, start, bytes.Length - start);

    // Zeros at the end do not count: a logger may pad its file with them.
    private static bool IsMostlyZero(byte[] bytes, int parity)
    {
        int length = Math.Min(Array.FindLastIndex(bytes, value => value != 0) + 1, SampledBytes);
        return bytes.Take(length).Where((value, index) => index % 2 == parity && value == 0).Count() * 4 > length;
    }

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
