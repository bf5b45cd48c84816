namespace FracBem.Dsl.Tests.Outlines;

/// <summary>One triangle with a hole in the GIS formats, the triangle alone as a table, and a named unit square as meshes.</summary>
internal static class Samples
{
    public const string GeoJson = """
        {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32633"}}, "features": [
          {"type": "Feature", "properties": null, "geometry": {"type": "Point", "coordinates": [1, 1]}},
          {"type": "Feature", "properties": {"name": "lake"}, "geometry": {"type": "MultiPolygon", "coordinates": [[
            [[0, 0, 5], [4000.5, 0, 5], [4000.5, 0, 5], [-0.25, 3, 5], [0, 0, 5]], [[1, 1], [1, 2], [2, 1], [1, 1]]]]}}]}
        """;

    public const string Wkt = "POLYGON ((0 0, 4000.5 0, -0.25 3, 0 0), (1 1, 1 2, 2 1, 1 1))";

    public const string Csv = "name,x,y\nA,0,0\n\"B, east\",4000.5,0\nC,-0.25,3\n";

    public const string Gmsh2 = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        3
        1 1 "inlet"
        1 2 "side wall"
        2 1 "body"
        $EndPhysicalNames
        $Nodes
        4
        10 0 0 0
        20 1 0 0
        30 1 1 0
        40 0 1 0
        $EndNodes
        $Elements
        7
        1 15 2 0 1 10
        2 1 2 1 4 40 10
        3 1 2 2 1 20 10
        4 1 2 2 2 20 30
        5 2 2 1 1 10 20 30
        6 2 2 1 1 10 40 30
        7 2 2 9 1 10 40 30
        $EndElements
        """;

    public const string Gmsh4 = """
        $MeshFormat
        4.1 0 8
        $EndMeshFormat
        $PhysicalNames
        2
        1 1 "inlet"
        1 2 "side wall"
        $EndPhysicalNames
        $Entities
        1 2 1 0
        1 0 0 0 0
        5 0 0 0 0 1 0 1 1 2 1 -1
        6 0 0 0 1 1 0 1 -2 0
        1 0 0 0 1 1 0 0 2 5 6
        $EndEntities
        $Nodes
        2 4 10 40
        0 1 0 1
        10
        0 0 0
        1 6 1 3
        20
        30
        40
        1 0 0 0.25
        1 1 0 0.5
        0 1 0 0.75
        $EndNodes
        $Elements
        3 4 1 4
        1 5 1 1
        1 40 10
        1 6 1 2
        2 10 20
        3 20 30
        2 1 3 1
        4 10 20 30 40
        $EndElements
        """;

    /// <summary>A version 2 mesh from nodes "x y" and elements "type group nodes...", both numbered from 1.</summary>
    public static string Mesh(string nodes, string elements)
    {
        static string Section(string name, string items, Func<string, string> spell)
        {
            var lines = items.Split(';').Select((item, i) => $"{i + 1} {spell(item.Trim())}\n").ToList();
            return $"${name}\n{lines.Count}\n{string.Concat(lines)}$End{name}\n";
        }

        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + Section("Nodes", nodes, node => node + " 0")
            + Section("Elements", elements, element => element.Insert(element.IndexOf(' ', StringComparison.Ordinal), " 1"));
    }
}
