using System.Numerics;
using FracBem.Features.Poles;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Time;

namespace FracBem.Features;

/// <summary>A fixed curve on which the data jumps or has a kink.</summary>
/// <param name="Level">A function that changes sign on it.</param>
/// <param name="MayCross">False for a box that it certainly does not cross; null if only samples can tell.</param>
internal sealed record Interface(Func<Complex, double> Level, Func<Box, bool>? MayCross = null);

/// <summary>A box on which the data varies narrowly, and the largest steps along the two axes that follow it there.</summary>
internal readonly record struct Detail(Box Box, double StepX, double StepY);

/// <summary>Places on an edge, as values of its parameter.</summary>
internal sealed class EdgeFeatures
{
    /// <summary>Where the condition or its data jumps or has a kink.</summary>
    public List<double> Jumps { get; } = [];

    /// <summary>Between neighbouring knots, a few samples show all of the data.</summary>
    public List<double> Knots { get; } = [];
}

/// <summary>
/// Where and when a model's formulas are rough, for any discretisation to follow. Places are in the frame of the region analysed.
/// </summary>
internal sealed class DataFeatures
{
    public List<Detail> Details { get; } = [];

    /// <summary>The strongest points of the details, inside and on the rim.</summary>
    public List<Centre> Peaks { get; } = [];

    public List<Interface> Interfaces { get; } = [];

    /// <summary>The signatures of the interfaces' arguments, so that formulas which share one add it once.</summary>
    public HashSet<string> KnownCurves { get; } = [];

    public List<SingularCurve> SingularCurves { get; } = [];

    public Dictionary<Edge, EdgeFeatures> Edges { get; } = [];

    public List<double> Breaks { get; } = [];

    public List<Stretch> Stretches { get; } = [];

    /// <summary>The share of the data that samples may miss even so, because it was too slight or too small to follow.</summary>
    public double Missed { get; set; }

    /// <summary>Whether some formula lost more than is negligible, because its detail was too costly.</summary>
    public bool IsThinned { get; set; }

    /// <summary>Why the data cannot be followed at all, in words for the user; null if it can.</summary>
    public string? Obstacle { get; set; }

    /// <summary>Why the data can be followed only by a discretisation that fits its interfaces; null if that is not so.</summary>
    public string? UnlessFitted { get; set; }

    public EdgeFeatures On(Edge edge) => Edges.TryGetValue(edge, out var known) ? known : Edges[edge] = new();
}
