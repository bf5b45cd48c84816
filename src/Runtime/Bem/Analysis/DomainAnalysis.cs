using System.Numerics;
using FracBem.Adaptivity;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Checking;
using FracBem.CompilerServices;
using FracBem.Features;
using FracBem.Geometry;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Solutions;
using FracBem.Time;

namespace FracBem.Bem.Analysis;

/// <summary>All that the boundary method knows of a problem before it solves: its working frame, and where it is rough.</summary>
internal sealed class DomainAnalysis
{
    /// <summary>A round costs its points times the square of its functions, so more than this could not be refined in time.</summary>
    private const int MostPoints = 200_000;

    private static readonly double[] TimeFractions = [0.618, 0.236, 0.854, 0.472, 0.090];

    public DomainAnalysis(Problem problem, ModelFeatures features, double tolerance, Workspace workspace)
    {
        (Data, Region) = (features, features.Region);
        var triangles = workspace.GetOrBuild((nameof(Triangulation), Region), Influence.Geometry, () => Triangulation.Of(Region));
        HalfHeight = WorkingFrame.HalfHeight(Region);
        var found = Data.Found;
        Sides = new RimLayout(problem, Region, found, TypicalTimes()).Sides();
        Sites = new SingularityFinder(problem, Region, tolerance).Find(Sides);
        Vertices = [.. Sides.Select(side => side.Start).OfType<Vertex>()];
        Complex[] singular = [.. Vertices.Where(vertex => vertex.IsSingular).Select(vertex => vertex.Position)];
        Tiling = new Tiling(Region.Frame, triangles, singular, found.Interfaces, new DetailGrid([.. found.Details.Distinct()]));
        Obstacle = found.Obstacle ?? found.UnlessFitted
            ?? (CarriedDetail.Finest(problem, features) is { } carried ? Obstacles.CarriedOff(Region.Frame.Describe(carried.Place)) : null)
            ?? (Unresolvable() is { } place ? Obstacles.TooThin(Region.Frame.Describe(place)) : null);

        // A model that will be refused gets rough values from a plain quadrature.
        Tiling = Obstacle is null ? Tiling : Tiling with { Interfaces = [], Details = new([]) };
        Features = Obstacle is null ? [.. found.Peaks] : [];
    }

    public Region Region { get; }

    public Tiling Tiling { get; }

    /// <summary>The domain lies in [-1, 1] by [-HalfHeight, HalfHeight].</summary>
    public double HalfHeight { get; }

    public ModelFeatures Data { get; }

    public Timeline Timeline => Data.Timeline;

    public IReadOnlyList<Side> Sides { get; }

    public IReadOnlyList<Vertex> Vertices { get; }

    /// <summary>The narrow peaks of the data.</summary>
    public Centre[] Features { get; }

    public SingularSite[] Sites { get; }

    /// <summary>Why part of the model is left out at any resolution, so that no estimate can be trusted; null if none is.</summary>
    public string? Obstacle { get; }

    /// <summary>Whether the data jumps or has a kink within a tenth of the domain's length of a point.</summary>
    public bool IsNearInterface(Point point)
    {
        const double Margin = 0.2;
        var z = Region.Frame.ToFrame(point);
        return Tiling.Interfaces.Select(curve => curve.Level).Any(level =>
            Enumerable.Range(0, 8).Any(k => level(z) * level(z + Complex.FromPolarCoordinates(Margin, k * Math.PI / 4)) < 0));
    }

    private double[] TypicalTimes()
    {
        double[] ends = [0, .. Timeline.Breaks, Timeline.End];
        double[] between = [.. ends.Zip(ends.Skip(1), (from, to) => (from + to) / 2)];
        return [.. TimeFractions.Select(f => f * Timeline.End), .. between.Spread(8), .. Timeline.Landmarks.Spread(4)];
    }

    /// <summary>A place whose detail even the coarsest quadrature cannot follow, if there is one.</summary>
    private Complex? Unresolvable()
    {
        var coarsest = new SourcePlan(4, 4, new([]));
        bool isPlain = Tiling is { Details.IsEmpty: true, Interfaces.Count: 0 };
        return isPlain ? null : new DomainQuadrature(Tiling, new SourceBasis(coarsest, HalfHeight), coarsest, MostPoints).Unresolved;
    }
}
