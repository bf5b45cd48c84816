using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using FracBem.Hosting.Output;
using FracBem.Hosting.Output.Sampling;
using FracBem.Hosting.Tests.Support;

namespace FracBem.Hosting.Tests.Output;

public sealed class VtkFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_series_names_a_file_for_each_time_on_a_mesh_of_the_true_domain()
    {
        var steps = XDocument.Load(KnownModel.Plate.Write(_folder["R&D.pvd"])).Descendants("DataSet").ToList();
        Assert.Equal(Enumerable.Range(0, 21).Select(i => i / 10.0), steps.Select(step => (double)step.Attribute("timestep")!));

        var grid = XDocument.Load(_folder[(string)steps[5].Attribute("file")!]);
        double[][] points = [.. Read<double>(grid.Descendants("Points").Elements().Single()).Chunk(3)];
        Assert.Equal(points.Select(p => KnownModel.PlateValue(p[0], p[1], 0.5)), Read<double>(Named(grid, "u")));
        double[] areas =
            [.. Read<int>(Named(grid, "connectivity")).Chunk(3).Select(t => (A: points[t[0]], B: points[t[1]], C: points[t[2]]))
            .Select(t => (((t.B[0] - t.A[0]) * (t.C[1] - t.A[1])) - ((t.B[1] - t.A[1]) * (t.C[0] - t.A[0]))) / 2)];
        Assert.All(areas, area => Assert.True(area > 0));
        Assert.Equal(2 - (Math.PI / 16), areas.Sum(), 1e-3);

        var vouched = ResultFiles.Samples(["u.pvd"], KnownModel.Plate, OutputRequest.Default).Where(sample => sample.T == 0.5).ToList();
        Assert.InRange(vouched.Count, 0.75 * points.Length, points.Length);
        Assert.Subset(points.Select(p => new Sample(p[0], p[1], 0.5)).ToHashSet(), vouched.ToHashSet());
    }

    [Fact]
    public void One_file_holds_an_array_for_each_field_and_time()
    {
        var grid = XDocument.Load(KnownModel.Plate.Write(_folder["u.vtu"], new OutputRequest(10, null, [1, 2], [Quantity.U, Quantity.Ux])));
        Assert.Equal(["u(t=1)", "u_x(t=1)", "u(t=2)", "u_x(t=2)"], grid.Descendants("PointData").Elements()
            .Select(array => (string?)array.Attribute("Name")));
        Assert.InRange((int)grid.Descendants("Piece").Single().Attribute("NumberOfPoints")!, 50, 200);
    }

    [Fact]
    public void The_legacy_file_is_big_endian()
    {
        byte[] bytes = File.ReadAllBytes(KnownModel.Plate.Write(_folder["u.vtk"]));
        string text = Encoding.Latin1.GetString(bytes);
        double After(string heading, int index) =>
            BinaryPrimitives.ReadDoubleBigEndian(
                bytes.AsSpan(text.IndexOf(heading, StringComparison.Ordinal) + heading.Length + (8 * index)));
        Assert.StartsWith("# vtk DataFile Version 3.0\n", text, StringComparison.Ordinal);
        Assert.Equal(KnownModel.PlateValue(After(" double\n", 300), After(" double\n", 301), 2), After("LOOKUP_TABLE default\n", 100));
    }

    private static XElement Named(XDocument grid, string name) =>
        grid.Descendants("DataArray").Single(array => (string?)array.Attribute("Name") == name);

    private static T[] Read<T>(XElement array)
        where T : unmanaged
    {
        byte[] bytes = Convert.FromBase64String(array.Value);
        Assert.Equal(bytes.Length - 4, BitConverter.ToInt32(bytes));
        return MemoryMarshal.Cast<byte, T>(bytes.AsSpan(4)).ToArray();
    }
}
