using System.Text.Json;
using FracBem.Hosting.Formatting;
using FracBem.Studies;

namespace FracBem.Hosting.Studies;

/// <summary>A sweep's points as CSV or JSON, flushed one by one.</summary>
internal static class SweepOutput
{
    public static void WriteCsv(TextWriter writer, IReadOnlyList<SweepAxis> axes, IEnumerable<SweepPoint> points)
    {
        writer.WriteLine($"{string.Join(',', axes.Select(axis => axis.Name))},x,y,t,u");
        foreach (var point in points)
        {
            string varied = string.Join(',', point.Values.Select(Numbers.Exact));
            foreach (var (x, y, t, u) in point.Solution?.Values ?? [])
                writer.WriteLine($"{varied},{Numbers.Exact(x)},{Numbers.Exact(y)},{Numbers.Exact(t)},{Numbers.Exact(u)}");
            writer.Flush();
        }
    }

    public static void WriteJson(TextWriter writer, Model model, IReadOnlyList<SweepAxis> axes, IEnumerable<SweepPoint> points) =>
        Json.StreamObject(writer, (json, flush) =>
        {
            json.WriteString("model", model.Info.Name);
            json.WriteStartArray("points");
            foreach (var point in points)
            {
                json.WriteStartObject();
                json.WriteStartObject("parameters");
                foreach (var parameter in model.Info.Parameters)
                {
                    int axis = axes.TakeWhile(axis => axis.Name != parameter.Name).Count();
                    json.WriteFinite(parameter.Name, axis < axes.Count ? point.Values[axis] : model[parameter.Name]);
                }

                json.WriteEndObject();
                WriteOutcome(json, point);
                json.WriteEndObject();
                flush();
            }

            json.WriteEndArray();
        });

    private static void WriteOutcome(Utf8JsonWriter json, SweepPoint point)
    {
        json.WriteString("status", point.Solution is { } solution ? ResultJson.Name(solution.Status) : "failed");
        json.WriteString("limitation", point.Failure?.Message ?? point.Solution?.Limitation);
        ResultJson.WriteValues(json, point.Solution?.Values ?? []);
        json.WriteFinite("errorEstimate", point.Solution?.ErrorEstimate);
        ResultJson.WriteMethod(json, point.Solution, point.Verification);
    }
}
