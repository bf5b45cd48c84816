using FracBem.Boundary;

namespace FracBem.Adaptivity;

/// <summary>Raises the order of boundary elements where the trace is smooth, and grades them into vertices where it is not.</summary>
internal static class PanelRefiner
{
    private const double GradingRatio = 0.2;

    /// <summary>Below this, the rounding of the coordinates spoils an element's nodes.</summary>
    private const double ShortestPanel = 2e-12;

    public static Panel[] Refine(IReadOnlyList<Panel> panels, PanelError[] errors, double allowed)
    {
        // The largest errors are cut to a common level, chosen so that all of them together are within what is allowed.
        double level = allowed;
        while (Math.Sqrt(errors.Sum(error => Math.Pow(Math.Min(error.Largest, level), 2))) > allowed)
            level *= 0.8;
        List<Panel> result = [];
        for (int p = 0; p < panels.Count; p++)
            Refine(panels[p], errors[p], level, result);
        return [.. result];
    }

    private static void Refine(Panel panel, PanelError error, double level, List<Panel> result)
    {
        double excess = error.Largest / level;
        if (!(excess > 1) || panel.Length < ShortestPanel)
        {
            result.Add(panel);
            return;
        }

        bool atVertex = Math.Max(error.AtStart, error.AtEnd) > level;
        int raise = (int)Math.Ceiling(Math.Log(2 * excess) / -Math.Log(Math.Min(error.Decay, 0.8)) / (atVertex ? 1 : 1.5));
        bool isMild = (panel.Start?.Exponent ?? 1) > 0.75 && (panel.End?.Exponent ?? 1) > 0.75;
        if (atVertex && panel.Order < (isMild ? 11 : 7) && (excess < 20 || (isMild && panel.Order < 7)))
            result.Add(panel with { Order = panel.Order + (excess < 4 ? 2 : 3) });
        else if (atVertex && (error.Decay > 0.45 || raise > 4 || panel.Order + raise > Panel.LargestOrder))
            Grade(panel, error.AtStart / level, error.AtEnd / level, result);
        else if (panel.Order + Math.Min(raise, 6) <= Panel.LargestOrder && (raise <= 10 || panel.Order < 10))
            result.Add(panel with { Order = panel.Order + Math.Min(raise, 6) });
        else
            result.AddRange(panel.Part(-1, 0, Math.Min(panel.Order, 14)), panel.Part(0, 1, Math.Min(panel.Order, 14)));
    }

    private static void Grade(Panel panel, double excessAtStart, double excessAtEnd, List<Panel> result)
    {
        var start = Layers(panel, panel.Start, excessAtStart);
        var end = Layers(panel, panel.End, excessAtEnd);
        double from = -1;
        foreach (var (fraction, order) in start)
        {
            result.Add(panel.Part(from, -1 + (2 * fraction), order));
            from = -1 + (2 * fraction);
        }

        double[] ends = [1, .. end.Select(layer => 1 - (2 * layer.Fraction))];
        int outermost = start.Concat(end).Max(layer => layer.Order) + 1;
        result.Add(panel.Part(from, ends[^1], Math.Min(Panel.LargestOrder, Math.Max(panel.Order, outermost))));
        for (int k = end.Count - 1; k >= 0; k--)
            result.Add(panel.Part(ends[k + 1], ends[k], end[k].Order));
    }

    /// <summary>From the vertex outward, where each new element ends as a fraction of the old one, and its order.</summary>
    private static List<(double Fraction, int Order)> Layers(Panel panel, Vertex? vertex, double excess)
    {
        const int InnermostOrder = 6;
        if (vertex is null || excess <= 1)
            return [];
        double rate = vertex.Exponent + vertex.Decay;
        double lostToOrder = Math.Pow(Math.Max(1.0, (double)panel.Order / InnermostOrder), 2 * rate);
        double wanted = Math.Log(1.5 * excess * lostToOrder) / (rate * -Math.Log(GradingRatio));
        int count = (int)Math.Max(1, Math.Ceiling(Math.Min(Math.Min(wanted, 8), Math.Log(ShortestPanel / panel.Length) / Math.Log(GradingRatio))));
        return [.. Enumerable.Range(0, count).Select(k => (Math.Pow(GradingRatio, count - k), Math.Min(16, InnermostOrder + (int)(0.7 * rate * Math.Max(0, k - 1)))))];
    }
}
