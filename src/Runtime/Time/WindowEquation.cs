using FracBem.LinearAlgebra;

namespace FracBem.Time;

/// <summary>
/// One window's Galerkin equations for the increment X of the unknowns: <c>sum_g Mass_g X P_g' + Stiffness X - Varying(X) = Force</c>.
/// The varying terms are integrated by the Gauss rule with as many points as there are polynomials.
/// </summary>
internal sealed class WindowEquation
{
    private readonly SemiDiscreteSystem system;
    private readonly WindowBasis basis;
    private readonly int unknowns;
    private readonly int rows;
    private readonly Matrix force;
    private readonly Matrix work;
    private readonly Matrix values;
    private readonly Matrix states;
    private readonly double[] times;
    private Window window = null!;
    private ILinearisation? linearisation;

    public WindowEquation(SemiDiscreteSystem system, WindowBasis basis)
    {
        (this.system, this.basis, unknowns, rows) = (system, basis, system.Stiffness.Rows, system.Stiffness.Columns);
        (force, values) = (new Matrix(unknowns, basis.Size), new Matrix(unknowns, basis.Size));
        (work, states) = (new Matrix(rows + 1, basis.Size), new Matrix(rows, basis.Size));
        times = new double[basis.Size];
        VaryingDefect = new Matrix(unknowns, 1);
    }

    /// <summary>Each operator's mass times the initial remainder; empty while there is none.</summary>
    public double[][] RemainderForces { get; set; } = [];

    /// <summary>The likely quadrature error in the mean of the varying terms, as last evaluated.</summary>
    public Matrix VaryingDefect { get; }

    /// <summary>Takes a window whose increment holds the signals, and 0 for the unknowns. Returns the force.</summary>
    public Matrix Load(Window next)
    {
        window = next;
        int signals = rows - unknowns;
        var increment = window.Increment;
        Dense.Multiply(system.Stiffness.ColumnRange(unknowns, signals), increment.RowRange(unknowns, signals), force, -1);
        Dense.Multiply(system.Stiffness, Matrix.OfColumn(window.Start).RowRange(0, rows), force.ColumnRange(0, 1), -1, 1);
        for (int g = 0; g < window.Derivatives.Length; g++)
        {
            var (block, known) = window.Derivatives[g];
            known.CopyTo(work);
            Dense.Multiply(increment.RowRange(unknowns, signals + 1), block, work.RowRange(unknowns, signals + 1), 1, 1, transposeB: true);
            Dense.Multiply(system.Operators[g].Mass, work.RowRange(0, rows), force, -1, 1);
            for (int j = 0; j < basis.Size && RemainderForces.Length > 0; j++)
                Vectors.AddScaled(-work[rows, j], RemainderForces[g], force.Column(j));
        }

        return force;
    }

    /// <summary>Writes what the equations lack at the window's present increment, and linearises them there.</summary>
    public void Residual(Matrix residual)
    {
        force.CopyTo(residual);
        AddLinearTerms(-1, window.Increment.RowRange(0, unknowns), residual);
        if (system.Varying is null)
            return;
        var rule = basis.Gauss;
        Dense.Multiply(window.Increment.RowRange(0, rows), rule.Values, states);
        for (int q = 0; q < times.Length; q++)
        {
            times[q] = window.Begin + (rule.Fractions[q] * window.Length);
            Vectors.AddScaled(1, window.Start.AsSpan(0, rows), states.Column(q));
        }

        linearisation = system.Varying.Evaluate(times, states, values);
        var series = work.RowRange(0, unknowns);
        Dense.Multiply(values, rule.Projector, series);
        Blocks.AddScaled(1, series, residual);
        WindowBasis.EstimateAliasing(series, smoothFall: 0, isSingular: window.Restarts, VaryingDefect.Column(0));
    }

    /// <summary>The linearised left side at a change of the increment.</summary>
    public void Apply(Matrix change, Matrix result)
    {
        result.Clear();
        AddLinearTerms(1, change, result);
        if (linearisation is null)
            return;
        var samples = work.RowRange(0, unknowns);
        Dense.Multiply(change, basis.Gauss.Values, samples);
        linearisation.Apply(samples, values);
        Dense.Multiply(values, basis.Gauss.Projector, result, -1, 1);
    }

    /// <summary>The stiffness less the window's mean Jacobian.</summary>
    public Matrix MeanStiffness() => Preconditioner.Linearised(system.Stiffness, linearisation, basis.Gauss.Weights);

    /// <summary>
    /// How much stiffer than a given matrix the linearised equations are at each Gauss point, judged on one rough vector, to which
    /// diffusion matters far more than reaction does.
    /// </summary>
    public double[] StiffnessRatios(Matrix reference)
    {
        var probes = work.RowRange(0, unknowns);
        for (int i = 0; i < unknowns; i++)
            probes[i, 0] = Math.Sin(1 + ((double)i * i));
        var probe = probes.ColumnRange(0, 1);
        for (int q = 1; q < basis.Size; q++)
            probe.CopyTo(probes.ColumnRange(q, 1));
        linearisation!.Apply(probes, values);
        double steady = Blocks.Dot(probe, Dense.Product(system.Stiffness.ColumnRange(0, unknowns), probe));
        double given = Blocks.Dot(probe, Dense.Product(reference, probe));
        return [.. Enumerable.Range(0, basis.Size).Select(q => (steady - Blocks.Dot(probe, values.ColumnRange(q, 1))) / given)];
    }

    private void AddLinearTerms(double factor, Matrix increment, Matrix result)
    {
        var rates = work.RowRange(0, unknowns);
        Dense.Multiply(system.Stiffness.ColumnRange(0, unknowns), increment, result, factor, 1);
        for (int g = 0; g < window.Derivatives.Length; g++)
        {
            Dense.Multiply(increment, window.Derivatives[g].Block, rates, transposeB: true);
            Dense.Multiply(system.Operators[g].Mass.ColumnRange(0, unknowns), rates, result, factor, 1);
        }
    }
}
