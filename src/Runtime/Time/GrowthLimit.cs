using FracBem.Time.Operators;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>
/// Keeps windows short enough to follow the modes that grow. A longer window would damp such a mode, and while the mode is still
/// below the tolerance no error would show it: u would stay at an unstable state that it ought to leave.
/// </summary>
internal sealed class GrowthLimit(SemiDiscreteSystem system, WindowEquation equation, int degree)
{
    /// <summary>
    /// So many windows at the limit raise a real mode from rounding to the size of u. If none has shown itself by then, the bound
    /// on the growth was too wary, as it can be under drift, or the mode is exactly 0.
    /// </summary>
    private const int MostLimitedWindows = 16;

    private const int MostHalvings = 60;

    private int _limitedWindows;
    private double _provenRate = double.PositiveInfinity;

    /// <summary>The longest that the next window may be.</summary>
    public double Length { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the window just solved is short enough. If not, <see cref="Length"/> is lowered.</summary>
    public bool Allows(Window window)
    {
        double length = window.Length;
        var pencil = SteadyPartIsSlowerThan(RateFollowedBy(length) - (equation.Linearisation?.Gain ?? 0)) ? null : MeanPencil();
        if (pencil is null || Follows(pencil, length))
        {
            _limitedWindows = double.IsFinite(Length) ? _limitedWindows : 0;
            return true;
        }

        if (_limitedWindows >= MostLimitedWindows)
            return true;
        Length = length / 2;
        for (int i = 0; i < MostHalvings && !Follows(pencil, Length); i++)
            Length /= 2;
        return false;
    }

    public void Accept(Window window)
    {
        if (window.Length > Length / 2 && ++_limitedWindows >= MostLimitedWindows)
            Length = double.PositiveInfinity;
    }

    private Pencil MeanPencil() => equation.MeanStiffness().PencilWith(system.Operators[0].Mass);

    // A polynomial follows an exponential over about as many e-folds as its degree.
    private double RateFollowedBy(double length) => Math.Abs(system.Operators[0].Symbol(degree / length));

    private bool Follows(Pencil pencil, double length) =>
        pencil.IsPositive(RateFollowedBy(length) + (Pencil.NegligibleRate * pencil.SlowRate));

    /// <summary>This settles most windows, and spares them the mean Jacobian, which costs about as much as solving one.</summary>
    private bool SteadyPartIsSlowerThan(double rate)
    {
        if (rate >= _provenRate || (rate >= 0 && !system.Pencil.Spectrum.MayGrow))
            return true;
        if (!double.IsFinite(rate) || !system.Pencil.IsPositive(rate))
            return false;
        _provenRate = rate;
        return true;
    }
}
