using System.Numerics;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry;

/// <summary>A chord, and the loop and edge it belongs to.</summary>
internal readonly record struct RimChord(int Loop, int Edge, Chord Chord);

/// <summary>
/// Answers questions about where points lie in relation to some loops, in logarithmic time. Safe to share between threads.
/// </summary>
internal sealed class RimIndex
{
    [ThreadStatic]
    private static List<int>? _found;

    public RimIndex(IReadOnlyList<IReadOnlyList<Edge>> loops)
    {
        var chords = new List<RimChord>();
        for (int loop = 0; loop < loops.Count; loop++)
        {
            for (int edge = 0; edge < loops[loop].Count; edge++)
            {
                foreach (var chord in loops[loop][edge].Chords)
                    chords.Add(new RimChord(loop, edge, chord));
            }
        }

        Chords = [.. chords];
        Tree = new BoxTree(Array.ConvertAll(Chords, entry => entry.Chord.Box));
    }

    /// <summary>In order along each loop.</summary>
    public RimChord[] Chords { get; }

    public BoxTree Tree { get; }

    /// <summary>Whether an odd number of loops enclose a point.</summary>
    public bool IsEnclosed(Complex z)
    {
        bool enclosed = false;
        foreach (int i in AlongRay(z))
            enclosed ^= Chords[i].Chord.CrossesRayFrom(z);
        return enclosed;
    }

    public HashSet<int> LoopsAround(Complex z)
    {
        var loops = new HashSet<int>();
        foreach (int i in AlongRay(z))
        {
            if (Chords[i].Chord.CrossesRayFrom(z) && !loops.Remove(Chords[i].Loop))
                loops.Add(Chords[i].Loop);
        }

        return loops;
    }

    /// <summary>The nearest point of the rim, if it is closer than a bound; otherwise only the bound, as the distance.</summary>
    public RimPoint Nearest(Complex z, double within = double.PositiveInfinity)
    {
        var search = new NearestSearch(Chords, z) { Best = new RimPoint(0, 0, 0, within) };
        Tree.Search(z, ref search);
        return search.Best;
    }

    /// <summary>
    /// The radius of the largest empty circle, up to a bound, that touches the rim at a point and lies along a unit normal.
    /// </summary>
    public double Clearance(IReadOnlyList<Loop> loops, Complex point, Complex normal, double radius)
    {
        for (int step = 0; step < 30; step++)
        {
            double within = (1 - 1e-8) * radius;
            var nearest = Nearest(point + (radius * normal), within);
            if (nearest.Distance >= within)
                break;
            var toOther = loops[nearest.Loop].Edges[nearest.Edge].Position(nearest.Parameter) - point;
            double smaller = Planar.Dot(toOther, toOther) / (2 * Planar.Dot(toOther, normal));

            // The point itself can seem nearer than the radius, through rounding.
            if (!(smaller > 0 && smaller < 0.99 * radius) || Planar.Length(toOther) < 1e-11)
                break;
            radius = smaller;
        }

        return radius;
    }

    private List<int> AlongRay(Complex z)
    {
        Tree.Find(new Box(z.Real, z.Imaginary, double.PositiveInfinity, z.Imaginary), _found ??= []);
        return _found;
    }

    private struct NearestSearch(RimChord[] chords, Complex z) : INearestSearch
    {
        public RimPoint Best { get; set; }

        public readonly double Distance => Best.Distance;

        public void Try(int item)
        {
            var (loop, edge, chord) = chords[item];
            if (Planar.DistanceToSegment(z, chord.Start, chord.End) - chord.Sag >= Distance)
                return;
            var (parameter, distance) = chord.Nearest(z);
            if (distance < Distance)
                Best = new RimPoint(loop, edge, parameter, distance);
        }
    }
}
