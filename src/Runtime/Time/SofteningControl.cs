using FracBem.Time.Operators;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>
/// Turns the <see cref="Softening"/> of nonlinear terms on when windows keep failing, and off when it changes nothing, since a
/// softened window costs several ordinary ones.
/// </summary>
internal sealed class SofteningControl(SemiDiscreteSystem system, WindowEquation equation)
{
    // Smooth terms fail a window now and then, when it is too long. Rough ones fail it however short it is.
    private const int FailuresBeforeSoftening = 4;

    // Newton's method does not notice a slope that is off by this part of a window's own rate.
    private const double NegligibleRoughness = 1e-3;

    private int _failures;

    /// <summary>The largest that has made a difference to a window, and so about the error that softening has made.</summary>
    public double Grain { get; private set; }

    /// <summary>Counts a failed window. The grain is about the error that is allowed, so it rises if u does.</summary>
    public void Fail(double allowedError)
    {
        if (system.Varying is { IsLinear: false } && ++_failures >= FailuresBeforeSoftening && allowedError > 0)
            equation.Grain = Math.Max(Grain, Math.ScaleB(1, Math.ILogB(allowedError)));
    }

    public void Accept(Window window)
    {
        if (equation.Grain == 0)
            return;
        if (equation.Linearisation?.Roughness > NegligibleRoughness * Math.Abs(system.Operators[0].Symbol(1 / window.Length)))
        {
            Grain = equation.Grain;
        }
        else if (Grain == 0)
        {
            // Terms that have once proved rough stay softened, or they would fail again at the next point to meet their steep part.
            (equation.Grain, _failures) = (0, 0);
        }
    }
}
