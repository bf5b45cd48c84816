using System.Globalization;
using FracBem.Checking;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Formatting;

namespace FracBem.Hosting.Output.Sampling;

/// <summary>The places, times and fields that a request comes to for one problem, in each format.</summary>
internal sealed class Selection
{
    public const int MostValues = 4_000_000, MostPanels = 24, MostFrames = 240;
    private const int SeriesSteps = 20, VtkNodes = 1500, PictureNodes = 4000, MostMeshNodes = 250_000;

    private readonly CheckedProblem _problem;
    private readonly double[]? _times;

    /// <exception cref="UsageException">A time is outside the model's interval, or the grid is too large.</exception>
    public Selection(CheckedProblem problem, OutputRequest request)
    {
        _problem = problem;
        Fields = request.Fields.Count == 0 ? [Quantity.U] : [.. request.Fields.Distinct()];
        _times = request.Times is { Count: > 0 } times ? [.. times.Select(Within).Distinct()] : null;
        Grid = request.HasGrid ? new Grid(problem.Region, request.GridX, request.GridY) : null;
    }

    public IReadOnlyList<Quantity> Fields { get; }

    public Grid? Grid { get; }

    /// <summary>The times asked for, or else the end.</summary>
    public double[] Times => _times ?? [EndTime];

    private double EndTime => _problem.Problem.EndTime;

    public static List<Sample> Product(IReadOnlyList<Point> points, double[] times)
    {
        if ((long)points.Count * times.Length > MostValues)
        {
            throw new UsageException(
                $"{points.Count} points at {times.Length} times are more than the {MostValues} values that a file may hold.");
        }

        return [.. times.SelectMany(t => points.Select(point => new Sample(point.X, point.Y, t)))];
    }

    /// <summary>All points for each time.</summary>
    public IReadOnlyList<Sample> TableRows() =>
        Grid is not null ? Product(Grid.PointsInDomain(), Times)
        : _times is not null ? Product([.. _problem.Reported.Select(sample => new Point(sample.X, sample.Y)).Distinct()], _times)
        : _problem.Reported;

    public double[] VtkTimes(string format) => format == ".pvd" ? [.. (_times ?? EvenTimes(EndTime)).Order()] : Times;

    /// <summary>The times asked for, or else even steps up to the time reached, with the probes' times if they are few.</summary>
    public double[] SliderTimes(double reached)
    {
        double[] probed = [.. _problem.Reported.Select(sample => sample.T).Distinct().Take(SeriesSteps + 1)];
        return [.. (_times ?? [.. EvenTimes(reached), .. probed.Length <= SeriesSteps ? probed : []]).Order()];
    }

    public DisplayMesh VtkMesh() => DisplayMesh.Of(_problem.Region, Nodes(VtkNodes));

    public DisplayMesh PictureMesh() => DisplayMesh.Of(_problem.Region, Math.Max(Nodes(PictureNodes), PictureNodes));

    public void RequireDrawable(string format)
    {
        int count = Fields.Count * Times.Length, most = format == ".html" ? MostFrames : MostPanels;
        if (count > most)
            throw new UsageException($"--times and --fields ask for {count} pictures, but a {format} file holds at most {most}.");
    }

    // Rounded, so that a series steps through 0.15 and not 0.15000000000000002.
    private static double[] EvenTimes(double end) =>
        [.. Enumerable.Range(0, SeriesSteps)
            .Select(i => double.Parse(Numbers.Rounded(end * i / SeriesSteps, 14), CultureInfo.InvariantCulture)), end];

    private int Nodes(int byDefault) =>
        Grid is null
            ? byDefault
            : (int)Math.Clamp(_problem.Region.Area * _problem.Region.Frame.Determinant / Grid.CellArea, 4, MostMeshNodes);

    private double Within(double t) => t >= 0 && t <= EndTime * (1 + 1e-14)
        ? Math.Min(t, EndTime)
        : throw new UsageException($"--times: {Numbers.Exact(t)} is outside the model's interval, 0 .. {Numbers.Exact(EndTime)}.");
}
