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

    /// <summary>A window on which u changes by less than this part of itself shows nothing but rounding.</summary>
    private const double Still = 100 * Precision.RoundingLevel;

    /// <summary>The e-folds on a still window are found from above, to within the second factor, if there are so many.</summary>
    private const double FewestFolds = 0.5, FoldStep = 1.3, MostFolds = 100;

    private double _stillFolds;
    private int _limitedWindows;
    private double _provenRate = double.PositiveInfinity;

    /// <summary>The longest that the next window may be.</summary>
    public double Length { get; private set; } = double.PositiveInfinity;

    /// <summary>The part of u that rounding could have grown to while u stood still on an unstable state.</summary>
    public double AmplifiedRounding => Precision.RoundingLevel * (Math.Exp(Math.Min(_stillFolds, MostFolds)) - 1);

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

    /// <summary>The change is the largest of u on the window, as a part of its size.</summary>
    public void Accept(Window window, double change)
    {
        if (change <= Still && equation.Linearisation?.Gain > 0 && _stillFolds < MostFolds)
            _stillFolds += FoldsWithin(window.Length);
        if (window.Length > Length / 2 && ++_limitedWindows >= MostLimitedWindows)
            Length = double.PositiveInfinity;
    }

    private double FoldsWithin(double length)
    {
        var (pencil, folds) = (MeanPencil(), FewestFolds);
        while (folds < MostFolds && !Follows(pencil, length * degree / folds))
            folds *= FoldStep;
        return folds > FewestFolds ? folds : 0;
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
