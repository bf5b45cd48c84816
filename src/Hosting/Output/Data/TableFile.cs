using System.Text.Json;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Sampling;
using FracBem.Solutions;

namespace FracBem.Hosting.Output.Data;

/// <summary>Values as rows of x, y, t and the fields, in CSV or JSON.</summary>
internal static class TableFile
{
    /// <summary>A value that is not finite leaves its cell empty.</summary>
    public static void WriteCsv(TextWriter writer, SolvedModel result)
    {
        writer.WriteLine(string.Join(',', Columns(result)));
        foreach (double[] row in Rows(result))
            writer.WriteLine(string.Join(',', row.Select(value => double.IsFinite(value) ? Numbers.Exact(value) : "")));
    }

    /// <summary>The object that <c>run --json</c> prints, with the rows asked for as its values.</summary>
    public static void WriteJson(TextWriter writer, SolvedModel result) => Json.StreamObject(writer, (json, send) =>
    {
        using var printed = new StringWriter();
        Json.WriteObject(printed, members => ResultJson.WriteMembers(members, result.Model, result.Solution, result.Verification));
        foreach (var member in JsonElement.Parse(printed.ToString()).EnumerateObject())
        {
            if (member.NameEquals("values"))
                WriteValues(json, result, send);
            else
                member.WriteTo(json);
        }
    });

    private static void WriteValues(Utf8JsonWriter json, SolvedModel result, Action send)
    {
        if (result.Selection.Grid is { } grid)
        {
            json.WriteStartObject("grid");
            foreach (var (name, steps) in new[] { ("x", grid.X), ("y", grid.Y) })
            {
                json.WriteStartArray(name);
                Array.ForEach(steps, json.WriteNumberValue);
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        string[] columns = Columns(result);
        json.WriteStartArray("values");
        foreach (var (number, row) in Rows(result).Index())
        {
            json.WriteStartObject();
            for (int i = 0; i < row.Length; i++)
                json.WriteFinite(columns[i], row[i]);
            json.WriteEndObject();
            if (number % 1000 == 999)
                send();
        }

        json.WriteEndArray();
    }

    private static string[] Columns(SolvedModel result) => ["x", "y", "t", .. result.Selection.Fields.Select(field => field.Name())];

    private static IEnumerable<double[]> Rows(SolvedModel result)
    {
        var samples = result.Selection.TableRows();
        var grid = new SampleGrid(samples);
        double[][][] fields = [.. result.Selection.Fields.Select(field => result.Evaluate(field, grid.Points, grid.Times))];
        foreach (var (sample, (point, time)) in samples.Zip(grid.Entries))
        {
            result.Cancellation.ThrowIfCancellationRequested();
            yield return [sample.X, sample.Y, sample.T, .. fields.Select(values => values[time][point])];
        }
    }
}
