namespace FracBem.Functions;

/// <summary>Where a scalar function passes through zero, or comes closest to it.</summary>
internal static class Roots
{
    /// <summary>The share of a bracket at which the search for a root near 0 ends: well below the square of the rounding.</summary>
    private const double Unresolvable = 5e-36;

    /// <summary>
    /// The sign changes, to full precision, and the other local minima of the magnitude, strictly inside an interval and in rising order.
    /// Two sign changes between neighbouring samples are found if the function is gentle there. NaNs are passed over.
    /// </summary>
    public static (List<double> SignChanges, List<double> Minima) Scan(
        Func<double, double> function, double from, double to, int intervals = 64)
    {
        double Place(int i) => i == intervals ? to : from + ((to - from) * i / intervals);
        double[] values = new double[intervals + 1];
        for (int i = 0; i <= intervals; i++)
            values[i] = function(Place(i));

        List<double> changes = [], minima = [];
        for (int i = 0, signed = -1; i <= intervals; i++)
        {
            if (signed >= 0 && AreOpposite(values[signed], values[i]))
                changes.Add(Between(function, Place(signed), Place(i)));
            signed = double.IsNaN(values[i]) ? -1 : values[i] == 0 ? signed : i;

            int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, intervals);
            if (!IsDip(values[before], values[i], values[after], i == 0))
                continue;
            double sign = values[before] + values[after] > 0 ? 1 : -1;
            double inward = Place(i) + ((i == 0 ? 1e-7 : -1e-7) * (to - from) / intervals);
            if ((i == 0 || i == intervals) && !(sign * function(inward) < sign * values[i]))
                continue;
            double lowest = Lowest(s => sign * function(s), Place(before), Place(after));
            if (sign * function(lowest) >= 0)
                minima.Add(values[i] == 0 && before < i && i < after ? Place(i) : lowest);
            else
                changes.AddRange(Between(function, Place(before), lowest), Between(function, lowest, Place(after)));
        }

        changes.RemoveAll(s => s <= from || s >= to);
        changes.Sort();
        return (changes, minima);
    }

    /// <summary>The place, to full precision, where a function changes sign between two points at which its signs differ.</summary>
    public static double Between(Func<double, double> function, double a, double b)
    {
        double atA = function(a), atB = function(b), floor = Unresolvable * Math.Abs(b - a);
        double weightedA = atA, earlierWidth = double.PositiveInfinity;

        // The Illinois form of false position, with a bisection whenever three steps have not halved the bracket.
        for (int step = 0; atA != 0 && atB != 0 && Math.Abs(b - a) > floor; step++)
        {
            double middle = a + ((b - a) / 2), next = b - ((b - a) * (atB / (atB - weightedA)));
            if (middle == a || middle == b)
                break;
            if (next == b)
                next = a < b ? Math.BitDecrement(b) : Math.BitIncrement(b);
            if (!(next > Math.Min(a, b) && next < Math.Max(a, b)) || (step % 3 == 0 && Math.Abs(b - a) > earlierWidth / 2))
                next = middle;
            earlierWidth = step % 3 == 0 ? Math.Abs(b - a) : earlierWidth;
            double value = function(next);
            (a, atA, weightedA) = (value > 0) == (atB > 0) ? (a, atA, weightedA / 2) : (b, atB, atB);
            (b, atB) = (next, value);
        }

        return Math.Abs(atA) < Math.Abs(atB) || (Math.Abs(atA) == Math.Abs(atB) && a > b) ? a : b;
    }

    private static bool AreOpposite(double a, double b) => (a < 0 && b > 0) || (a > 0 && b < 0);

    // The margin keeps the rounding noise of a constant from counting as dips.
    private static bool IsDip(double before, double value, double after, bool isFirst) =>
        !AreOpposite(before, after) && !AreOpposite(before, value) && !AreOpposite(value, after)
        && (isFirst || Math.Abs(value) < Math.Abs(before)) && Math.Abs(value) <= Math.Abs(after)
        && Math.Abs(value) < (1 - 1e-12) * Math.Max(Math.Abs(before), Math.Abs(after));

    // Golden-section search, which needs no smoothness.
    public static double Lowest(Func<double, double> function, double a, double b)
    {
        const double Golden = 0.3819660112501051;
        double best = a + (Golden * (b - a)), least = function(best);
        for (int step = 0; step < 80; step++)
        {
            double trial = best - a > b - best ? best - (Golden * (best - a)) : best + (Golden * (b - best)), value = function(trial);
            if (trial == best)
                break;
            if (value < least)
                (a, b, best, least) = trial < best ? (a, best, trial, value) : (best, b, trial, value);
            else
                (a, b) = trial < best ? (trial, b) : (a, trial);
        }

        return best;
    }
}
