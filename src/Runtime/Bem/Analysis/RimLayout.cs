using FracBem.Bem.Elements;
using FracBem.Functions;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Modeling;

namespace FracBem.Bem.Analysis;

/// <summary>Cuts the rim into sides at every corner, change of condition and jump in the boundary data, and judges each cut.</summary>
internal sealed class RimLayout(Problem problem, Region region, FeatureFinder finder, IReadOnlyList<double> times)
{
    public List<Side> Sides()
    {
        List<Side> sides = [];
        for (int loop = 0; loop < region.Loops.Count; loop++)
        {
            List<Side> open = [];
            foreach (var edge in region.Loops[loop].Edges)
            {
                double[] cuts = [0, .. Cuts(edge), 1];
                open.AddRange(cuts.Zip(cuts.Skip(1), (from, to) => new Side(loop, edge, from, to, null, null)));
            }

            var vertices = open.Select((side, k) => Between(open[(k + open.Count - 1) % open.Count], side)).ToList();
            sides.AddRange(open.Select((side, k) => side with { Start = vertices[k], End = vertices[(k + 1) % open.Count] }));
        }

        return sides;
    }

    private double Along(Edge edge, Field field, double s, double t)
    {
        double value = 0;
        RimSamples.On(region.Frame, edge, s).Evaluate(_ => field, t, new Span<double>(ref value));
        return value;
    }

    private IEnumerable<double> Cuts(Edge edge)
    {
        var condition = problem.Conditions[edge.Condition];
        List<double> cuts = [];
        foreach (var field in new[] { condition.Data, condition.U, condition.Un, condition.Ux, condition.Uy })
        {
            foreach (var (kind, argument) in field.Triggers.Where(trigger => trigger.Argument.VariesInSpace))
            {
                foreach (double t in argument.VariesInTime ? times : [times[0]])
                {
                    var (changes, minima) = Roots.Scan(s => Along(edge, argument, s, t), 0, 1, edge.IsStraight ? 32 : 128);
                    bool isRough = kind != TriggerKind.Steep && !argument.VariesInTime;
                    cuts.AddRange(isRough ? changes : []);
                    foreach (double when in argument.VariesInTime || !field.VariesInTime ? [t] : times)
                        finder.SearchEdge(edge, s => Along(edge, field, s, when), isRough ? minima : [.. changes, .. minima, 0, 1]);
                }
            }
        }

        cuts.Sort();
        return cuts.Where((s, k) => s > 1e-9 && s < 1 - 1e-9 && (k == 0 || s - cuts[k - 1] > 1e-9));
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
