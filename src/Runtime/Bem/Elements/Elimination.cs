using FracBem.LinearAlgebra;
using FracBem.Sampling;

namespace FracBem.Bem.Elements;

/// <summary>
/// The boundary conditions, solved at each node for the value v or the flux q ds, which leaves the other as the node's one unknown.
/// </summary>
internal sealed class Elimination
{
    public Elimination(BoundaryMesh mesh, LocalCondition[] conditions)
    {
        int n = mesh.Count;
        (ValueOfUnknown, FluxOfUnknown, ValueOfData, FluxOfData) = (new double[n], new double[n], new double[n], new double[n]);
        for (int p = 0; p < mesh.Panels.Count; p++)
        {
            bool oblique = conditions.Skip(mesh.FirstNode[p]).Take(mesh.Panels[p].Order).Any(c => c.Tangential != 0);
            for (int j = mesh.FirstNode[p]; j < mesh.FirstNode[p + 1]; j++)
            {
                double a = conditions[j].Value, b = conditions[j].Normal, ds = mesh.Ds[j];
                if (!oblique && Math.Abs(a) * ds > Math.Abs(b))
                    (FluxOfUnknown[j], ValueOfUnknown[j], ValueOfData[j]) = (1, -b / (a * ds), 1 / a);
                else
                    (ValueOfUnknown[j], FluxOfUnknown[j], FluxOfData[j]) = (1, -a * ds / b, ds / b);
            }
        }

        for (int p = 0; p < mesh.Panels.Count; p++)
            AddObliqueTerms(mesh, conditions, p);
    }

    public double[] ValueOfUnknown { get; }

    public double[] FluxOfUnknown { get; }

    public double[] ValueOfData { get; }

    public double[] FluxOfData { get; }

    /// <summary>The flux at a node that an oblique condition draws from the value at another.</summary>
    public List<(int Flux, int Value, double Factor)> Oblique { get; } = [];

    /// <summary>The values and fluxes that the data give when every unknown is zero.</summary>
    public void SetFromData(Matrix data, Matrix values, Matrix flux)
    {
        Scaling.ScaleRows(ValueOfData, data, values);
        Scaling.ScaleRows(FluxOfData, data, flux);
    }

    public void AddUnknowns(Matrix unknowns, Matrix values, Matrix flux)
    {
        for (int c = 0; c < unknowns.Columns; c++)
        {
            Vectors.MultiplyAdd(ValueOfUnknown, unknowns.Column(c), values.Column(c));
            Vectors.MultiplyAdd(FluxOfUnknown, unknowns.Column(c), flux.Column(c));
            foreach (var (to, from, factor) in Oblique)
                flux[to, c] += factor * unknowns[from, c];
        }
    }

    // The derivative along the rim is that of a discontinuous Galerkin scheme: each jump between panels is shared by the two.
    private void AddObliqueTerms(BoundaryMesh mesh, LocalCondition[] conditions, int panel)
    {
        int next = mesh.Following(panel), first = mesh.FirstNode[panel], nextFirst = mesh.FirstNode[next];
        PanelRule rule = PanelRule.Of(mesh.Panels[panel].Order), nextRule = PanelRule.Of(mesh.Panels[next].Order);
        bool joins = HasUnknownValues(first, rule) && HasUnknownValues(nextFirst, nextRule);
        for (int j = 0; j < rule.Nodes.Length; j++)
        {
            for (int k = 0; k < rule.Nodes.Length && conditions[first + j].Tangential != 0; k++)
                Add(first + j, first + k, rule.Increments[j, k]);
            AddJump(first + j, rule.AtEnd[j] / 2);
        }

        for (int j = 0; j < nextRule.Nodes.Length; j++)
            AddJump(nextFirst + j, nextRule.AtStart[j] / 2);

        bool HasUnknownValues(int start, PanelRule of) => ValueOfData.AsSpan(start, of.Nodes.Length).IndexOfAnyExcept(0.0) < 0;

        void Add(int flux, int value, double increment) =>
            Oblique.Add((flux, value, -increment * conditions[flux].Tangential / conditions[flux].Normal));

        void AddJump(int node, double share)
        {
            if (!joins || conditions[node].Tangential == 0)
                return;
            for (int k = 0; k < rule.Nodes.Length; k++)
                Add(node, first + k, -share * rule.AtEnd[k]);
            for (int k = 0; k < nextRule.Nodes.Length; k++)
                Add(node, nextFirst + k, share * nextRule.AtStart[k]);
        }
    }
}
