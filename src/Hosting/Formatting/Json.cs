using System.Buffers;
using System.Text;
using System.Text.Json;

namespace FracBem.Hosting.Formatting;

/// <summary>Writes JSON with no reflection. A number that is not finite becomes null, as JSON has no other way to say it.</summary>
internal static class Json
{
    /// <summary>Writes one object, whose members <paramref name="members"/> supplies.</summary>
    public static void WriteObject(TextWriter writer, Action<Utf8JsonWriter> members) => StreamObject(writer, (json, _) => members(json));

    /// <summary>The same, and <paramref name="members"/> is given an action that sends on what it has written so far.</summary>
    public static void StreamObject(TextWriter writer, Action<Utf8JsonWriter, Action> members)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        void Drain()
        {
            json.Flush();
            writer.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
            buffer.ResetWrittenCount();
        }

        json.WriteStartObject();
        members(json, () =>
        {
            Drain();
            writer.Flush();
        });
        json.WriteEndObject();
        Drain();
        writer.WriteLine();
    }

    public static void WriteFinite(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }
}
