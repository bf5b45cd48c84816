using FracBem.LinearAlgebra;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>Keeps windows from stepping over a narrow pulse, by measuring its width and approaching it geometrically.</summary>
internal sealed class Landmarks(SemiDiscreteSystem system, TimeGoal goal, Lookahead lookahead)
{
    private const int Halvings = 40;

    // A window may reach this many widths past a pulse's centre and still have a sample on it.
    private const double Reach = 10;

    private readonly double[] _centres = [.. goal.Landmarks.Where(t => t > 0 && t < goal.EndTime).Order()];
    private readonly Dictionary<double, double> _widths = [];
    private bool _hasStarted;

    /// <summary>The latest end, up to the one proposed, for a window that starts now.</summary>
    public double Limit(double begin, double end)
    {
        // Varying terms are probed at the present u, which at t = 0 may hide them.
        if (begin > 0 && !_hasStarted && system.Varying is not null)
            _widths.Clear();
        _hasStarted = begin > 0;
        int index = Array.BinarySearch(_centres, begin);
        for (index = index < 0 ? ~index : index; index < _centres.Length && _centres[index] - end < end - begin; index++)
        {
            double centre = _centres[index], distance = centre - begin;
            double width = WidthAt(centre);
            end = Math.Min(end, distance > 2 * Reach * width ? centre - Math.Max(distance / 8, Reach * width) : centre + (Reach * width));
        }

        return end;
    }

    /// <summary>Roughly how large the first pulse will make u; 0 if there is none.</summary>
    public double Forecast() => _centres is [var centre, ..] ? lookahead.Forecast(centre, Math.Min(WidthAt(centre), centre)) : 0;

    private double WidthAt(double centre) => _widths.TryGetValue(centre, out double width) ? width : _widths[centre] = Width(centre);

    /// <summary>
    /// The least distance from the centre at which the data still departs from a smooth function; infinite if there is none.
    /// </summary>
    private double Width(double centre)
    {
        double widest = Math.Max(centre, goal.EndTime - centre);
        var times = new double[(2 * Halvings) + 1];
        for (int k = 0; k < Halvings; k++)
            (times[2 * k], times[(2 * k) + 1]) = (centre - Math.ScaleB(widest, -k), centre + Math.ScaleB(widest, -k));
        times[^1] = centre;
        var data = Sample([.. times.Select(t => Math.Clamp(t, 1e-3 * centre, goal.EndTime * (1 - Window.Coincidence)))]);

        double width = double.PositiveInfinity, floor = Math.Max(1e-3 * goal.Tolerance, 1e-12) * Blocks.MaxAbs(data);
        for (int row = 0; row < data.Rows; row++)
        {
            double outer = double.PositiveInfinity;
            for (int k = 1; k < Halvings; k++)
            {
                // Second and third differences, which for smooth data fall at least fourfold with each halving.
                double left = data[row, 2 * k], right = data[row, (2 * k) + 1], across = data[row, (2 * k) - 1] - data[row, (2 * k) - 2];
                double departure = Math.Abs(left + right - (2 * data[row, times.Length - 1])) + Math.Abs(across - (2 * (right - left)));
                if (departure > floor && departure > outer / 3)
                    width = Math.Min(width, Math.ScaleB(widest, -k));
                outer = departure;
            }
        }

        return width;
    }

    /// <summary>
    /// The signals and the varying terms, each scaled to the force it exerts, so that rounding in a weak one is not taken for a pulse.
    /// </summary>
    private Matrix Sample(double[] times)
    {
        int unknowns = system.Stiffness.Rows, rows = system.Stiffness.Columns;
        var data = new Matrix(rows, times.Length);
        var first = system.Operators[0];
        double rate = system.Pencil.SlowRate + Math.Abs(first.Symbol(1 / goal.EndTime));
        var one = Matrix.Identity(1);
        double Strength(int i) => Blocks.MaxAbs(system.Stiffness.Times(one, i)) + (rate * Blocks.MaxAbs(first.Mass.Times(one, i)));
        double[] strengths = [.. Enumerable.Range(unknowns, rows - unknowns).Select(Strength)];
        for (int i = 0; i < times.Length; i++)
        {
            var signals = data.Column(i)[unknowns..];
            system.Signals(times[i], signals);
            Vectors.Multiply(strengths, signals, signals);
        }

        if (system.Varying is null)
            return data.RowRange(unknowns, rows - unknowns);
        Matrix state = lookahead.StateHeldUntil(times[^1]), states = new(rows, times.Length);
        for (int i = 0; i < times.Length; i++)
            state.CopyTo(states.ColumnRange(i, 1));
        system.Varying.Evaluate(times, states, data.RowRange(0, unknowns));
        return data;
    }
}
