using FracBem.Bounds;
using FracBem.LinearAlgebra;
using FracBem.Solutions;

namespace FracBem.Features.State;

/// <summary>The variables of a nonlinear term, as a solution has them at some places and times.</summary>
internal sealed class StateTable(
    DiscreteSolution solution, IReadOnlyList<Quantity> reads, IReadOnlyList<Point> places, IReadOnlyList<double> times)
{
    private readonly Matrix[] _values = [.. reads.Select(quantity => solution.Evaluate(quantity, places, times))];

    public int PlaceCount => places.Count;

    /// <summary>Writes the place, the time and the quantities that are read, in the order of a tape's variables.</summary>
    public void Read(int place, int time, Span<double> variables)
    {
        (variables[0], variables[1], variables[Tape.TimeIndex]) = (places[place].X, places[place].Y, times[time]);
        for (int k = 0; k < _values.Length; k++)
            variables[Tape.UnknownIndex + (int)reads[k]] = _values[k][place, time];
    }
}
