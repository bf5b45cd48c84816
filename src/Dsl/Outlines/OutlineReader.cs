using System.Text.RegularExpressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;
using FracBem.Shared.Decoding;

namespace FracBem.Dsl.Outlines;

/// <summary>
/// Reads one polygon: its rim, then its holes. Each format has a class of its own, so only the libraries in use are loaded.
/// </summary>
internal static class OutlineReader
{
    public static IReadOnlyList<IReadOnlyList<NamedPolyline>> Read(string name, string text)
    {
        text = TextDecoder.WithPlainLines(text);
        string start = text.TrimStart();
        bool Is(string extension) => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

        if (start.Length == 0)
            throw new OutlineException("it is empty");
        if (start[0] == '$' || Is(".msh"))
            return MeshBoundary.Of(GmshReader.Read(text));
        if (text.Contains('\0'))
            throw new OutlineException("it is not a text file. Export it as GeoJSON, WKT or CSV");

        var rings = start[0] == '{' || Is(".geojson") || Is(".json") ? GisReader.GeoJson(text)
            : IsWkt(start) || Is(".wkt") ? GisReader.Wkt(text)
            : CsvOutline.Read(text);
        return [.. rings.Select(ring => (IReadOnlyList<NamedPolyline>)[new NamedPolyline(Closed(ring), [])])];
    }

    public static bool IsWkt(string text) => Regex.IsMatch(
        text,
        @"^(SRID=\d+;\s*)?((MULTI)?(POLYGON|LINESTRING)|LINEARRING|GEOMETRYCOLLECTION)\s*(ZM?\s*|M\s*)?\(",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static List<Vertex> Closed(IReadOnlyList<Vertex> ring)
    {
        var vertices = ring.Where((vertex, i) => i == 0 || vertex != ring[i - 1]).ToList();
        if (vertices.Count > CompilerLimits.Vertices + 1)
            throw new LimitException("The outline has too many vertices", CompilerLimits.Vertices);
        if (!vertices.All(vertex => vertex.IsFinite))
            throw new OutlineException("a coordinate is not a finite number");
        if (vertices.Distinct().Count() is < 3 and var count)
            throw new OutlineException($"a polygon needs three different points, and it has {Phrases.Count(count)}");
        return vertices[0] == vertices[vertices.Count - 1] ? vertices : [.. vertices, vertices[0]];
    }
}
