using FracBem.Bem.Elements;
using FracBem.Features;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Bem.Analysis;

/// <summary>Cuts the rim into sides at every corner, change of condition and jump in the boundary data, and judges each cut.</summary>
internal sealed class RimLayout(Problem problem, Region region, DataFeatures features, IReadOnlyList<double> times)
{
    public List<Side> Sides()
    {
        List<Side> sides = [];
        for (int loop = 0; loop < region.Loops.Count; loop++)
        {
            List<Side> open = [];
            foreach (var edge in region.Loops[loop].Edges)
            {
                double[] cuts = [0, .. Between(0, 1, features.On(edge).Jumps), 1];
                open.AddRange(cuts.Zip(cuts.Skip(1), (from, to) => new Side(loop, edge, from, to, null, null)));
            }

            var vertices = open.Select((side, k) => Between(open[(k + open.Count - 1) % open.Count], side)).ToList();
            sides.AddRange(open.Select((side, k) => side with { Start = vertices[k], End = vertices[(k + 1) % open.Count] }));
        }

        return [.. sides.SelectMany(AtKnots)];
    }

    private double Along(Edge edge, Field field, double s, double t)
    {
        double value = 0;
        RimSamples.On(region.Frame, edge, s).Evaluate(_ => field, t, new Span<double>(ref value));
        return value;
    }

    private static IEnumerable<double> Between(double from, double to, List<double> places)
    {
        const double Apart = 1e-9;
        double[] sorted = [.. places.Where(s => s > from + Apart && s < to - Apart).Order()];
        return sorted.Where((s, k) => k == 0 || s - sorted[k - 1] > Apart);
    }

    // Each piece gets elements of its own, so none can step over a narrow feature of the data.
    private IEnumerable<Side> AtKnots(Side side)
    {
        double[] ends = [side.From, .. Between(side.From, side.To, features.On(side.Edge).Knots), side.To];
        return ends.Zip(ends.Skip(1), (from, to) =>
            side with { From = from, To = to, Start = from == side.From ? side.Start : null, End = to == side.To ? side.End : null });
    }

    private Vertex? Between(Side before, Side after)
    {
        var wedge = new Wedge(problem, region.Frame, before, after, 0);
        if (ReferenceEquals(before, after) && Math.Abs(wedge.Turn) < 1e-6 && !Jumps(wedge, before, after))
            return null;

        // The boundary equation also feels the corner from outside, though little of that reaches the inside past Dirichlet sides.
        double decay = Math.Clamp(Math.Min(wedge.AdjointExponent, Math.PI / (Math.Tau - wedge.Angle)), 0.2, 1);
        bool jumps = Jumps(wedge, before, after);
        bool isBend = !jumps && before.Edge != after.Edge && before.Edge.Condition == after.Edge.Condition;
        decay = jumps ? Math.Max(decay, 0.8) : decay;
        double strength = isBend ? Math.Clamp(Math.Abs(wedge.Turn) + Math.Abs(wedge.SlantChange), 0.05, 1) : 1;
        return new Vertex(after.Edge.Position(after.From), jumps ? 0 : Math.Min(wedge.Exponent, 2), decay, strength)
        {
            StrongestClustering = wedge.IsOblique ? 1 : 3,
        };
    }

    private bool Jumps(Wedge wedge, Side before, Side after) => wedge.First.IsDirichlet && wedge.Second.IsDirichlet && times.Any(t =>
    {
        double a = Data(before, wedge.JustBefore, t) / (wedge.First.Scale * wedge.First.Value);
        double b = Data(after, wedge.JustAfter, t) / (wedge.Second.Scale * wedge.Second.Value);
        double size = Math.Abs(Data(before, (before.From + before.To) / 2, t) / wedge.First.Scale) + Math.Abs(a) + Math.Abs(b);
        return Math.Abs(a - b) > 1e-4 * size;
    });

    private double Data(Side side, double s, double t) => Along(side.Edge, problem.Conditions[side.Edge.Condition].Data, s, t);
}
