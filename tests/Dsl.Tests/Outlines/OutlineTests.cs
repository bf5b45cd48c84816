using FracBem.Dsl.Outlines;
using FracBem.Modeling;

namespace FracBem.Dsl.Tests.Outlines;

public class OutlineTests
{
    private const string Triangle = "0 0, 4000.5 0, -0.25 3, 0 0";

    [Theory]
    [InlineData(Samples.GeoJson)]
    [InlineData(Samples.Wkt)]
    [InlineData("SRID=32633;multipolygon z (((0 0 1,4000.5 0 1,\r\n-0.25 3 1),(1 1 1,1 2 1,2 1 1,1 1 1)))\n")]
    [InlineData("WKT,name\n\"" + Samples.Wkt + "\",lake")]
    public void Gis_files_give_the_rim_and_then_the_holes(string text) => Assert.Equal($"{Triangle} | 1 1, 1 2, 2 1, 1 1", Describe(text));

    [Theory]
    [InlineData(Samples.Csv)]
    [InlineData("0,0\n4000.5,0\n4000.5,0\n-0.25,3\n0,0")]
    [InlineData("0;0\r\n4000,5;0\r\n-0,25;3\r\n;\r\n")]
    [InlineData("sep=;\nLake survey, 2024, 7\n\nY [m];Depth;X [m]\n0;1,5;0\n\n0;;4.000,50\n3;2;−0,25")]
    [InlineData("# x y\n  0   0\n 4.0005E+03 0\n# the far end\n -.25 3")]
    [InlineData("0\t0\t0\r4 000.5\t0\t0\r-0.25\t3\t0")]
    [InlineData("\uFEFF\"Easting\",\"Northing\",\"Note\"\n\"0\",\"0\",\"two\nlines\"\n\"4,000.5\",\"0\",\n\"-0.25\",\"3\",")]
    [InlineData("first,second\n0, 0,\n4000.5, 0,\n-0.25, 3,")]
    [InlineData("0,0 0,0\n4000,5 0,0\n-0,25 3,0")]
    [InlineData("name,x,y\n,[m],[m]\nA,0,0\nB,4000.5,0\nC,-0.25,3\nTotal,4000.25,3")]
    [InlineData("FID,POINT_X,POINT_Y\n1,0,0\n2,4000.5,0\n3,-0.25,3")]
    [InlineData("ycoord,xcoord\n0,0\n0,4000.5\n3,-0.25")]
    [InlineData("0.0D0 0.0D0\n4.0005D+03 0.0D0\n-2.5D-01 3.0D0")]
    [InlineData("Survey 12 2020\n0\t0\n4000.5\t0\n-0.25\t3")]
    [InlineData("lat|lon\n0|0\n0|4000.5\n3|-0.25")]
    [InlineData("LINESTRING (" + Triangle + ")")]
    public void Tables_are_read_as_people_save_them(string text) => Assert.Equal(Triangle, Describe(text));

    [Theory]
    [InlineData(Samples.Gmsh2)]
    [InlineData(Samples.Gmsh4)]
    public void A_mesh_gives_its_boundary_with_the_physical_names(string text) =>
        Assert.Equal("side wall: 0 0, 1 0, 1 1 + 1 1, 0 1 + inlet: 0 1, 0 0", Describe(text));

    [Theory]
    [InlineData("0 0; 2 0; 0 2; 1 -0.1; 1 1; 0 1", "9 0 1 2 3 4 5 6; 8 7 1 2 4", "7: 0 0, 1 -0.1, 2 0 + 2 0, 1 1, 0 2, 0 1, 0 0")]
    [InlineData(
        "1 1; 2 1; 1 2; 0 0; 9 0; 0 9", "1 0 1 2; 1 0 2 3; 1 0 3 1; 1 0 4 5; 1 0 5 6; 1 0 6 4", "0 0, 9 0, 0 9, 0 0 | 1 1, 2 1, 1 2, 1 1")]
    public void Curved_elements_and_meshes_of_lines_are_read(string nodes, string elements, string expected) =>
        Assert.Equal(expected, Describe(Samples.Mesh(nodes, elements)));

    [Theory]
    [InlineData(" \n", "empty")]
    [InlineData("PK\u0003\u0004\0\0", "not a text file")]
    [InlineData("hello", "no row has two numbers")]
    [InlineData("0,0\n1,1\n0,0", "three different points")]
    [InlineData("x,y\n0,0\n\n1,O\n1,1\n0,1", "line 4, `1,O`")]
    [InlineData("0,1O\n1,0\n1,1\n0,1", "line 1")]
    [InlineData("n/a,1\n1,0\n1,1\n0,1", "line 1")]
    [InlineData("1,0,0\n2,1,0\n3,1,1", "header")]
    [InlineData("x,y\n0,0\n1,5,0\n1,1", "more cells")]
    [InlineData("0;0\n1,500;0\n0;2,250", "decimals or thousands")]
    [InlineData("0;0\n1,5;0\n0;2.5", "mixes")]
    [InlineData("0,0\n1e999,0\n0,1", "finite")]
    [InlineData("{\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [1, 0], [1, 1]", "not valid GeoJSON")]
    [InlineData("{\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [1, 0], [1, 1], [0, 1]]]}", "closed")]
    [InlineData("{\"type\": \"Point\", \"coordinates\": [0, 0]}", "no polygon")]
    [InlineData("{\"type\": \"Polygon\", \"coordinates\": [[[0, \"0\"]]]}", "`coordinates[0][0][1]` is not a number")]
    [InlineData(Samples.GeoJson + Samples.GeoJson, "not valid GeoJSON")]
    [InlineData(Samples.Wkt + "\n" + Samples.Wkt, "2 polygons")]
    [InlineData("POLYGON ((0 0, 1 zero, 1 1))", "not valid WKT")]
    [InlineData("$MeshFormat\n4.1 1 8\n\u0001\0\0\0", "binary")]
    [InlineData("$MeshFormat\n4 0 8\n$EndMeshFormat", "version 4.")]
    [InlineData("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n999999999999\n1 0 0 0", "ends in the middle")]
    public void A_bad_file_is_refused_with_its_cause(string text, string words) => AssertRefused(text, words);

    [Theory]
    [InlineData("2 0 1 2 9", "node 9")]
    [InlineData("4 0 1 2 3 4", "two-dimensional")]
    [InlineData("2 0 1 2 3; 2 0 4 5 6", "separate regions")]
    [InlineData("2 0 1 2 3; 2 0 2 5 6", "branches at (1, 0)")]
    [InlineData("1 0 1 2; 1 0 2 3", "open at (0, 0)")]
    public void A_mesh_that_is_not_one_plane_region_is_refused(string elements, string words) =>
        AssertRefused(Samples.Mesh("0 0; 1 0; 0 1; 5 5; 6 5; 5 6", elements), words);

    [Theory]
    [InlineData("{\"features\":")]
    [InlineData("GEOMETRYCOLLECTION (")]
    public void Deep_nesting_is_refused(string level) => AssertRefused(string.Concat(Enumerable.Repeat(level, 100_000)), "32");

    [Fact]
    public void A_compiled_model_holds_the_outline_and_its_conditions()
    {
        var problem = Built.Problem(
            "domain outline(“square.msh”)\nboundary on inlet: u = 1\nboundary on \"side wall\": u = 2\nboundary on outer: u = 3",
            Samples.Gmsh4);
        Assert.Equal([("side wall", 1), (null, 2), ("inlet", 0)], problem.Domain.Pieces.Select(piece => (piece.Name, piece.Condition)));
        Assert.Equal([new(0, 1), new(0, 0)], ((Polyline)problem.Domain.Pieces[2]).Vertices);
    }

    [Fact]
    public void The_file_is_sought_beside_the_model() => Assert.Equal(
        [Path.Combine("models", "../maps/lake.wkt")],
        Models.Compile(
            Models.With("domain outline(\"..\\maps\\lake.wkt\")"), Samples.Wkt, Path.Combine("models", "lake.fpde")).OutlineFiles);

    [Fact]
    public void A_side_in_two_groups_takes_only_one_condition()
    {
        string mesh = Samples.Mesh("0 0; 1 0; 0 1", "2 0 1 2 3; 1 7 1 2; 1 8 1 2");
        string model = Models.With("domain outline(\"m\")\nboundary on \"7\": u = 1\nboundary on \"8\": u = 2\nboundary u = 0");
        Assert.Equal("FPDE0119", Models.OnlyError(model, mesh).Code);
    }

    [Fact]
    public void A_hole_cannot_have_holes() =>
        Assert.Contains(
            "holes of its own", Models.OnlyError(Models.With("hole outline(\"h\")"), Samples.Wkt).Message, StringComparison.Ordinal);

    private static string Describe(string text) =>
        string.Join(" | ", OutlineReader.Read("shape", text).Select(loop => string.Join(" + ", loop.Select(Describe))));

    private static string Describe(NamedPolyline polyline) =>
        string.Concat(polyline.Names.Select(name => name + ": ")) + string.Join(", ", polyline.Vertices.Select(v => $"{v.X} {v.Y}"));

    private static void AssertRefused(string text, string words)
    {
        var error = Models.OnlyError(Models.With("domain outline(\"shape\")"), text);
        Assert.Equal(("FPDE0202", 1, 16), (error.Code, error.Line, error.Column));
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}
