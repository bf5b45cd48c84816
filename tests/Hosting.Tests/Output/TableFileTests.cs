using System.Globalization;
using System.Text.Json;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Output;
using FracBem.Hosting.Output.Sampling;
using FracBem.Hosting.Tests.Support;

namespace FracBem.Hosting.Tests.Output;

public sealed class TableFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_csv_holds_the_probes_by_default() => Assert.Equal(
        "x,y,t,u\n0.25,0.5,1,0.6\n1.5,0.75,1,3.15\n0.25,0.5,2,0.8999999999999999\n1.5,0.75,2,4.725\n",
        File.ReadAllText(KnownModel.Plate.Write(_folder["u.CSV"])));

    [Fact]
    public void A_grid_keeps_the_rim_leaves_out_the_hole_and_is_what_the_solve_is_told_of()
    {
        var request = new OutputRequest(9, null, [2, 0], [Quantity.Ux, Quantity.U]);
        string[] lines = File.ReadAllLines(KnownModel.Plate.Write(_folder["u.csv"], request));
        var rows =
            lines[1..].Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()).ToList();

        Assert.Equal("x,y,t,u_x,u", lines[0]);
        Assert.Equal(2 * ((9 * 5) - 1), rows.Count);
        Assert.All(rows, row => Assert.Equal(KnownModel.PlateValue(row[0], row[1], row[2]), row[4]));
        Assert.All(rows, row => Assert.Equal(KnownModel.Slope * row[4], row[3]));
        Assert.Equal(rows.Select(row => new Sample(row[0], row[1], row[2])),
            ResultFiles.Samples(["u.csv", "u.json", "u.png"], KnownModel.Plate, request));
    }

    [Fact]
    public void Json_is_the_run_object_with_the_values_asked_for()
    {
        var json =
            JsonElement.Parse(File.ReadAllText(KnownModel.Plate.Write(_folder["u.json"], new OutputRequest(11, 2, null, [Quantity.Uy]))));
        Assert.Equal("toleranceMet", json.GetProperty("status").GetString());
        Assert.Equal([0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2], json.GetProperty("grid").GetProperty("x").EnumerateArray()
            .Select(x => x.GetDouble()));
        Assert.Equal(22, json.GetProperty("values").GetArrayLength());
        Assert.Equal(KnownModel.Slope * KnownModel.PlateValue(2, 1, 2), json.GetProperty("values")[21].GetProperty("u_y").GetDouble());
    }

    [Fact]
    public void Values_after_a_blow_up_are_left_empty()
    {
        var model = new KnownModel(
            KnownModel.Rectangle(0, 0, 1, 1), [], (_, _, t) => t)
        { ReachedTime = 1, Probes = [new([new(0.5, 0.5)], [], default)] };
        string path = model.Write(_folder["u.csv"], OutputRequest.Default with { Times = [0.5, 1.5] });
        Assert.Equal(["x,y,t,u", "0.5,0.5,0.5,0.5", "0.5,0.5,1.5,"], File.ReadAllLines(path));
    }

    [Fact]
    public void Requests_that_cannot_be_met_are_refused_before_the_solve()
    {
        static string Refusal(string path, OutputRequest request, Model? model = null) =>
            Assert.Throws<UsageException>(() => ResultFiles.Samples([path], model ?? KnownModel.Plate, request)).Message;
        var plain = OutputRequest.Default;
        Assert.Contains("0 .. 2", Refusal("u.png", plain with { Times = [2.5] }));
        Assert.Contains("at most", Refusal("u.csv", plain with { GridX = int.MaxValue }));
        Assert.Contains("30 pictures", Refusal("u.svg", plain with { Times = [0, 0.5, 1, 1.5, 2], Fields = Enum.GetValues<Quantity>() }));
        Assert.Contains(
            "none of", Refusal("u.csv", plain with { GridX = 2 }, new KnownModel(KnownModel.Disk(0, 0, 1), [], (_, _, _) => 0)));
    }
}
