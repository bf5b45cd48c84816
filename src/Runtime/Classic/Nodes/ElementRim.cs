using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;

namespace FracBem.Classic.Nodes;

/// <summary>A straight element with its ends on the rim and the domain on its left. It stands for an edge around a parameter.</summary>
internal readonly record struct Element(Complex Start, Complex End, Edge Edge, double Parameter)
{
    public double Length { get; } = Planar.Length(End - Start);

    public Complex Tangent { get; } = (End - Start) / Planar.Length(End - Start);

    public Complex Node => (Start + End) / 2;

    public Complex Normal => new(Tangent.Imaginary, -Tangent.Real);
}

/// <summary>The polygon of constant elements that replaces the rim, in frame coordinates. Every corner is an element's end.</summary>
internal sealed class ElementRim
{
    private readonly List<(int From, int To)> _sides = [];
    private readonly List<Range> _loops = [];

    /// <param name="region">The domain.</param>
    /// <param name="counts">How many elements of equal arc length each edge gets, loop after loop.</param>
    public ElementRim(Region region, int[] counts)
    {
        Counts = counts;
        List<Element> elements = [];
        int next = 0;
        foreach (var loop in region.Loops)
        {
            int first = elements.Count;
            foreach (var edge in loop.Edges)
                elements.AddRange(Divide(edge, counts[next++]));
            _loops.Add(first..elements.Count);
            for (int i = first; i < elements.Count; i++)
                _sides.Add((i, i + 1 < elements.Count ? i + 1 : first));
        }

        Elements = [.. elements];
        Vertices = [.. elements.Select(element => element.Start)];
    }

    public int[] Counts { get; }

    public Element[] Elements { get; }

    public Complex[] Vertices { get; }

    /// <summary>Gives each edge the least it needs, and then one more element at a time to the edge whose elements are longest.</summary>
    public static ElementRim Lay(Region region, int count, ClassicFaults faults)
    {
        Edge[] edges = [.. region.Loops.SelectMany(loop => loop.Edges)];
        int[] counts =
            [.. region.Loops.SelectMany(loop => loop.Edges.Select(edge => edge.IsStraight ? 1 : Math.Max(1, 4 - loop.Edges.Count)))];
        if (counts.Sum() > count)
            throw faults.TooFewElements(counts.Sum());

        double[] lengths = [.. edges.Select(edge => ArcLengths(edge).Distances[^1])];
        for (int spare = count - counts.Sum(); spare > 0; spare--)
        {
            // The margin keeps rounding from choosing between equal sides.
            int longest = 0;
            for (int i = 1; i < edges.Length; i++)
                longest = lengths[i] / counts[i] > (1 + 1e-9) * lengths[longest] / counts[longest] ? i : longest;
            counts[longest]++;
        }

        return new ElementRim(region, counts);
    }

    /// <summary>The Delaunay triangles on the vertices followed by these points, or null if the polygon is not a valid domain.</summary>
    public List<Triangle>? Triangulate(Complex[] interior)
    {
        for (int i = 0; i < _loops.Count; i++)
        {
            var loop = Elements[_loops[i]];
            bool isAnticlockwise = loop.Sum(element => Planar.Cross(element.Start - loop[0].Start, element.End - loop[0].Start)) > 0;
            if (isAnticlockwise != (i == 0) || (i > 0 && !Encloses(Elements.AsSpan(_loops[0]), loop[0].Start)))
                return null;
        }

        try
        {
            return new Delaunay([.. Vertices, .. interior], _sides).Triangles();
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The nearest element, its nearest point, and the distance to that, which is negative outside the polygon.</summary>
    public (Element Element, Complex Foot, double Depth) Nearest(Complex z)
    {
        (int index, double distance) = (0, double.PositiveInfinity);
        for (int i = 0; i < Elements.Length; i++)
        {
            double gap = Planar.DistanceToSegment(z, Elements[i].Start, Elements[i].End);
            if (gap < distance)
                (index, distance) = (i, gap);
        }

        var element = Elements[index];
        var foot = element.Start + (Planar.Project(z, element.Start, element.End) * (element.End - element.Start));
        return (element, foot, Encloses(Elements, z) ? distance : -distance);
    }

    /// <summary>
    /// The point itself if it is half an element deep; otherwise a point nearby that is, or is as deep as there is room for.
    /// </summary>
    public Complex Retreat(Complex z)
    {
        var (element, foot, depth) = Nearest(z);
        double wanted = element.Length / 2;
        var (best, bestDepth) = (z, depth);
        for (int attempt = 0; attempt < 24 && bestDepth < 0.99 * wanted; attempt++)
        {
            var inward = Math.Abs(depth) > 1e-9 * wanted
                ? (z - foot) / depth
                : Planar.LeftNormal(element.Tangent) + (0.1 * (element.Node - foot) / wanted);
            z = foot + (wanted * inward);
            (element, foot, depth) = Nearest(z);
            if (depth > bestDepth)
                (best, bestDepth) = (z, depth);
            if (attempt % 4 == 3)
                wanted /= 3;
        }

        return best;
    }

    private static bool Encloses(ReadOnlySpan<Element> elements, Complex z)
    {
        bool inside = false;
        foreach (ref readonly var element in elements)
        {
            bool rises = element.End.Imaginary > z.Imaginary;
            if (element.Start.Imaginary > z.Imaginary != rises && Planar.Cross(element.Tangent, z - element.Start) > 0 == rises)
                inside = !inside;
        }

        return inside;
    }

    private static IEnumerable<Element> Divide(Edge edge, int count)
    {
        var (parameters, distances) = ArcLengths(edge);
        double ParameterAt(double step)
        {
            double distance = distances[^1] * step / count;
            int found = distances.BinarySearch(distance), i = Math.Clamp(found < 0 ? ~found : found, 1, distances.Count - 1);
            return double.Lerp(parameters[i - 1], parameters[i], (distance - distances[i - 1]) / (distances[i] - distances[i - 1]));
        }

        Complex Vertex(int i) => i == 0 ? edge.Start : i == count ? edge.End : edge.Position(ParameterAt(i));
        return Enumerable.Range(0, count).Select(i => new Element(Vertex(i), Vertex(i + 1), edge, ParameterAt(i + 0.5)));
    }

    /// <summary>Arc length against the parameter, along a fine polygon.</summary>
    private static (List<double> Parameters, List<double> Distances) ArcLengths(Edge edge)
    {
        int pieces = edge.IsStraight ? 1 : 32;
        List<double> parameters = [0], distances = [0];
        var previous = edge.Start;
        foreach (var chord in edge.Chords)
        {
            for (int i = 1; i <= pieces; i++)
            {
                parameters.Add(chord.Parameter((double)i / pieces));
                var point = edge.Position(parameters[^1]);
                distances.Add(distances[^1] + Planar.Length(point - previous));
                previous = point;
            }
        }

        return (parameters, distances);
    }
}
