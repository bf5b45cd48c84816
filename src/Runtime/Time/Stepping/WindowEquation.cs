using FracBem.LinearAlgebra;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time.Stepping;

/// <summary>
/// One window's Galerkin equations for the increment X of the unknowns: <c>sum_g Mass_g X P_g' + Stiffness X - Varying(X) = Force</c>.
/// The varying terms are integrated by the Gauss rule with as many points as there are polynomials.
/// </summary>
internal sealed class WindowEquation
{
    private readonly SemiDiscreteSystem _system;
    private readonly WindowBasis _basis;
    private readonly int _unknowns;
    private readonly int _rows;
    private readonly Matrix _force;
    private readonly Matrix _work;
    private readonly Matrix _values;
    private readonly Matrix _series;
    private readonly Matrix _states;
    private readonly double[] _times;
    private Window _window = null!;

    public WindowEquation(SemiDiscreteSystem system, WindowBasis basis)
    {
        (_system, _basis, _unknowns, _rows) = (system, basis, system.Stiffness.Rows, system.Stiffness.Columns);
        (_force, _values) = (new Matrix(_unknowns, basis.Size), new Matrix(_unknowns, basis.Size));
        (_work, _states) = (new Matrix(_rows + 1, basis.Size), new Matrix(_rows, basis.Size));
        (_times, _series) = (new double[basis.Size], new Matrix(_unknowns, basis.Size));
        VaryingDefect = new Matrix(_unknowns, 1);
    }

    /// <summary>Each operator's mass times the initial remainder; empty while there is none.</summary>
    public double[][] RemainderForces { get; set; } = [];

    /// <summary>The likely quadrature error in the mean of the varying terms, as last evaluated.</summary>
    public Matrix VaryingDefect { get; }

    /// <inheritdoc cref="Softening.Grain"/>
    public double Grain { get; set; }

    /// <summary>That of the last <see cref="Residual"/> on this window.</summary>
    public ILinearisation? Linearisation { get; private set; }

    /// <summary>Takes a window whose increment holds the signals, and 0 for the unknowns. Returns the force.</summary>
    public Matrix Load(Window next)
    {
        (_window, Linearisation) = (next, null);
        int signals = _rows - _unknowns;
        var increment = _window.Increment;
        _force.Clear();
        _system.Stiffness.AddProduct(-1, increment.RowRange(_unknowns, signals), _force, first: _unknowns);
        _system.Stiffness.AddProduct(-1, Matrix.OfColumn(_window.Start).RowRange(0, _rows), _force.ColumnRange(0, 1));
        for (int g = 0; g < _window.Derivatives.Length; g++)
        {
            var (block, known) = _window.Derivatives[g];
            known.CopyTo(_work);
            var prescribed = increment.RowRange(_unknowns, signals + 1);
            Dense.Multiply(prescribed, block, _work.RowRange(_unknowns, signals + 1), 1, 1, transposeB: true);
            _system.Operators[g].Mass.AddProduct(-1, _work.RowRange(0, _rows), _force);
            for (int j = 0; j < _basis.Size && RemainderForces.Length > 0; j++)
                Vectors.AddScaled(-_work[_rows, j], RemainderForces[g], _force.Column(j));
        }

        return _force;
    }

    /// <summary>Writes what the equations lack at the window's present increment, and linearises them there.</summary>
    public void Residual(Matrix residual)
    {
        _force.CopyTo(residual);
        AddLinearTerms(-1, _window.Increment.RowRange(0, _unknowns), residual);
        if (_system.Varying is null)
            return;
        var rule = _basis.Gauss;
        Dense.Multiply(_window.Increment.RowRange(0, _rows), rule.Values, _states);
        for (int q = 0; q < _times.Length; q++)
        {
            _times[q] = _window.Begin + (rule.Fractions[q] * _window.Length);
            Vectors.AddScaled(1, _window.Start.AsSpan(0, _rows), _states.Column(q));
        }

        Linearisation = _system.Varying.Evaluate(_times, _states, _values, new Softening(Grain, Linearisation));
        Dense.Multiply(_values, rule.Projector, _series);
        Blocks.AddScaled(1, _series, residual);
        WindowBasis.EstimateAliasing(_series, smoothFall: 0, isSingular: _window.Restarts, VaryingDefect.Column(0));
    }

    /// <summary>
    /// A threshold that u passes before the first Gauss point or after the last shows at none of them. So the terms at the ends of the
    /// solved window are compared with their series, and what its truncation does not explain joins the defect.
    /// </summary>
    public void CheckEnds()
    {
        const double Inset = 1e-7, Explained = 4;
        if (_system.Varying is not { MayHaveThresholds: true } terms)
            return;
        Matrix legendre = new(_basis.Size, 2);
        WindowBasis.Legendre((2 * Inset) - 1, legendre.Column(0));
        WindowBasis.Legendre(1 - (2 * Inset), legendre.Column(1));
        Matrix states = Dense.Product(_window.Increment.RowRange(0, _rows), legendre), excess = new(_unknowns, 2);
        for (int end = 0; end < 2; end++)
            Vectors.AddScaled(1, _window.Start.AsSpan(0, _rows), states.Column(end));
        double[] times = [_window.Begin + (Inset * _window.Length), _window.End - (Inset * _window.Length)];
        terms.Evaluate(times, states, excess, new Softening(Grain));
        Dense.Multiply(_series, legendre, excess, -1, 1);
        double explained = Explained * Blocks.MaxAbs(_series.ColumnRange(_basis.Size - 2, 2));
        for (int end = 0; end < 2; end++)
        {
            if (Vectors.MaxAbs(excess.Column(end)) is var size && size > explained && double.IsFinite(size)
                && size * _basis.Gauss.Fractions[0] > Blocks.MaxAbs(VaryingDefect))
            {
                VaryingDefect.Clear();
                Vectors.AddScaled(_basis.Gauss.Fractions[0], excess.Column(end), VaryingDefect.Column(0));
            }
        }
    }

    /// <summary>The linearised left side at a change of the increment.</summary>
    public void Apply(Matrix change, Matrix result)
    {
        result.Clear();
        AddLinearTerms(1, change, result);
        if (Linearisation is null)
            return;
        var samples = _work.RowRange(0, _unknowns);
        Dense.Multiply(change, _basis.Gauss.Values, samples);
        Linearisation.Apply(samples, _values);
        Dense.Multiply(_values, _basis.Gauss.Projector, result, -1, 1);
    }

    /// <summary>The stiffness less the window's mean Jacobian.</summary>
    public SpaceMatrix MeanStiffness() => Preconditioner.Linearised(_system.Stiffness, Linearisation, _basis.Gauss.Weights);

    /// <summary>
    /// How much stiffer than a given matrix the linearised equations are at each Gauss point, judged on one rough vector, to which
    /// diffusion matters far more than reaction does.
    /// </summary>
    public double[] StiffnessRatios(SpaceMatrix reference)
    {
        var probes = _work.RowRange(0, _unknowns);
        for (int i = 0; i < _unknowns; i++)
            probes[i, 0] = Math.Sin(1 + ((double)i * i));
        var probe = probes.ColumnRange(0, 1);
        for (int q = 1; q < _basis.Size; q++)
            probe.CopyTo(probes.ColumnRange(q, 1));
        Linearisation!.Apply(probes, _values);
        double steady = Blocks.Dot(probe, _system.Stiffness.Times(probe));
        double given = Blocks.Dot(probe, reference.Times(probe));
        return [.. Enumerable.Range(0, _basis.Size).Select(q => (steady - Blocks.Dot(probe, _values.ColumnRange(q, 1))) / given)];
    }

    private void AddLinearTerms(double factor, Matrix increment, Matrix result)
    {
        var rates = _work.RowRange(0, _unknowns);
        _system.Stiffness.AddProduct(factor, increment, result);
        for (int g = 0; g < _window.Derivatives.Length; g++)
        {
            Dense.Multiply(increment, _window.Derivatives[g].Block, rates, transposeB: true);
            _system.Operators[g].Mass.AddProduct(factor, rates, result);
        }
    }
}
