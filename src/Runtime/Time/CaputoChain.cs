using FracBem.LinearAlgebra;

namespace FracBem.Time;

/// <summary>
/// The Caputo derivatives of a state that is marched window by window. Level m of the chain is the m-th upwind derivative, and
/// <c>D[m + nu]</c> is P(nu) applied to level m less its initial value, for nu in (0, 1]. Whole orders need no memory.
/// </summary>
internal sealed class CaputoChain
{
    private readonly int rows;
    private readonly int size;
    private readonly Matrix upwind;
    private readonly Part[][] parts;
    private readonly FadingModes?[] memories;
    private readonly double[][] ends;
    private readonly Matrix[] scratch;

    /// <summary>Column k of the initial data is the k-th derivative; missing rows and columns are 0.</summary>
    public CaputoChain(IReadOnlyList<TimeOperator> operators, Matrix initial, int rows, int size, ExponentialSum sum)
    {
        (this.rows, this.size) = (rows, size);
        upwind = OperationalMatrix.Of(1, size);
        int levels = 1 + operators.Max(op => op.Terms.Max(LevelOf));
        parts = [.. operators.Select(op => Enumerable.Range(0, levels).Select(level => PartOf(op, level)).ToArray())];
        memories = new FadingModes?[levels];
        ends = new double[levels][];
        scratch = [new Matrix(rows, size), new Matrix(rows, size)];
        for (int level = 0; level < levels; level++)
        {
            if (parts.Any(part => part[level].Fractional.Length > 0))
                memories[level] = new FadingModes(sum, rows, size);
            ends[level] = new double[rows];
            if (level < initial.Columns)
                initial.Column(level).CopyTo(ends[level]);
        }
    }

    /// <summary>The state where the last window ended. The array is replaced, never changed.</summary>
    public double[] State
    {
        get => ends[0];
        set => ends[0] = value;
    }

    /// <summary>Each operator on the next window.</summary>
    public WindowDerivative[] Derivatives(double length) => Array.ConvertAll(parts, levels => Derivative(levels, length));

    public void Advance(Window window)
    {
        var increment = window.Increment;
        memories[0]?.Advance(window.Length, increment);
        ends[0] = window.EndState();
        for (int level = 1; level < ends.Length; level++)
        {
            var next = scratch[level % 2];
            Dense.Multiply(increment, upwind, next, 1 / window.Length, transposeB: true);
            Vectors.AddScaled(-1, ends[level], next.Column(0));
            memories[level]?.Advance(window.Length, next);
            for (int j = 0; j < size; j++)
                Vectors.AddScaled(1, next.Column(j), ends[level]);
            increment = next;
        }
    }

    private static int LevelOf(OrderTerm term) => (int)Math.Ceiling(term.Order) - 1;

    private Part PartOf(TimeOperator op, int level)
    {
        OrderTerm[] terms = [.. op.Terms.Where(term => LevelOf(term) == level).Select(term => term with { Order = term.Order - level })];
        var matrices = Array.ConvertAll(terms, term => OperationalMatrix.Of(term.Order, size));
        return new Part(terms, matrices, [.. terms.Where(term => term.Order < 1)]);
    }

    // Horner's rule down the chain. The increment of a level is the upwind derivative of the one below, less its own last value.
    private WindowDerivative Derivative(Part[] levels, double length)
    {
        Matrix block = new(size, size), known = new(rows, size);
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            var (terms, matrices, fractional) = levels[level];
            for (int i = 0; i < terms.Length; i++)
                Vectors.AddScaled(terms[i].Coefficient * Math.Pow(length, -terms[i].Order), matrices[i].Data, block.Data);
            if (fractional.Length > 0)
                memories[level]!.AddHistory(fractional, length, known);
            if (level == 0)
                break;
            for (int j = 0; j < size; j++)
                Vectors.AddScaled(-block[j, 0], ends[level], known.Column(j));
            block = Dense.Product(block, upwind);
            Vectors.Scale(1 / length, block.Data);
        }

        return new WindowDerivative(block, known);
    }

    /// <summary>The terms of one operator that act on one level, with their orders reduced to (0, 1].</summary>
    private sealed record Part(OrderTerm[] Terms, Matrix[] Matrices, OrderTerm[] Fractional);
}
