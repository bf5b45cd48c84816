using FracBem.LinearAlgebra;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time.Stepping;

/// <summary>First guesses at the unknowns. Windows are too long for extrapolation to save Newton steps.</summary>
internal sealed class Predictor(SemiDiscreteSystem system)
{
    // Keeps the directions with almost no mass from amplifying what the unknowns cannot represent.
    private const double Regularisation = 1e-8;

    private readonly SpaceMatrix _mass = system.Operators[0].Mass;
    private Action<Matrix>? _projection;

    /// <summary>Fills in a window's unknowns from a solution on the same window, if there is one. Otherwise u stays where it was.</summary>
    public void Guess(Window window, Window? same)
    {
        if (same is not null)
        {
            same.Increment.RowRange(0, _mass.Rows).CopyTo(window.Increment);
            for (int i = 0; i < _mass.Rows; i++)
                window.Increment[i, 0] += same.Start[i] - window.Start[i];
        }
        else if (window.Restarts && system.Varying is { IsLinear: false })
        {
            Compensate(window.Increment);
        }
    }

    /// <summary>Writes the change of the unknowns that best hides a change of the signals, which leaves u where it was.</summary>
    public void Compensate(Matrix change)
    {
        int unknowns = _mass.Rows, signals = _mass.Columns - unknowns;
        var own = change.RowRange(0, unknowns);
        own.Clear();
        _mass.AddProduct(-1, change.RowRange(unknowns, signals), own, first: unknowns);
        _projection ??= _mass.Factor(Regularisation * _mass.LargestEntry);
        _projection(own);
    }
}
