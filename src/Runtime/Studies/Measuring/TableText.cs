using FracBem.Diagnostics;
using FracBem.Shared.Decoding;

namespace FracBem.Studies.Measuring;

/// <summary>Reads a table's text, with LF line ends.</summary>
internal static class TableText
{
    public static string Read(string path) =>
        Decode(BoundedFile.Read(path) ?? throw Unreadable($"The file is larger than the limit of {BoundedFile.MostMegabytes} MB."));

    public static string Decode(byte[] bytes)
    {
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw Unreadable("This is a workbook or an archive, not text. Save the sheet as CSV.");

        // Joined files keep their byte-order marks, pasted cells bring zero-width spaces, and loggers pad with zeros.
        return TextDecoder.WithPlainLines(TextDecoder.Decode(bytes)).Replace("\uFEFF", "").Replace("\u200B", "").TrimEnd('\x1A', '\0');
    }

    private static ModelException Unreadable(string message) => new(new ModelDiagnostic(Codes.UnreadableTable, true, message, default));
}
