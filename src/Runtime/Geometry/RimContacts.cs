using System.Numerics;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry;

/// <summary>A place where two loops, or two parts of one, cross or touch. The first loop's number is not the greater.</summary>
internal readonly record struct Contact(int First, int Second, Complex Place);

/// <summary>Finds where loops cross or touch, on the exact curves.</summary>
internal static class RimContacts
{
    /// <summary>One contact for each loop that meets itself or an earlier loop.</summary>
    public static List<Contact> Find(IReadOnlyList<IReadOnlyList<Edge>> loops, RimIndex index, double tolerance)
    {
        var contacts = new List<Contact>();
        var near = new List<int>();
        for (int i = 0; i < index.Chords.Length; i++)
        {
            var later = index.Chords[i];
            if (contacts.Count > 0 && contacts[^1].Second == later.Loop)
                continue;
            index.Tree.Find(later.Chord.Box.Grown(tolerance), near);
            foreach (int j in near)
            {
                var earlier = index.Chords[j];
                if (j < i && Meeting(loops[later.Loop].Count, earlier, later, i - j, tolerance) is { } place)
                {
                    contacts.Add(new Contact(earlier.Loop, later.Loop, place));
                    break;
                }
            }
        }

        return contacts;
    }

    private static Complex? Meeting(int edgeCount, RimChord earlier, RimChord later, int apart, double tolerance)
    {
        Chord a = earlier.Chord, b = later.Chord;
        if (earlier.Loop != later.Loop)
            return Meeting(a, b, [], 0, tolerance);
        if (earlier.Edge == later.Edge && apart == 1)
            return null;
        tolerance = Math.Min(tolerance, 1e-3 * Math.Min(a.Length, b.Length));
        bool follows = later.Edge == earlier.Edge + 1, closes = earlier.Edge == 0 && later.Edge == edgeCount - 1;
        if (!follows && !closes)
            return Meeting(a, b, [], 0, tolerance);
        if (a.Edge.IsStraight && b.Edge.IsStraight)
        {
            var (first, second) = follows ? (a, b) : (b, a);
            bool foldsBack = Math.Min(Planar.DistanceToSegment(first.Start, second.Start, second.End),
                Planar.DistanceToSegment(second.End, first.Start, first.End)) <= tolerance;
            return foldsBack ? first.End : null;
        }

        // Neighbours meet at their joint, and at a cusp they stay too close to tell apart for some way from it.
        double reach = 1e-3 * Math.Min(Extent(a.Edge), Extent(b.Edge));
        return Meeting(a, b, [follows ? b.Edge.Start : a.Edge.Start, closes ? a.Edge.Start : b.Edge.Start], reach, tolerance);
    }

    private static double Extent(Edge edge) =>
        Math.Max(Planar.Length(edge.End - edge.Start), Planar.Length(edge.Position(0.5) - edge.Start));

    private static Complex? Meeting(Chord a, Chord b, ReadOnlySpan<Complex> joints, double reach, double tolerance)
    {
        if (Planar.DistanceBetweenSegments(a.Start, a.End, b.Start, b.End) > a.Sag + b.Sag + tolerance)
            return null;
        foreach (var joint in joints)
        {
            if (Farthest(a, joint) < reach && Farthest(b, joint) < reach)
                return null;
        }

        bool flat = a.Sag + b.Sag <= Math.Max(tolerance, 8 * Planar.Epsilon);
        if (flat && (joints.IsEmpty || Math.Max(a.Length, b.Length) < reach / 4))
            return Place(a, b);
        if (joints.IsEmpty ? a.Sag < b.Sag : a.Length < b.Length)
            (a, b) = (b, a);
        return a.CanBeHalved
            ? Meeting(a.FirstHalf, b, joints, reach, tolerance) ?? Meeting(a.SecondHalf, b, joints, reach, tolerance)
            : Place(a, b);
    }

    private static double Farthest(Chord chord, Complex z) => Math.Max(Planar.Length(chord.Start - z), Planar.Length(chord.End - z));

    private static Complex Place(Chord a, Chord b)
    {
        if (Planar.SegmentsCross(a.Start, a.End, b.Start, b.End) && Planar.Cross(a.End - a.Start, b.End - b.Start) is var across and not 0)
            return a.Start + (Planar.Cross(b.Start - a.Start, b.End - b.Start) / across * (a.End - a.Start));
        return new[] { a.Start, a.End, b.Start, b.End }
            .MinBy(z => Planar.DistanceToSegment(z, a.Start, a.End) + Planar.DistanceToSegment(z, b.Start, b.End));
    }
}
