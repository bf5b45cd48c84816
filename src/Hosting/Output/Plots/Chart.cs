namespace FracBem.Hosting.Output.Plots;

internal enum SeriesStyle
{
    Line,
    Markers,
    LineAndMarkers,
    Dashed,
}

/// <summary>
/// Points that are not finite, or not positive on a logarithmic axis, are left out. An empty name stays out of the legend.
/// </summary>
internal sealed record Series(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, SeriesStyle Style = SeriesStyle.Line)
{
    /// <summary>Series with the same number share a colour and a marker. By default each has its own.</summary>
    public int? Colour { get; init; }
}

internal sealed record ChartAxis(string Label, bool IsLog = false);

internal sealed record Chart(string Title, ChartAxis X, ChartAxis Y, IReadOnlyList<Series> Series);
