using FracBem.Bounds;

namespace FracBem.Features.State;

/// <summary>A solution on part of a patch and a window: each variable is a series in time at four corners, and bilinear between.</summary>
/// <param name="Basis">Of the series.</param>
/// <param name="Used">The places of the variables among a tape's.</param>
/// <param name="Coefficients">By variable, then corner, then degree.</param>
/// <param name="Part">The sides, as fractions of the patch and the window.</param>
internal sealed record StateBlock(WindowSeries Basis, int[] Used, double[] Coefficients, Cuboid Part)
{
    public const int Corners = 4;

    public static Cuboid Whole { get; } = default(Cuboid).With(0, new(0, 1)).With(1, new(0, 1)).With(Cuboid.Time, new(0, 1));

    public Span<double> Series(int variable, int corner) =>
        Coefficients.AsSpan(((variable * Corners) + corner) * Basis.Length, Basis.Length);

    /// <summary>The lower half (0) or the upper (1) along an axis.</summary>
    public StateBlock Half(int axis, int half)
    {
        var (lower, upper) = Part.Halves(axis);
        var result = this with { Coefficients = [.. Coefficients], Part = half == 0 ? lower : upper };
        for (int index = 0; index < Used.Length * Corners; index++)
        {
            var (variable, corner) = Math.DivRem(index, Corners);
            var series = result.Series(variable, corner);
            if (axis == Cuboid.Time)
            {
                Basis.Restrict(Series(variable, corner), half, series);
            }
            else if (((corner >> axis) & 1) != half)
            {
                var opposite = Series(variable, corner ^ (1 << axis));
                for (int k = 0; k < series.Length; k++)
                    series[k] = (series[k] + opposite[k]) / 2;
            }
        }

        return result;
    }

    /// <summary>Writes the variables at fractions of the block's sides.</summary>
    public void Locate(double r, double s, double time, Span<double> variables)
    {
        for (int v = 0; v < Used.Length; v++)
        {
            double At(int corner) => WindowSeries.At(Series(v, corner), time);
            variables[Used[v]] = double.Lerp(double.Lerp(At(0), At(1), r), double.Lerp(At(2), At(3), r), s);
        }
    }

    public void Enclose(Span<Bound> variables)
    {
        for (int v = 0; v < Used.Length; v++)
        {
            double centre = 0;
            Interval range = Series(v, 0)[0], rate = Series(v, 0)[1];
            for (int corner = 0; corner < Corners; corner++)
            {
                var series = Series(v, corner);
                double swing = Math.Abs(series[1]), bend = 0;
                for (int k = 2; k < series.Length; k++)
                    (swing, bend) = (swing + Math.Abs(series[k]), bend + (k * k * Math.Abs(series[k])));
                range = range.Hull(((Interval)series[0]).Widened(swing));
                rate = rate.Hull(((Interval)series[1]).Widened(bend));
                centre += WindowSeries.At(series, 0.5) / Corners;
            }

            var slopes = default(Cuboid).With(0, Slope(v, 0, 1).Hull(Slope(v, 2, 3))).With(1, Slope(v, 0, 2).Hull(Slope(v, 1, 3)));
            var bound = Bound.Linear(centre, slopes.With(Cuboid.Time, rate), Bound.UsualReach);
            variables[Used[v]] = bound with { Range = range.Clamped(bound.Range.Low, bound.Range.High) };
        }
    }

    /// <summary>Half the change from one corner to another, at any time.</summary>
    private Interval Slope(int variable, int from, int to)
    {
        Span<double> first = Series(variable, from), second = Series(variable, to);
        double swing = 0;
        for (int k = 1; k < first.Length; k++)
            swing += Math.Abs(second[k] - first[k]);
        return ((Interval)((second[0] - first[0]) / 2)).Widened(swing / 2);
    }
}
