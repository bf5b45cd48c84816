using FracBem.LinearAlgebra;
using FracBem.Time.Stepping;

namespace FracBem.Time.Operators;

/// <summary>A time operator on one window: its Legendre coefficients are <c>Increment Block' + Known</c>.</summary>
internal readonly record struct WindowDerivative(Matrix Block, Matrix Known);

/// <summary>
/// The state on one window: <c>Start</c>, where the window before ended, plus a Legendre series with a column of <c>Increment</c> for each
/// degree. The rows are the unknowns, the signals, and the weight of the initial remainder (see <see cref="WindowStepper"/>).
/// A window that restarts begins at 0 or at a break.
/// </summary>
internal sealed record Window(double Begin, double End, bool Restarts, double[] Start, Matrix Increment, WindowDerivative[] Derivatives)
{
    /// <summary>Times this close, relatively, are one time written in two ways.</summary>
    public const double Coincidence = 2e-15;

    public double Length => End - Begin;

    public double[] EndState()
    {
        var state = new double[Start.Length];
        for (int j = Increment.Columns - 1; j >= 0; j--)
            Vectors.AddScaled(1, Increment.Column(j), state);
        Vectors.AddScaled(1, Start, state);
        return state;
    }
}
