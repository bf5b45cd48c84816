using FracBem.Cells.Forms;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Sparse;
using FracBem.Time.Systems;

namespace FracBem.Cells.Marching;

/// <summary>The inverse of <c>stiffness + mass</c>, where the mass is what the time derivatives come to at one real frequency.</summary>
internal sealed class Resolvent
{
    /// <summary>A solve that is less accurate than this is corrected from its residual, as in very thin or very stiff cells.</summary>
    private const double Accuracy = 1e-10;

    private const int MostCorrections = 4;

    private readonly CellMatrix _stiffness, _mass;
    private readonly FrontalLu _factors;
    private readonly TimeOperator _leading;
    private readonly double _shift;
    private readonly (double[][] Stiffness, double[][] Mass) _diagonals;
    private int? _corrections;

    public Resolvent(CellMatrix stiffness, IReadOnlyList<TimeOperator> operators, double frequency)
    {
        (_stiffness, _leading, Frequency) = (stiffness, operators[0], frequency);
        (_mass, _shift) = ((CellMatrix)_leading.Mass, _leading.Symbol(frequency));
        foreach (var other in operators.Skip(1))
            _mass = _mass.Plus(other.Symbol(frequency) / _shift, other.Mass);
        _factors = stiffness.Factor(_shift, _mass);
        _diagonals = (stiffness.Diagonals, _mass.Diagonals);
    }

    public double Frequency { get; }

    /// <inheritdoc cref="WeakForm.Conductance"/>
    public double ConductanceOf(int cell, int axis) => Math.Abs(_stiffness.Blocks.Conductance(cell, axis));

    /// <summary>The diagonal of a cell's block at a frequency, in size.</summary>
    public double[] DiagonalOf(int cell, double frequency)
    {
        var (k, m, shift) = (_diagonals.Stiffness[cell], _diagonals.Mass[cell], _leading.Symbol(frequency));
        double[] diagonal = new double[k.Length];
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = Math.Abs(k[i]) + Math.Abs(shift * m[i]);
        return diagonal;
    }

    public void SolveTransposed(Matrix block) => _factors.Solve(block, transpose: true);

    /// <summary>Finds the free unknowns, which must start at 0, for some forces. Any further rows hold the given unknowns.</summary>
    public void Solve(Matrix forces, Matrix unknowns)
    {
        using var scratch = Scratch.Rent(forces.Rows, forces.Columns);
        Matrix change = scratch.Matrix, free = unknowns.RowRange(0, forces.Rows);
        for (int pass = 0; pass <= (_corrections ?? MostCorrections) && forces.Columns > 0; pass++)
        {
            forces.CopyTo(change);
            if (pass > 0 || unknowns.Rows > forces.Rows)
            {
                _stiffness.AddSquareProduct(-1, unknowns, change);
                _mass.AddSquareProduct(-_shift, unknowns, change);
            }
            _factors.Solve(change);
            Blocks.AddScaled(1, change, free);
            if (_corrections is null && pass > 0 && Blocks.MaxAbs(change) < Accuracy * Blocks.MaxAbs(unknowns))
                _corrections = pass - 1;
        }
    }
}

/// <summary>The resolvents of one system that have been factorised so far.</summary>
internal sealed class Resolvents(CellMatrix stiffness, IReadOnlyList<TimeOperator> operators)
{
    private readonly List<Resolvent> _kept = [];
    private readonly double _order = operators[0].Terms.Max(term => term.Order);

    public int MostHeld { get; private set; }

    /// <summary>One whose shift is at most so many times below, or above, that of a frequency.</summary>
    public Resolvent Near(double frequency, double below, double above, bool keep)
    {
        bool IsNear(Resolvent known) => Math.Pow(known.Frequency / frequency, _order) is var ratio && ratio * below >= 1 && ratio <= above;
        if (_kept.Find(IsNear) is { } found)
            return found;
        var fresh = new Resolvent(stiffness, operators, frequency);
        MostHeld = Math.Max(MostHeld, _kept.Count + 1);
        _kept.AddRange(keep ? [fresh] : []);
        return fresh;
    }

    /// <summary>A few that are spread over a range of frequencies.</summary>
    public Resolvent[] Spanning(double low, double high)
    {
        // One shift serves about this range of shifts. Each costs the memory of a factorisation, so a few must serve any range.
        const double Reach = 100, Most = 4;
        int count = (int)Math.Clamp(Math.Ceiling(_order * Math.Log(high / low, Reach)), 1, Most);
        return [.. Enumerable.Range(0, count).Select(k => Near(low * Math.Pow(high / low, (k + 0.4) / count), 1, 1, keep: true))];
    }
}
