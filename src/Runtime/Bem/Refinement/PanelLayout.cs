using System.Numerics;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Refinement;

/// <summary>The boundary elements that the geometry and the basis call for, whatever the solution.</summary>
internal static class PanelLayout
{
    /// <summary>A vertex above this strength starts clustered if its exponent is below the second, and more so below the third.</summary>
    private const double StrongVertex = 0.9, SingularExponent = 0.8, SlitExponent = 0.55;

    /// <summary>A knot within this part of a piece from the end of a side would leave a sliver.</summary>
    private const double Sliver = 0.05;

    private const int MostPasses = 14;

    /// <summary>The share of a basis function that an element may miss. Empirical.</summary>
    private const double Unresolved = 1e-3;

    public static Panel[] Coarsest(IEnumerable<Side> sides) =>
    [
        .. sides.SelectMany(side =>
        {
            double margin = Sliver * (side.To - side.From) / side.Edge.Knots.Count;
            double[] knots = [side.From, .. side.Edge.Knots.Where(s => s > side.From + margin && s < side.To - margin), side.To];
            return knots.Zip(
                knots.Skip(1), (from, to) => Clustered(new Panel(side, from, to, side.Edge.IsStraight ? Panel.SmallestOrder : 6)));
        }),
    ];

    /// <summary>
    /// Refines until the elements resolve the data's features and every basis function; coarser ones would give spurious modes.
    /// </summary>
    public static Panel[] Resolving(IEnumerable<Panel> panels, ParticularSolutions solutions, SourcePlan plan)
    {
        var features = new SpacingField(plan.Features.Items);
        List<Panel> pending = [];
        foreach (var panel in panels)
            ResolveFeatures(panel, features, pending);
        var mixtures = solutions.Mixtures(4);
        double size = 0;
        var settled = new HashSet<Panel>();
        for (int pass = 0; pass < MostPasses; pass++)
        {
            Panel[] open = [.. pending.Where(panel => !settled.Contains(panel))];
            if (open.Length == 0)
                break;
            var values = Expansion.Apply(solutions.Basis, mixtures, AtTestNodes(open));
            size = pass == 0 ? values.Data.Average(value => value * value) * values.Columns : size;
            List<Panel> next = [];
            int first = 0;
            foreach (var panel in pending)
            {
                int needed = panel.Order;
                if (!settled.Contains(panel))
                {
                    needed = OrderNeeded(values.RowRange(first, TestOrder(panel)), Math.Pow(Unresolved, plan.Density), size);
                    first += TestOrder(panel);
                }

                bool isKnown = needed <= Math.Min(Panel.LargestOrder, TestOrder(panel) - 2);
                var raised = panel with { Order = Math.Clamp(needed, panel.Order, Panel.LargestOrder) };
                int half = Math.Max(Panel.SmallestOrder, (2 * panel.Order / 3) + 1);
                next.AddRange(needed > Panel.LargestOrder ? [panel.Part(-1, 0, half), panel.Part(0, 1, half)] : [raised]);
                if (isKnown)
                    settled.Add(raised);
            }

            pending = next;
        }

        return [.. pending];
    }

    private static Panel Clustered(Panel panel)
    {
        static int Power(Vertex? vertex) =>
            vertex is { Strength: > StrongVertex, Exponent: < SingularExponent }
                ? Math.Min(vertex.StrongestClustering, vertex.Exponent < SlitExponent ? 3 : 2)
                : 1;
        var clustered = panel with { StartPower = Power(panel.Start), EndPower = Power(panel.End) };
        return clustered with { Order = panel.Order + (2 * (clustered.StartPower + clustered.EndPower - 2)) };
    }

    private static int TestOrder(Panel panel) => panel.Order < 8 ? 12 : Panel.LargestOrder + 4;

    private static PointOperator AtTestNodes(Panel[] panels)
    {
        Complex[] nodes = [.. panels.SelectMany(panel => GaussRule.Legendre(TestOrder(panel)).Nodes.Select(panel.Position))];
        var at = new PointOperator([.. nodes.Select(z => z.Real)], [.. nodes.Select(z => z.Imaginary)]);
        at.Table.Column(PointOperator.U).Fill(1);
        return at;
    }

    private static int OrderNeeded(Matrix values, double unresolved, double typicalSquare)
    {
        var coefficients = Dense.Product(PanelRule.Of(values.Rows).ToLegendre, values);
        double Energy(int degree) =>
            Enumerable.Range(0, values.Columns).Sum(c => coefficients[degree, c] * coefficients[degree, c]) / ((2 * degree) + 1);
        double allowed = unresolved * unresolved * Math.Max(typicalSquare, Enumerable.Range(0, values.Rows).Sum(Energy));
        int order = values.Rows;
        while (order > 1 && (allowed -= Energy(order - 1)) > 0)
            order--;
        return order + 1;
    }

    private static void ResolveFeatures(Panel panel, SpacingField features, List<Panel> result)
    {
        int order = panel.Order;
        Gap gap = default;
        while (order <= Panel.LargestOrder && (gap = WorstGap(panel, order, features)).Ratio > 1)
            order = (int)Math.Ceiling(order * gap.Ratio);
        if (order <= Panel.LargestOrder || panel.Length < 1e-9)
        {
            result.Add(panel with { Order = Math.Min(order, Panel.LargestOrder) });
            return;
        }

        ResolveFeatures(panel.Part(-1, gap.SplitAt, panel.Order), features, result);
        ResolveFeatures(panel.Part(gap.SplitAt, 1, panel.Order), features, result);
    }

    private static Gap WorstGap(Panel panel, int order, SpacingField spacing)
    {
        if (spacing.IsEmpty)
            return default;
        Complex[] nodes = Array.ConvertAll(GaussRule.Legendre(order).Nodes, panel.Position);
        double[] allowed = Array.ConvertAll(nodes, spacing.At);
        Gap gap = default;
        for (int k = 1; k < order; k++)
            gap = gap.Worse((nodes[k] - nodes[k - 1]).Magnitude * 2 / (allowed[k] + allowed[k - 1]), k, order);
        return gap;
    }
}
