using System.Numerics;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Sampling;

namespace FracBem.Bem.Elements;

/// <summary>The nodes of the boundary elements, loop after loop, in order of travel with the domain on the left.</summary>
internal sealed class BoundaryMesh
{
    public BoundaryMesh(Region region, IReadOnlyList<Panel> panels)
    {
        Region = region;
        Panels = panels;
        FirstNode = new int[panels.Count + 1];
        for (int p = 0; p < panels.Count; p++)
            FirstNode[p + 1] = FirstNode[p] + panels[p].Order;
        Count = FirstNode[^1];
        Cores = [.. region.Loops.Skip(1).Select(loop => loop.Core)];
        FirstPanel = new int[region.Loops.Count + 1];
        (X, Y, Dx, Dy, Ds) = (new double[Count], new double[Count], new double[Count], new double[Count], new double[Count]);
        for (int p = 0; p < panels.Count; p++)
        {
            var panel = panels[p];
            var rule = PanelRule.Of(panel.Order);
            FirstPanel[panel.Side.Loop + 1] = p + 1;
            for (int k = 0, j = FirstNode[p]; k < panel.Order; k++, j++)
            {
                Complex z = panel.Position(rule.Nodes[k]), dz = panel.Tangent(rule.Nodes[k]) * rule.Weights[k];
                (X[j], Y[j], Dx[j], Dy[j], Ds[j]) = (z.Real, z.Imaginary, dz.Real, dz.Imaginary, dz.Magnitude);
            }
        }
    }

    public Region Region { get; }

    public IReadOnlyList<Panel> Panels { get; }

    public int Count { get; }

    /// <summary>A point inside each hole, where its logarithm is centred.</summary>
    public Complex[] Cores { get; }

    /// <summary>For each panel, and one past the last.</summary>
    public int[] FirstNode { get; }

    /// <summary>For each loop, and one past the last.</summary>
    public int[] FirstPanel { get; }

    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>With <see cref="Dy"/>, the quadrature weight dz. The outward normal is -i dz / ds.</summary>
    public double[] Dx { get; }

    public double[] Dy { get; }

    public double[] Ds { get; }

    public int LoopCount => FirstPanel.Length - 1;

    public Complex Node(int j) => new(X[j], Y[j]);

    public Complex Step(int j) => new(Dx[j], Dy[j]);

    public (int First, int Count) NodesOfLoop(int loop) =>
        (FirstNode[FirstPanel[loop]], FirstNode[FirstPanel[loop + 1]] - FirstNode[FirstPanel[loop]]);

    /// <summary>The next panel round the same loop.</summary>
    public int Following(int panel)
    {
        int loop = Panels[panel].Side.Loop;
        return panel + 1 < FirstPanel[loop + 1] ? panel + 1 : FirstPanel[loop];
    }

    /// <summary>Integrates nodal fluxes (q ds) along each loop from its start, which gives the harmonic conjugate.</summary>
    public void Accumulate(Matrix flux, Matrix conjugate)
    {
        Span<double> passed = new double[flux.Columns];
        for (int p = 0; p < Panels.Count; p++)
        {
            int first = FirstNode[p], order = Panels[p].Order;
            if (p == FirstPanel[Panels[p].Side.Loop])
                passed.Clear();
            Dense.Multiply(PanelRule.Of(order).Accumulation, flux.RowRange(first, order), conjugate.RowRange(first, order));
            for (int c = 0; c < flux.Columns; c++)
            {
                Span<double> source = flux.Column(c).Slice(first, order), target = conjugate.Column(c).Slice(first, order);
                double before = passed[c], sum = 0;
                for (int k = 0; k < target.Length; k++)
                {
                    target[k] += before;
                    sum += source[k];
                }

                passed[c] += sum;
            }
        }
    }

    public RimSamples Samples()
    {
        int[] conditions = new int[Count];
        for (int p = 0; p < Panels.Count; p++)
            conditions.AsSpan(FirstNode[p], Panels[p].Order).Fill(Panels[p].Side.Edge.Condition);
        return new(Region.Frame, Count, j => (Node(j), Step(j), conditions[j]));
    }
}
