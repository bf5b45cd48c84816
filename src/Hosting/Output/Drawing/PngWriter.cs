using System.Buffers.Binary;
using System.IO.Compression;
using OxyPlot;

namespace FracBem.Hosting.Output.Drawing;

/// <summary>Writes PNG files. OxyPlot's own encoder does not compress, and a report holds dozens of frames.</summary>
internal static class PngWriter
{
    private const byte TrueColour = 2, Indexed = 3, NoFilter = 0, FromRowAbove = 2;

    public static byte[] Encode(Bitmap bitmap)
    {
        var palette = Palette(bitmap);
        using var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        WriteChunk(
            file, "IHDR"u8, [.. BigEndian(bitmap.Width), .. BigEndian(bitmap.Height), 8, palette is null ? TrueColour : Indexed, 0, 0, 0]);
        if (palette is not null)
            WriteChunk(file, "PLTE"u8, [.. palette.SelectMany(colour => new[] { colour.R, colour.G, colour.B })]);
        WriteChunk(
            file, "IDAT"u8, Compress(bitmap, palette?.Index().ToDictionary(entry => entry.Item.ToUint(), entry => (byte)entry.Index)));
        WriteChunk(file, "IEND"u8, []);
        return file.ToArray();
    }

    // The colour maps grow steadily lighter, so in this order a smooth field has smooth indices, whose differences compress well.
    private static OxyColor[]? Palette(Bitmap bitmap)
    {
        var colours = new HashSet<uint>();
        for (int y = 0; y < bitmap.Height && colours.Count <= 256; y++)
        {
            for (int x = 0; x < bitmap.Width; x++)
                colours.Add(bitmap[x, y].ToUint());
        }

        return colours.Count > 256 ? null : [.. colours.Select(OxyColor.FromUInt32).OrderBy(c => (3 * c.R) + (10 * c.G) + c.B)];
    }

    private static byte[] Compress(Bitmap bitmap, Dictionary<uint, byte>? indices)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            byte[] row = new byte[1 + (bitmap.Width * (indices is null ? 3 : 1))], above = new byte[bitmap.Width];
            row[0] = indices is null ? NoFilter : FromRowAbove;
            for (int y = 0; y < bitmap.Height; y++)
            {
                for (int x = 0; x < bitmap.Width; x++)
                {
                    var colour = bitmap[x, y];
                    if (indices?[colour.ToUint()] is byte index)
                        (row[1 + x], above[x]) = ((byte)(index - above[x]), index);
                    else
                        (row[1 + (3 * x)], row[2 + (3 * x)], row[3 + (3 * x)]) = (colour.R, colour.G, colour.B);
                }

                stream.Write(row);
            }
        }

        return packed.ToArray();
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> data)
    {
        byte[] body = [.. name, .. data];
        uint check = uint.MaxValue;
        foreach (byte next in body)
        {
            check ^= next;
            for (int bit = 0; bit < 8; bit++)
                check = (check >> 1) ^ ((check & 1) * 0xEDB88320);
        }

        file.Write([.. BigEndian(data.Length), .. body, .. BigEndian((int)~check)]);
    }

    private static byte[] BigEndian(int value)
    {
        byte[] bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}

/// <summary>A bitmap as OxyPlot passes it to a canvas: a PNG for an SVG to embed, and the pixels themselves for a raster.</summary>
internal sealed class BitmapImage(Bitmap bitmap) : OxyImage(PngWriter.Encode(bitmap))
{
    public Bitmap Bitmap { get; } = bitmap;
}
