using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Diagnostics;

namespace FracBem.Bem.Refinement;

/// <summary>Plans of a given size for convergence studies: polynomials alone, on evenly spread boundary elements.</summary>
internal sealed class UniformPlans(DomainAnalysis domain, SpaceBuilder builder, int mostNodes)
{
    private const int SmallestDegree = 4, LargestDegree = 44;

    /// <summary>A ladder's last degree, its ratio in N, and a multiple that keeps four levels in exactly that ratio.</summary>
    private const int LadderDegree = 16, LadderMultiple = 64;
    private const double LadderRatio = 1.25;

    /// <summary>Nodes for each one that the basis needs to be stable, which keeps the two errors about level.</summary>
    private const double Margin = 1.5;

    private readonly Dictionary<int, SpacePlan> _resolving = [];

    public SpacePlan For(FixedResolution size)
    {
        if (size.N > mostNodes || size.M > Functions(LargestDegree))
        {
            string message = $"The default scheme takes at most N = {mostNodes} and M = {Functions(LargestDegree)} here.";
            throw new ModelException(new ModelDiagnostic(Codes.LevelTooLarge, true, message, domain.Region.Span));
        }

        var plan = Resolving(DegreeFor(size));
        return plan with { Panels = new(Even(size.N ?? (2 * plan.Nodes))) };
    }

    /// <summary>The levels given if M rises at each, or else levels that start from the N which this rim needs.</summary>
    public IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels)
    {
        int last = levels.Count - 1;
        if (Enumerable.Range(1, last).All(i => Functions(DegreeFor(levels[i])) > Functions(DegreeFor(levels[i - 1]))))
            return levels;

        int step = Math.Max(1, (LadderDegree - SmallestDegree) / last);
        int Degree(int level) => SmallestDegree + (step * level);
        double least = Enumerable.Range(0, levels.Count).Max(i => NodesFor(Degree(i)) / Math.Pow(LadderRatio, i));
        double first = LadderMultiple * Math.Ceiling(least / LadderMultiple);
        FixedResolution[] rising =
        [
            .. levels
                .Select((level, i) => level with { N = (int)(first * Math.Pow(LadderRatio, i)), M = Functions(Degree(i)) })
                .TakeWhile(level => level.N <= mostNodes),
        ];
        return rising.Length > 1 ? rising : levels;
    }

    // With no M given, the degree is the highest that N nodes can carry. High degrees are dear to try, so the steps double from below.
    private int DegreeFor(FixedResolution size)
    {
        int fits = SmallestDegree, fails = LargestDegree + 1;
        for (int step = 1; fails - fits > 1; step = Math.Min(2 * step, LadderDegree / 2))
        {
            int degree = Math.Min(fits + step, (fits + fails) / 2);
            if (size.M is { } m ? Functions(degree) <= m : NodesFor(degree) <= size.N)
                fits = degree;
            else
                fails = degree;
        }

        return fits;
    }

    private double NodesFor(int degree) => Margin * Resolving(degree).Nodes;

    private int Functions(int degree) => new SourceBasis(SourcePlanner.Polynomials(domain, degree - 2), domain.HalfHeight).Count - 1;

    private SpacePlan Resolving(int degree)
    {
        if (_resolving.TryGetValue(degree, out var known))
            return known;
        var source = SourcePlanner.Polynomials(domain, degree);
        var panels = PanelLayout.Resolving(PanelLayout.Coarsest(domain.Sides), builder.Particular(source), source);
        return _resolving[degree] = new SpacePlan(source, new(panels));
    }

    private Panel[] Even(int nodes)
    {
        var coarsest = PanelLayout.Coarsest(domain.Sides);
        double total = coarsest.Sum(panel => Math.Sqrt(panel.Length));
        return
        [
            .. coarsest.SelectMany(panel =>
            {
                double share = nodes * Math.Sqrt(panel.Length) / total;
                int parts = (int)Math.Ceiling(share / Panel.LargestOrder);
                int order = Math.Max(Panel.SmallestOrder, (int)Math.Round(share / parts));
                return Enumerable.Range(0, parts).Select(k => panel.Part((2.0 * k / parts) - 1, (2.0 * (k + 1) / parts) - 1, order));
            }),
        ];
    }
}
