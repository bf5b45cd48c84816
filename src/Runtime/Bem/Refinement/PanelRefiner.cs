using FracBem.Bem.Elements;

namespace FracBem.Bem.Refinement;

/// <summary>Raises the order of boundary elements where the trace is smooth, and grades them into vertices where it is not.</summary>
internal static class PanelRefiner
{
    /// <summary>The common level of the errors is sought in steps of this ratio.</summary>
    private const double LevelStep = 0.8;

    /// <summary>
    /// Each order gains this power of the decay, since quadrature partly squares it. A slower decay than the second is noise.
    /// </summary>
    private const double GainPerOrder = 1.5, SlowestDecay = 0.8;

    /// <summary>A decay above this, or a need for more than so many orders, points to the vertex.</summary>
    private const double SingularDecay = 0.35, MostRaiseAtVertex = 3;

    /// <summary>A round raises an order by at most this. An element of high order that needs more than the second is halved.</summary>
    private const int MostRaise = 6, HopelessRaise = 10, HighOrder = 12, OrderOfHalf = 14;

    /// <summary>A vertex weaker than this first gets an element of the usual order.</summary>
    private const double WeakVertex = 0.5;

    /// <summary>The orders at which clustering, and then grading, start to pay.</summary>
    private const int UsualOrder = 6, OrderToCluster = 7, OrderToGrade = 10;

    /// <summary>An error this many times too large takes two steps of clustering at once.</summary>
    private const double LargeExcess = 1e3;

    /// <summary>
    /// The orders of graded elements: the long one keeps its own within a range, and the short ones need more if clustered.
    /// </summary>
    private const int LeastLongOrder = 9, MostLongOrder = 16, ShortOrder = 8, ClusteredOrder = 12;

    private const double GradingRatio = 0.15;

    /// <summary>Any nearer to a vertex, and the rounding of the coordinates spoils a node.</summary>
    private const double NearestNode = 2e-14;

    /// <summary>A node this near to a vertex keeps only a few digits of its distance, which a strong singularity may need.</summary>
    private const double RoundedNode = 1e-11;

    public static Panel[] Refine(IReadOnlyList<Panel> panels, PanelError[] errors, double allowed)
    {
        // The largest errors are cut to a common level, chosen so that all of them together are within what is allowed.
        double level = allowed;
        while (level > 0 && Math.Sqrt(errors.Sum(error => Math.Pow(Math.Min(error.Largest, level), 2))) > allowed)
            level *= LevelStep;
        List<Panel> result = [];
        for (int p = 0; p < panels.Count; p++)
            Refine(panels[p], errors[p], level, result);
        return [.. result];
    }

    public static bool NearsRounding(Panel panel) => FirstNodeDistance(panel) < RoundedNode;

    private static void Refine(Panel panel, PanelError error, double level, List<Panel> result)
    {
        double excess = error.Largest / level;
        if (!(excess > 1))
        {
            result.Add(panel);
            return;
        }

        int raise = (int)Math.Ceiling(Math.Log(2 * excess) / -Math.Log(Math.Min(error.Decay, SlowestDecay)) / GainPerOrder);
        bool atVertex =
            Math.Max(error.AtStart, error.AtEnd) > level
                && (error.Decay > SingularDecay || raise > MostRaiseAtVertex || panel.Order + raise > Panel.LargestOrder);
        Panel[] parts =
            atVertex ? TowardVertices(panel, error.AtStart / level, error.AtEnd / level)
            : panel.Order + Math.Min(raise, MostRaise) <= Panel.LargestOrder && (raise <= HopelessRaise || panel.Order < HighOrder)
                ? [panel with { Order = panel.Order + Math.Min(raise, MostRaise) }]
            : [panel.Part(-1, 0, Math.Min(panel.Order, OrderOfHalf)), panel.Part(0, 1, Math.Min(panel.Order, OrderOfHalf))];
        result.AddRange(Array.TrueForAll(parts, IsRepresentable) ? parts : [panel]);
    }

    // Clustering the nodes gains far more for each node than grading the elements does, so it is used up first.
    private static Panel[] TowardVertices(Panel panel, double excessAtStart, double excessAtEnd)
    {
        double excess = Math.Max(excessAtStart, excessAtEnd);
        if (panel.Order < UsualOrder && (panel.Start?.Strength ?? 0) < WeakVertex && (panel.End?.Strength ?? 0) < WeakVertex)
            return [panel with { Order = UsualOrder }];
        static int Clustered(Vertex? vertex, int power, double by) =>
            by > 1 ? Math.Min(vertex!.StrongestClustering, power + (by > LargeExcess ? 2 : 1)) : power;
        var clustered = panel with
        {
            StartPower = Clustered(panel.Start, panel.StartPower, excessAtStart),
            EndPower = Clustered(panel.End, panel.EndPower, excessAtEnd),
        };
        int added = clustered.StartPower - panel.StartPower + clustered.EndPower - panel.EndPower;
        int order =
            added > 0 ? Math.Max(panel.Order + 1 + added, OrderToCluster) : panel.Order + Math.Clamp((int)Math.Log2(excess) + 1, 2, 5);
        bool isClustered = (excessAtStart > excessAtEnd ? clustered.StartPower : clustered.EndPower) > 1;
        if (order <= (added > 0 ? Panel.LargestOrder : isClustered ? Panel.LargestOrder - 2 : OrderToGrade))
            return [clustered with { Order = order }];

        double[] start = Layers(panel.Start, excessAtStart), end = Layers(panel.End, excessAtEnd);
        double[] cuts =
            [-1, .. start.Select(fraction => (2 * fraction) - 1), .. Enumerable.Reverse(end).Select(fraction => 1 - (2 * fraction)), 1];
        int OrderOf(double width) =>
            width > 1 ? Math.Clamp(panel.Order, LeastLongOrder, MostLongOrder) : isClustered ? ClusteredOrder : ShortOrder;
        return [.. cuts.Zip(cuts.Skip(1), (from, to) => clustered.Part(from, to, OrderOf(to - from)))];
    }

    /// <summary>From the vertex outward, where each new element ends, as a fraction of the old one.</summary>
    private static double[] Layers(Vertex? vertex, double excess)
    {
        if (vertex is null || excess <= 1)
            return [];
        int count =
            (int)Math.Clamp(Math.Ceiling(Math.Log(4 * excess) / ((vertex.Exponent + vertex.Decay) * -Math.Log(GradingRatio))), 1, 3);
        return [.. Enumerable.Range(0, count).Select(k => Math.Pow(GradingRatio, count - k))];
    }

    private static bool IsRepresentable(Panel panel) => FirstNodeDistance(panel) > NearestNode;

    private static double FirstNodeDistance(Panel panel)
    {
        double first = 1.4 / (panel.Order * panel.Order);
        double atStart = Panel.Clustering(first, panel.StartPower, panel.EndPower);
        return panel.Length * Math.Min(atStart, Panel.Clustering(first, panel.EndPower, panel.StartPower));
    }
}
