using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace FracBem.Dsl.Outlines;

/// <summary>Reads the rings of the one polygon in a GeoJSON or WKT text. Points and open lines beside it are ignored.</summary>
internal static class GisReader
{
    public static IReadOnlyList<IReadOnlyList<Vertex>> GeoJson(string text) => Rings("GeoJSON", () =>
    {
        using var json = new JsonTextReader(new StringReader(text))
        {
            MaxDepth = CompilerLimits.OutlineNesting,
            DateParseHandling = DateParseHandling.None,
        };
        var root = JToken.ReadFrom(json, new JsonLoadSettings { CommentHandling = CommentHandling.Ignore });
        while (json.Read())
        {
            // Reading on makes the reader object to anything but comments after the end.
        }

        var serializer = GeoJsonSerializer.Create();
        return [.. GeometriesIn(root).Select(geometry => geometry.ToObject<Geometry>(serializer)).OfType<Geometry>()];
    });

    public static IReadOnlyList<IReadOnlyList<Vertex>> Wkt(string text) => Rings("WKT", () =>
        [.. TopLevelItems(text.Replace('\u2212', '-').Replace('\u00A0', ' ')).Select(new WKTReader { FixStructure = true }.Read)]);

    private static IEnumerable<JToken> GeometriesIn(JToken token) => token switch
    {
        JArray items => items.SelectMany(GeometriesIn),
        JObject item when (item["features"] ?? item["geometries"] ?? item["geometry"]) is { } content => GeometriesIn(content),
        JObject item when item["coordinates"] is { } coordinates =>
            [new JObject { ["type"] = item["type"], ["coordinates"] = Numeric(coordinates) }],
        _ => [],
    };

    private static JToken Numeric(JToken coordinates)
    {
        var values = (coordinates as JContainer)?.Descendants().OfType<JValue>() ?? [];
        return values.FirstOrDefault(value => value.Type is not (JTokenType.Integer or JTokenType.Float)) is { } bad
            ? throw new OutlineException($"the coordinate at {Phrases.Quote(bad.Path)} is not a number")
            : coordinates;
    }

    // The library reads the first geometry and ignores the rest, and it recurses without bound on brackets.
    private static IEnumerable<string> TopLevelItems(string text)
    {
        int start = 0;
        for (int i = 0, depth = 0; i < text.Length; i++)
        {
            if (text[i] == '(' && ++depth > CompilerLimits.OutlineNesting)
                throw new OutlineException($"its brackets nest more than {CompilerLimits.OutlineNesting} deep");
            if (text[i] == ')' && --depth == 0)
            {
                yield return text.Substring(start, i + 1 - start).Trim();
                start = i + 1;
            }
        }

        if (text.Substring(start).Trim().TrimEnd(';') is { Length: > 0 } rest)
            yield return rest;
    }

    private static IReadOnlyList<IReadOnlyList<Vertex>> Rings(string format, Func<List<Geometry>> read)
    {
        List<Geometry> parts;
        try
        {
            parts = [.. read().SelectMany(Parts).Where(part => !part.IsEmpty)];
        }
        catch (Exception fault) when (fault is not (OutlineException or OutOfMemoryException))
        {
            // For bad input the libraries throw many kinds of exception, few of them documented.
            string cause = fault is JsonException or ParseException or ArgumentException
                ? fault.Message.Substring(0, Math.Min(fault.Message.Length, 200)).TrimEnd('.')
                : "a geometry's type or coordinates are malformed";
            throw new OutlineException($"it is not valid {format} ({cause})");
        }

        var polygons =
            parts.OfType<Polygon>().Select(polygon => (IEnumerable<LineString>)[polygon.ExteriorRing, .. polygon.InteriorRings]).ToList();
        if (polygons.Count == 0)
            polygons = [.. parts.OfType<LineString>().Where(line => line.IsClosed).Select(line => (IEnumerable<LineString>)[line])];
        if (polygons.Count != 1)
        {
            throw new OutlineException(
                polygons.Count == 0
                    ? "it holds no polygon"
                    : $"it holds {Phrases.Count(polygons.Count)} polygons. Export just the one to solve on");
        }

        return [.. polygons[0].Select(ring => (IReadOnlyList<Vertex>)[.. ring.Coordinates.Select(point => new Vertex(point.X, point.Y))])];
    }

    private static IEnumerable<Geometry> Parts(Geometry geometry) =>
        geometry is GeometryCollection collection ? collection.Geometries.SelectMany(Parts) : [geometry];
}
