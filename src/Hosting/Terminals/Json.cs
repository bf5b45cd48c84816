using System.Text;
using System.Text.Json;

namespace FracBem.Hosting.Terminals;

/// <summary>Writes JSON with no reflection. A number that is not finite becomes null, as JSON has no other way to say it.</summary>
internal static class Json
{
    /// <summary>Writes one object, whose members <paramref name="members"/> supplies.</summary>
    public static void WriteObject(TextWriter writer, Action<Utf8JsonWriter> members)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        writer.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    public static void WriteFinite(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }
}
