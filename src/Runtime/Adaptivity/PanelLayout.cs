using System.Numerics;
using FracBem.Boundary;
using FracBem.Functions;
using FracBem.Space;

namespace FracBem.Adaptivity;

/// <summary>The boundary elements that the geometry and the basis call for, whatever the solution.</summary>
internal static class PanelLayout
{
    private static readonly double Factor = Tuning.Get("PFACTOR", 1.3);
    private static readonly double Extra = Tuning.Get("PEXTRA", 3);

    public static Panel[] Coarsest(IEnumerable<Side> sides) =>
    [
        .. sides.SelectMany(side =>
        {
            double margin = 0.05 * (side.To - side.From) / side.Edge.Knots.Count;
            double[] knots = [side.From, .. side.Edge.Knots.Where(s => s > side.From + margin && s < side.To - margin), side.To];
            return knots.Zip(knots.Skip(1), (from, to) => new Panel(side, from, to, side.Edge.IsStraight ? Panel.SmallestOrder : 6));
        }),
    ];

    /// <summary>Refines until the elements resolve every basis function; coarser ones would give spurious modes.</summary>
    public static Panel[] Resolving(IEnumerable<Panel> panels, SourceBasis basis, SpacingField spacing)
    {
        List<Panel> result = [];
        foreach (var panel in panels)
            Resolve(panel, basis, spacing, result);
        return [.. result];
    }

    private static void Resolve(Panel panel, SourceBasis basis, SpacingField spacing, List<Panel> result)
    {
        var middle = panel.Position(0);
        double phase = basis.Phase(middle - panel.Position(-1)) + basis.Phase(panel.Position(1) - middle);
        int order = Math.Max(panel.Order, (int)((Factor * basis.NodesAlong(phase)) + Extra));
        Gap gap = default;
        while (order <= Panel.LargestOrder && (gap = WorstGap(panel, order, spacing)).Ratio > 1)
            order = (int)Math.Ceiling(order * gap.Ratio);
        if (order <= Panel.LargestOrder || panel.Length < 1e-9)
        {
            result.Add(panel with { Order = Math.Min(order, Panel.LargestOrder) });
            return;
        }

        int kept = Math.Max(Panel.SmallestOrder, (4 * panel.Order / 5) + 1);
        Resolve(panel.Part(-1, gap.SplitAt, kept), basis, spacing, result);
        Resolve(panel.Part(gap.SplitAt, 1, kept), basis, spacing, result);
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
