using System.Numerics;
using System.Xml.Linq;
using FracBem.Hosting.Output;
using FracBem.Hosting.Output.Drawing;
using FracBem.Hosting.Output.Plots;
using FracBem.Hosting.Tests.Support;
using OxyPlot;
using StbImageSharp;

namespace FracBem.Hosting.Tests.Output;

public sealed class PictureTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_png_shows_the_field_to_scale_with_its_hole_blank()
    {
        var picture = Decode(File.ReadAllBytes(KnownModel.Plate.Write(_folder["u.png"])));
        var shades = FieldPainter.FieldColours.Colors.Index().DistinctBy(shade => shade.Item)
            .ToDictionary(shade => shade.Item, shade => shade.Index / 250.0);

        // A row near the top of the plate, and then a column near its left, give its outline.
        int[] columns = [.. Enumerable.Range(0, picture.Width).Where(x => shades.ContainsKey(picture[x, picture.Height / 4]))];
        int left = columns[0], right = columns.First(x => !shades.ContainsKey(picture[x + 1, picture.Height / 4]));
        int[] rows = [.. Enumerable.Range(0, picture.Height).Where(y => shades.ContainsKey(picture[left + 20, y]))];
        OxyColor At(double x, double y) => picture[(int)(left + (x / 2 * (right - left))), (int)(rows[^1] - (y * (rows[^1] - rows[0])))];

        Assert.Equal(2, (double)(right - left) / (rows[^1] - rows[0]), 0.02);
        Assert.Equal(OxyColors.White, At(1, 0.5));
        Assert.Equal(OxyColors.White, At(1.23, 0.5));

        // The colour bar is the last run of the map's colours along a row, and is lightest at the top.
        int bar = columns[^3];
        Assert.InRange(shades[picture[bar, rows[0] + 20]] - shades[picture[bar, rows[^1] - 20]], 0.85, 0.95);
        foreach (var (x, y) in new[] { (0.1, 0.1), (0.1, 0.9), (1.28, 0.5), (1.9, 0.8) })
            Assert.Equal(KnownModel.PlateValue(x, y, 2) / KnownModel.PlateValue(2, 1, 2), shades[At(x, y)], 0.01);
    }

    [Fact]
    public void Ticks_suit_map_coordinates_and_tiny_values()
    {
        var model = new KnownModel(KnownModel.Rectangle(512000, 6700000, 514000, 6702000), [], (x, _, _) => 4e-12 * (x - 512000));
        string[] labels = Labels(model.Write(_folder["u.svg"]));
        Assert.Subset(
            labels.ToHashSet(), new HashSet<string> { "513000", "6701000", "4", "u  (×10⁻⁹)", "u at t = 2", "Plate, with α = 0.5" });
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(300, 0)]
    [InlineData(300, 1e-7)]
    [InlineData(0, 1e250)]
    public void Flat_and_extreme_fields_get_a_colour_bar_with_distinct_labels(double level, double slope)
    {
        var model = new KnownModel(KnownModel.Disk(50, 70, 1), [], (x, _, _) => level + (slope * (x - 50)));
        string[] labels = Labels(model.Write(_folder["u.svg"]));
        Assert.InRange(labels.Length, 18, 50);
        Assert.Equal(labels.Length, labels.Distinct().Count());
    }

    [Fact]
    public void A_solve_that_stopped_short_is_drawn_at_its_last_time_and_says_so()
    {
        var model = new KnownModel(KnownModel.Disk(0, 0, 1), [], (x, _, _) => x) { ReachedTime = 0.75 };
        string[] labels = Labels(model.Write(_folder["u.svg"]));
        Assert.Contains("u at t = 0.75", labels);
        Assert.Contains(labels, label => label.StartsWith("Tolerance NOT met", StringComparison.Ordinal));
    }

    [Fact]
    public void Chart_text_stays_text_and_unplottable_points_are_left_out()
    {
        var series = new Series("a<b & \"c\"\u0001", [10, 20, 40, 80, 160], [1e-2, 0, double.NaN, 1e-8, 1e-10], SeriesStyle.LineAndMarkers);
        var chart = new Chart("</svg><script>", new ChartAxis("N", IsLog: true), new ChartAxis("u_xx", IsLog: true), [series]);
        foreach (string extension in ChartFile.Extensions)
            ChartFile.Write(_folder["chart" + extension], chart, chart with { Series = [] });

        Assert.Subset(
            Labels(_folder["chart.svg"]).ToHashSet(), new HashSet<string> { "</svg><script>", "a<b & \"c\" ", "u_xx", "50", "10⁻⁸" });
        Assert.Equal(3 + 1, XDocument.Load(_folder["chart.svg"]).Descendants().Count(element => element.Name.LocalName == "ellipse"));
        Assert.DoesNotContain("<script>", File.ReadAllText(_folder["chart.html"]));
        Assert.InRange(Decode(File.ReadAllBytes(_folder["chart.png"])).Width, 1500, 2500);
    }

    [Fact]
    public void A_painted_polygon_darkens_exactly_its_area()
    {
        var bitmap = new Bitmap(40, 40);
        Complex[] triangle = [new(3.3, 2.1), new(36.2, 9.7), new(11.5, 37.4)];
        bitmap.Fill([triangle, triangle], OxyColors.Black, new OxyRect(0, 0, 40, 40));
        double ink = Enumerable.Range(0, 1600).Sum(i => 1 - (bitmap[i % 40, i / 40].G / 255.0));
        Assert.Equal((Complex.Conjugate(triangle[1] - triangle[0]) * (triangle[2] - triangle[0])).Imaginary / 2, ink, 0.2);
    }

    [Theory]
    [InlineData(256)]
    [InlineData(257)]
    public void Another_decoder_reads_back_every_pixel(int colours)
    {
        var bitmap = new Bitmap(31, 29);
        var places = Enumerable.Range(0, 31 * 29).Select(i => (X: i % 31, Y: i / 31, Shade: (uint)(i * 101 % colours))).ToList();
        places.ForEach(place => bitmap[place.X, place.Y] = OxyColor.FromUInt32(0xFF000000 | (place.Shade * 64_007)));
        byte[] bytes = PngWriter.Encode(bitmap);
        var decoded = Decode(bytes);
        Assert.All(places, place => Assert.Equal(bitmap[place.X, place.Y], decoded[place.X, place.Y]));
        Assert.Equal([0xAE, 0x42, 0x60, 0x82], bytes[^4..]);
    }

    private static Bitmap Decode(byte[] bytes)
    {
        var png = ImageResult.FromMemory(bytes, ColorComponents.RedGreenBlue);
        var bitmap = new Bitmap(png.Width, png.Height);
        for (int i = 0; i < png.Width * png.Height; i++)
            bitmap[i % png.Width, i / png.Width] = OxyColor.FromRgb(png.Data[3 * i], png.Data[(3 * i) + 1], png.Data[(3 * i) + 2]);
        return bitmap;
    }

    private static string[] Labels(string path) =>
        [.. XDocument.Load(path, LoadOptions.PreserveWhitespace).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(element => element.Value)];
}
