using System.Numerics;
using FracBem.Functions;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Curves;

/// <summary>A point that two sides share, and its parameter on each.</summary>
internal readonly record struct Contact(double First, double Second, Complex Place);

/// <summary>Finds where two sides cross or touch. Where they run together, it gives the ends of that stretch.</summary>
internal static class Crossings
{
    /// <summary>Crowded at the ends, where a contact that is known could mask another.</summary>
    private static readonly double[] Samples =
        [0, 1e-6, 1e-4, 1e-2, .. Enumerable.Range(1, 15).Select(k => k / 16.0), 1 - 1e-2, 1 - 1e-4, 1 - 1e-6, 1];

    /// <summary>Points within <paramref name="closeness"/> of each other count as one.</summary>
    public static List<Contact> Of(Side first, Side second, double closeness)
    {
        if (first.Length > second.Length)
            return Of(second, first, closeness).ConvertAll(contact => new Contact(contact.Second, contact.First, contact.Place));

        List<Contact> contacts = [];
        for (int end = 0; end < 2; end++)
        {
            if (On(second, first.Position(end), closeness) is { } onSecond)
                contacts.Add(new Contact(end, onSecond, first.Position(end)));
            if (On(first, second.Position(end), closeness) is { } onFirst)
                contacts.Add(new Contact(onFirst, end, second.Position(end)));
        }

        double Gap(double s) => second.Beside(first.Position(s)).Offset;
        void Add(double s)
        {
            if (second.Beside(first.Position(s)).Parameter is > 0 and < 1 and var other)
                contacts.Add(new Contact(s, other, first.Position(s)));
        }

        double[] places = first.IsStraight && second.IsStraight ? [0, 1] : Samples;
        var clear = places.Select(s => (Place: s, Gap: Gap(s))).Where(sample => Math.Abs(sample.Gap) > closeness).ToList();
        double[] known = [.. contacts.Select(contact => contact.First)];
        bool IsKnown(double s) => Array.Exists(known, other => Math.Abs(Gap((s + other) / 2)) <= 2 * closeness);
        for (int k = 0; k < clear.Count; k++)
        {
            var (here, before, after) = (clear[k], clear[Math.Max(k - 1, 0)], clear[Math.Min(k + 1, clear.Count - 1)]);
            int sign = Math.Sign(here.Gap);
            if (sign * after.Gap < 0 && Roots.Between(Gap, here.Place, after.Place) is var root && !IsKnown(root))
                Add(root);
            bool isNearest = (k == 0 || sign * before.Gap > sign * here.Gap) && sign * after.Gap >= sign * here.Gap;
            if (!isNearest || places.Length == 2 || before.Place == after.Place || Math.Abs(here.Gap) > first.Length / 8)
                continue;
            double lowest = Roots.Lowest(s => sign * Gap(s), before.Place, after.Place), depth = sign * Gap(lowest);
            double[] found = depth > closeness ? []
                : depth >= -closeness ? [lowest]
                : [Roots.Between(Gap, before.Place, lowest), Roots.Between(Gap, lowest, after.Place)];
            Array.ForEach([.. found.Where(s => !IsKnown(s))], Add);
        }

        return contacts;
    }

    /// <summary>The parameter of a point on a side; null if it is off it.</summary>
    public static double? On(Side side, Complex z, double closeness) =>
        Planar.Length(z - side.Start) <= closeness ? 0
        : Planar.Length(z - side.End) <= closeness ? 1
        : side.Beside(z) is ( > 0 and < 1 and var s, var offset) && Math.Abs(offset) <= closeness ? s : null;
}
