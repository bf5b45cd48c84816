using System.Text;
using System.Text.Unicode;
using FracBem.Diagnostics;

namespace FracBem.Studies.Measuring;

/// <summary>Reads a table's text, with LF line ends.</summary>
internal static class TableText
{
    private const int MostBytes = 64 << 20;

    public static string Read(string path)
    {
        // Read as a stream: a pipe, such as /dev/stdin, has no length.
        using var file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = file.Read(buffer)) > 0;)
        {
            bytes.Write(buffer, 0, count);
            if (bytes.Length > MostBytes)
                throw Unreadable($"The file is larger than the limit of {MostBytes >> 20} MB.");
        }

        return Decode(bytes.ToArray());
    }

    public static string Decode(byte[] bytes)
    {
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw Unreadable("This is a workbook or an archive, not text. Save the sheet as CSV.");

        // Only numbers and the four headings matter, and they read the same in every one-byte code page.
        var unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().Replace("\r\n", "\n").Replace('\r', '\n')
            .Replace("\uFEFF", "").Replace("\u200B", "").TrimEnd('\x1A', '\0');
    }

    private static ModelException Unreadable(string message) => new(new ModelDiagnostic(Codes.UnreadableTable, true, message, default));
}
