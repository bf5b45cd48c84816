using FracBem.Boundary;
using FracBem.Space;

namespace FracBem.Adaptivity;

/// <summary>Plans of a given size for convergence studies: polynomials alone, on evenly spread boundary elements.</summary>
internal sealed class UniformPlans(Survey survey, RoundSolver solver, Budget budget)
{
    private const int LargestDegree = 44;

    /// <summary>Nodes for each one that the basis needs to be stable, which keeps the two errors about level.</summary>
    private const double Margin = 1.5;

    public SpacePlan For(FixedResolution size)
    {
        if (size.N > budget.MostNodes || size.M > Functions(LargestDegree))
        {
            string message = $"The default scheme takes at most N = {budget.MostNodes} and M = {Functions(LargestDegree)} here.";
            throw new ModelException(new ModelDiagnostic("FPDE0602", true, message, survey.Region.Span));
        }

        // With no M given, the degree is the highest that N nodes can carry.
        int degree = 4;
        while (degree < LargestDegree && (size.M is { } m ? Functions(degree + 1) <= m : Margin * Resolving(degree + 1).Nodes <= size.N))
            degree++;
        var plan = Resolving(degree);
        return plan with { Panels = new(Even(size.N ?? (2 * plan.Nodes))) };
    }

    private int Functions(int degree) => new SourceBasis(SourcePlanner.Polynomials(survey, degree - 2), survey.HalfHeight).Count - 1;

    private SpacePlan Resolving(int degree)
    {
        var source = SourcePlanner.Polynomials(survey, degree);
        return new SpacePlan(source, new(PanelLayout.Resolving(PanelLayout.Coarsest(survey.Sides), solver.Particular(source), source)));
    }

    private Panel[] Even(int nodes)
    {
        var coarsest = PanelLayout.Coarsest(survey.Sides);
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
