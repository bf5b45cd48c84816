using FracBem.LinearAlgebra;
using FracBem.Time.Systems;

namespace FracBem.Time.Operators;

/// <summary>
/// The Caputo derivatives of a state that is marched window by window. Level m of the chain is the m-th upwind derivative, and
/// <c>D[m + nu]</c> is P(nu) applied to level m less its initial value, for nu in (0, 1]. Whole orders need no memory.
/// </summary>
internal sealed class CaputoChain
{
    private readonly int _rows;
    private readonly int _size;
    private readonly Matrix _upwind;
    private readonly Part[][] _parts;
    private readonly FadingModes?[] _memories;
    private readonly double[][] _ends;
    private readonly Matrix[] _scratch;

    /// <summary>Column k of the initial data is the k-th derivative; missing rows and columns are 0.</summary>
    public CaputoChain(IReadOnlyList<TimeOperator> operators, Matrix initial, int rows, int size, ExponentialSum sum)
    {
        (_rows, _size) = (rows, size);
        _upwind = OperationalMatrix.Of(1, size);
        int levels = 1 + operators.Max(op => op.Terms.Max(LevelOf));
        _parts = [.. operators.Select(op => Enumerable.Range(0, levels).Select(level => PartOf(op, level)).ToArray())];
        _memories = new FadingModes?[levels];
        _ends = new double[levels][];
        _scratch = [new Matrix(rows, size), new Matrix(rows, size)];
        for (int level = 0; level < levels; level++)
        {
            if (_parts.Any(part => part[level].Fractional.Length > 0))
                _memories[level] = new FadingModes(sum, rows, size);
            _ends[level] = new double[rows];
            if (level < initial.Columns)
                initial.Column(level).CopyTo(_ends[level]);
        }
    }

    /// <summary>The state where the last window ended. The array is replaced, never changed.</summary>
    public double[] State
    {
        get => _ends[0];
        set => _ends[0] = value;
    }

    /// <summary>Each operator on the next window.</summary>
    public WindowDerivative[] Derivatives(double length) => Array.ConvertAll(_parts, levels => Derivative(levels, length));

    public void Advance(Window window)
    {
        var increment = window.Increment;
        _memories[0]?.Advance(window.Length, increment);
        _ends[0] = window.EndState();
        for (int level = 1; level < _ends.Length; level++)
        {
            var next = _scratch[level % 2];
            Dense.Multiply(increment, _upwind, next, 1 / window.Length, transposeB: true);
            Vectors.AddScaled(-1, _ends[level], next.Column(0));
            _memories[level]?.Advance(window.Length, next);
            for (int j = 0; j < _size; j++)
                Vectors.AddScaled(1, next.Column(j), _ends[level]);
            increment = next;
        }
    }

    private static int LevelOf(OrderTerm term) => (int)Math.Ceiling(term.Order) - 1;

    private Part PartOf(TimeOperator op, int level)
    {
        OrderTerm[] terms = [.. op.Terms.Where(term => LevelOf(term) == level).Select(term => term with { Order = term.Order - level })];
        var matrices = Array.ConvertAll(terms, term => OperationalMatrix.Of(term.Order, _size));
        return new Part(terms, matrices, [.. terms.Where(term => term.Order < 1)]);
    }

    // Horner's rule down the chain. The increment of a level is the upwind derivative of the one below, less its own last value.
    private WindowDerivative Derivative(Part[] levels, double length)
    {
        Matrix block = new(_size, _size), known = new(_rows, _size);
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            var (terms, matrices, fractional) = levels[level];
            for (int i = 0; i < terms.Length; i++)
                Vectors.AddScaled(terms[i].Coefficient * Math.Pow(length, -terms[i].Order), matrices[i].Data, block.Data);
            if (fractional.Length > 0)
                _memories[level]!.AddHistory(fractional, length, known);
            if (level == 0)
                break;
            for (int j = 0; j < _size; j++)
                Vectors.AddScaled(-block[j, 0], _ends[level], known.Column(j));
            block = Dense.Product(block, _upwind);
            Vectors.Scale(1 / length, block.Data);
        }

        return new WindowDerivative(block, known);
    }

    /// <summary>The terms of one operator that act on one level, with their orders reduced to (0, 1].</summary>
    private sealed record Part(OrderTerm[] Terms, Matrix[] Matrices, OrderTerm[] Fractional);
}
