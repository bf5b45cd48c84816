using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Curves;

/// <summary>Finds the fewest stretches on which a curved edge is gentle.</summary>
internal static class EdgeKnots
{
    // A little over a right angle, so that a quarter circle is whole.
    private const double MostTurn = 1.66, MostSpeedRatio = 3;
    private const int Degree = 12;

    public static List<double> Of(Edge edge)
    {
        double[] samples = [.. edge.Chords.Select(chord => chord.From), 1];
        int count = Math.Clamp((int)Math.Ceiling(DomainAnalysis(edge, samples).Turn / MostTurn), 1, 4);
        double floor = (1e-9 * edge.Chords.Sum(chord => chord.Length)) + (32 * edge.Noise);
        var knots = new List<double> { 0 };
        void Add(double from, double to)
        {
            if (to - from > 1e-7 && !IsGentle(edge, from, to, samples, floor))
            {
                Add(from, (from + to) / 2);
                Add((from + to) / 2, to);
            }
            else
            {
                knots.Add(to);
            }
        }

        for (int i = 0; i < count; i++)
            Add((double)i / count, (double)(i + 1) / count);
        return knots;
    }

    private static bool IsGentle(Edge edge, double from, double to, double[] samples, double floor)
    {
        static int Place(double[] sorted, double s) => Array.BinarySearch(sorted, s) is var i && i >= 0 ? i : ~i;
        double[] inner = [from, .. samples.AsSpan(Place(samples, from)..Place(samples, to)), to];
        var (turn, speedRatio) = DomainAnalysis(edge, inner);

        // Toward an end where the speed vanishes, no amount of halving evens it out.
        bool even = speedRatio <= MostSpeedRatio || to - from < 1.0 / 64;
        return turn <= MostTurn && even && IsPolynomial(edge, from, to, inner, floor);
    }

    private static (double Turn, double SpeedRatio) DomainAnalysis(Edge edge, double[] parameters)
    {
        double turn = 0, slowest = double.PositiveInfinity, fastest = 0;
        var previous = edge.Tangent(parameters[0]);
        foreach (double s in parameters)
        {
            var tangent = edge.Tangent(s);
            turn += Math.Abs(Planar.Turn(previous, tangent));
            (slowest, fastest, previous) = (Math.Min(slowest, Planar.Length(tangent)), Math.Max(fastest, Planar.Length(tangent)), tangent);
        }

        return (turn, fastest / slowest);
    }

    // A low, narrow bump hardly turns, but a Chebyshev interpolant misses the samples on it.
    private static bool IsPolynomial(Edge edge, double from, double to, double[] witnesses, double floor)
    {
        Span<double> nodes = stackalloc double[Degree + 1];
        Span<Complex> values = stackalloc Complex[Degree + 1];
        for (int k = 0; k <= Degree; k++)
        {
            nodes[k] = from + ((to - from) * (1 - Math.Cos(Math.PI * k / Degree)) / 2);
            values[k] = edge.Position(nodes[k]);
        }

        double allowed = (1e-6 * Planar.Length(values[Degree] - values[0])) + floor;
        foreach (double s in witnesses)
        {
            Complex sum = 0;
            double total = 0;
            for (int k = 0; k <= Degree; k++)
            {
                double weight = (k % 2 == 0 ? 1 : -1) * (k % Degree == 0 ? 0.5 : 1) / (s - nodes[k]);
                (sum, total) = (sum + (weight * values[k]), total + weight);
            }

            if (double.IsFinite(total) && Planar.Length((sum / total) - edge.Position(s)) > allowed)
                return false;
        }

        return true;
    }
}
