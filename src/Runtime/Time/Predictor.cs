using FracBem.LinearAlgebra;

namespace FracBem.Time;

/// <summary>First guesses at the unknowns, for Newton's method.</summary>
internal sealed class Predictor(SemiDiscreteSystem system)
{
    // Keeps the directions with almost no mass from amplifying what the unknowns cannot represent.
    private const double Regularisation = 1e-8;

    private readonly Matrix mass = system.Operators[0].Mass;
    private Lu? projection;

    /// <summary>Fills in a window's unknowns from a solution on the same window, or else from the window before it, if there is one.</summary>
    public void Guess(Window window, Window? same, Window? before)
    {
        if (same is not null)
        {
            same.Increment.RowRange(0, mass.Rows).CopyTo(window.Increment);
            for (int i = 0; i < mass.Rows; i++)
                window.Increment[i, 0] += same.Start[i] - window.Start[i];
        }
        else if (before is not null)
        {
            Continue(before, window);
        }
        else if (system.Varying is { IsLinear: false })
        {
            Compensate(window.Increment);
        }
    }

    /// <summary>Writes the change of the unknowns that best hides a change of the signals, which leaves u where it was.</summary>
    public void Compensate(Matrix change)
    {
        int unknowns = mass.Rows, signals = mass.Columns - unknowns;
        if (projection is null)
        {
            var square = mass.ColumnRange(0, unknowns).Clone();
            double shift = Regularisation * Blocks.MaxAbs(square);
            for (int i = 0; i < unknowns; i++)
                square[i, i] += Math.CopySign(shift, square[i, i]);
            projection = Lu.Factor(square);
        }

        Dense.Multiply(mass.ColumnRange(unknowns, signals), change.RowRange(unknowns, signals), change.RowRange(0, unknowns), -1);
        projection.Solve(change.RowRange(0, unknowns));
    }

    /// <summary>
    /// Writes a multiple of the last window's increment, chosen to continue its slope. Extrapolating the polynomial would be wild,
    /// whereas this is exact for a power on geometric windows and for an exponential on equal ones.
    /// </summary>
    private void Continue(Window last, Window next)
    {
        var increment = last.Increment.RowRange(0, mass.Rows);
        double[] before = new double[mass.Rows], after = new double[mass.Rows];
        for (int j = 1; j < increment.Columns; j++)
        {
            Vectors.AddScaled(j * (j + 1), increment.Column(j), after);
            Vectors.AddScaled(j * (j + 1) * (j % 2 == 1 ? 1 : -1), increment.Column(j), before);
        }

        double factor = Vectors.Dot(before, after) / Vectors.Dot(before, before) * next.Length / last.Length;
        if (factor > 0)
            Blocks.AddScaled(Math.Min(factor, 4), increment, next.Increment);
    }
}
