using FracBem.Cells.Forms;
using FracBem.LinearAlgebra;
using FracBem.Time.Stepping;

namespace FracBem.Cells.Marching;

/// <summary>The unknowns of a mesh over time.</summary>
/// <param name="Time">The states of the system that was marched.</param>
internal abstract record History(TimeSolution Time)
{
    /// <summary>The size of the Krylov basis, if there was one.</summary>
    public virtual int Functions => 0;

    /// <summary>How many of those functions each correct digit took.</summary>
    public double FunctionsPerDigit { get; init; }

    /// <summary>The free and the given unknowns that some states stand for.</summary>
    public abstract Matrix Unknowns(Matrix states);

    /// <summary>Applies a linear reading of the unknowns, with so many rows, at some times.</summary>
    public virtual Matrix Read(Func<Matrix, Matrix> reading, int rows, IReadOnlyList<double> times)
    {
        const int AtOnce = 32;
        var (values, first) = (new Matrix(rows, times.Count), 0);
        foreach (double[] some in times.Chunk(AtOnce))
        {
            reading(Unknowns(Time.States(some))).CopyTo(values.ColumnRange(first, some.Length));
            first += some.Length;
        }
        return values;
    }
}

/// <summary>From a march of all the unknowns.</summary>
internal sealed record FullHistory(TimeSolution Time, int Free, Matrix Lifts) : History(Time)
{
    public override Matrix Unknowns(Matrix states) => CellVarying.WithGiven(states, Free, Lifts);
}

/// <summary>From a march on a <see cref="KrylovBasis"/>.</summary>
internal sealed record ReducedHistory(TimeSolution Time, Matrix Basis, Matrix Coordinates, int Signals) : History(Time)
{
    public override int Functions => Coordinates.Columns - Signals;

    public override Matrix Unknowns(Matrix states) => Dense.Product(Basis, Dense.Product(Coordinates, states));

    public override Matrix Read(Func<Matrix, Matrix> reading, int rows, IReadOnlyList<double> times) => times.Count < Basis.Columns
        ? base.Read(reading, rows, times)
        : Dense.Product(reading(Basis), Dense.Product(Coordinates, Time.States(times)));
}
