using FracBem.Boundary;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Adaptivity;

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
        double justBefore = before.To - (1e-9 * (before.To - before.From)), justAfter = after.From + (1e-9 * (after.To - after.From));
        double turn = (after.Edge.Tangent(justAfter) / before.Edge.Tangent(justBefore)).Phase;
        if (ReferenceEquals(before, after) && Math.Abs(turn) < 1e-6)
            return null;

        var first = RimSamples.On(region.Frame, before.Edge, justBefore).Operators(problem.Conditions)[0];
        var second = RimSamples.On(region.Frame, after.Edge, justAfter).Operators(problem.Conditions)[0];
        double angle = Math.Clamp(Math.PI - turn, 0.05, (2 * Math.PI) - 0.05);

        // r^nu cos(nu theta + phase) meets both conditions when nu times the angle is the difference of their slants, modulo pi.
        double Slant(LocalCondition c) => c.IsDirichlet ? Math.PI / 2 : Math.Atan(c.Tangential / c.Normal);
        double gap = Slant(second) - Slant(first), phase = gap - (Math.PI * Math.Floor((gap / Math.PI) - 1e-6));
        double exponent = phase / angle, adjoint = (phase > Math.PI - 1e-5 ? Math.PI : Math.PI - phase) / angle;
        double decay = Math.Clamp(Math.Min(adjoint, Math.PI / ((2 * Math.PI) - angle)), 0.2, 1);
        bool jumps = first.IsDirichlet && second.IsDirichlet && times.Any(t =>
        {
            double a = Data(before, justBefore, t) / (first.Scale * first.Value), b = Data(after, justAfter, t) / (second.Scale * second.Value);
            double size = Math.Abs(Data(before, (before.From + before.To) / 2, t) / first.Scale) + Math.Abs(a) + Math.Abs(b);
            return Math.Abs(a - b) > 1e-4 * size;
        });
        bool isBend = !jumps && before.Edge != after.Edge && before.Edge.Condition == after.Edge.Condition;
        double strength = isBend ? Math.Clamp(Math.Abs(turn) + Math.Abs(gap), 0.05, 1) : 1;
        return new Vertex(after.Edge.Position(after.From), jumps ? 0 : Math.Min(exponent, 2), decay, strength);
    }

    private double Data(Side side, double s, double t) => Along(side.Edge, problem.Conditions[side.Edge.Condition].Data, s, t);
}
