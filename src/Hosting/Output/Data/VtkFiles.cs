using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using FracBem.Hosting.Files;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Sampling;

namespace FracBem.Hosting.Output.Data;

/// <summary>Fields on a mesh of the true domain, for ParaView. The numbers are binary, as VTK's text readers refuse NaN.</summary>
internal static class VtkFiles
{
    private const byte TriangleCell = 5;

    public static void Write(string path, SolvedModel result)
    {
        string format = FileFormat.Of(path);
        var mesh = result.Selection.VtkMesh();
        double[] times = result.Reached(result.Selection.VtkTimes(format));
        var fields =
            result.Selection.Fields.Select(field => (Name: field.Name(), Values: result.Evaluate(field, mesh.Points, times))).ToList();
        List<PointArray> At(int j, string suffix) => fields.ConvertAll(field => new PointArray(field.Name + suffix, field.Values[j]));
        if (format == ".pvd")
        {
            WriteSeries(path, mesh, times, j => At(j, ""));
            return;
        }

        List<PointArray> arrays = [.. times.SelectMany((t, j) => At(j, times.Length == 1 ? "" : $"(t={Numbers.Exact(t)})"))];
        if (format == ".vtu")
            AtomicFile.WriteText(path, writer => WriteGrid(writer, mesh, arrays, times));
        else
            AtomicFile.Write(path, stream => WriteLegacy(stream, mesh, arrays));
    }

    // The index goes last, so it never names a step that is missing.
    private static void WriteSeries(string path, DisplayMesh mesh, double[] times, Func<int, List<PointArray>> arrays)
    {
        string Step(int j) => string.Create(CultureInfo.InvariantCulture, $"{Path.GetFileNameWithoutExtension(path)}_{j:000}.vtu");
        for (int j = 0; j < times.Length; j++)
            AtomicFile.WriteText(Path.Join(Path.GetDirectoryName(path), Step(j)), writer => WriteGrid(writer, mesh, arrays(j), [times[j]]));
        AtomicFile.WriteText(path, writer =>
        {
            WriteHeader(writer, "Collection");
            for (int j = 0; j < times.Length; j++)
                writer.WriteLine($"""<DataSet timestep="{Numbers.Exact(times[j])}" part="0" file="{SecurityElement.Escape(Step(j))}"/>""");
            writer.WriteLine("</Collection>\n</VTKFile>");
        });
    }

    private static void WriteHeader(TextWriter writer, string type) => writer.WriteLine($"""
        <?xml version="1.0" encoding="UTF-8"?>
        <VTKFile type="{type}" version="0.1" byte_order="{(BitConverter.IsLittleEndian ? "Little" : "Big")}Endian">
        <{type}>
        """);

    private static void WriteGrid(TextWriter writer, DisplayMesh mesh, List<PointArray> arrays, double[] times)
    {
        void WriteArray<T>(string type, string attributes, T[] values)
            where T : unmanaged
        {
            var bytes = MemoryMarshal.AsBytes(values.AsSpan());
            string text = Convert.ToBase64String([.. BitConverter.GetBytes(bytes.Length), .. bytes]);
            writer.WriteLine($"""<DataArray type="{type}" {attributes} format="binary">{text}</DataArray>""");
        }

        int cells = mesh.Triangles.Count;
        WriteHeader(writer, "UnstructuredGrid");
        if (times.Length == 1)
        {
            writer.WriteLine("<FieldData>");
            WriteArray("Float64", "Name=\"TimeValue\" NumberOfTuples=\"1\"", times);
            writer.WriteLine("</FieldData>");
        }

        writer.WriteLine(
            $"<Piece NumberOfPoints=\"{mesh.Points.Count}\" NumberOfCells=\"{cells}\">\n<PointData Scalars=\"{arrays[0].Name}\">");
        arrays.ForEach(array => WriteArray("Float64", $"Name=\"{array.Name}\"", array.Values));
        writer.WriteLine("</PointData>\n<Points>");
        WriteArray("Float64", "NumberOfComponents=\"3\"", Coordinates(mesh));
        writer.WriteLine("</Points>\n<Cells>");
        WriteArray("Int32", "Name=\"connectivity\"", mesh.Triangles.SelectMany(t => new[] { t.A, t.B, t.C }).ToArray());
        WriteArray("Int32", "Name=\"offsets\"", Enumerable.Range(1, cells).Select(i => 3 * i).ToArray());
        WriteArray("UInt8", "Name=\"types\"", Enumerable.Repeat(TriangleCell, cells).ToArray());
        writer.WriteLine("</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>");
    }

    // The legacy format is always big-endian.
    private static void WriteLegacy(Stream stream, DisplayMesh mesh, List<PointArray> arrays)
    {
        void WriteSection(string heading, ReadOnlySpan<byte> bytes)
        {
            stream.Write(Encoding.ASCII.GetBytes(heading + "\n"));
            stream.Write(bytes);
            stream.WriteByte((byte)'\n');
        }

        int cells = mesh.Triangles.Count, points = mesh.Points.Count;
        WriteSection($"# vtk DataFile Version 3.0\nFracBem\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS {points} double",
            BigEndian(Coordinates(mesh)));
        WriteSection($"CELLS {cells} {4 * cells}", BigEndian([.. mesh.Triangles.SelectMany(t => new[] { 3, t.A, t.B, t.C })]));
        WriteSection($"CELL_TYPES {cells}", BigEndian(Enumerable.Repeat<int>(TriangleCell, cells).ToArray()));
        foreach (var (number, (name, values)) in arrays.Index())
        {
            WriteSection(
                $"{(number == 0 ? $"POINT_DATA {points}\n" : "")}SCALARS {name} double 1\nLOOKUP_TABLE default", BigEndian(values));
        }
    }

    private static byte[] BigEndian(double[] values)
    {
        byte[] bytes = new byte[sizeof(double) * values.Length];
        for (int i = 0; i < values.Length; i++)
            BinaryPrimitives.WriteDoubleBigEndian(bytes.AsSpan(sizeof(double) * i), values[i]);
        return bytes;
    }

    private static byte[] BigEndian(int[] values)
    {
        byte[] bytes = new byte[sizeof(int) * values.Length];
        for (int i = 0; i < values.Length; i++)
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(sizeof(int) * i), values[i]);
        return bytes;
    }

    private static double[] Coordinates(DisplayMesh mesh) => [.. mesh.Points.SelectMany(point => new[] { point.X, point.Y, 0 })];

    private sealed record PointArray(string Name, double[] Values);
}
