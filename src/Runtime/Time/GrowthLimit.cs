using FracBem.Time.Operators;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>
/// Keeps windows short enough to follow the modes that grow. A longer window would damp such a mode, and while the mode is still
/// below the tolerance no error would show it: u would stay at an unstable state that it ought to leave.
/// </summary>
internal sealed class GrowthLimit(SemiDiscreteSystem system, WindowEquation equation, int degree, double tolerance)
{
    /// <summary>
    /// So many windows at the limit raise a real mode from rounding to the size of u. If none has shown itself by then, the bound
    /// on the growth was too wary, as it can be under drift, or the mode is exactly 0.
    /// </summary>
    private const int MostLimitedWindows = 16;

    private const int MostHalvings = 60;

    /// <summary>A growth that starts within the first factor of the noise may be its work. A window takes it to the second.</summary>
    private const double Still = 10, Faint = 1e4;

    /// <summary>The e-folds on a still window are found from above, to within the second factor, if there are so many.</summary>
    private const double FewestFolds = 0.5, FoldStep = 1.3, MostFolds = 100;

    /// <summary>The part of u that iterations or rounding may leave in a state.</summary>
    private readonly double _noise = Math.Max(0.1 * tolerance, 1e-13);

    private double _stillFolds;
    private bool _isGrowingFromNoise;
    private int _limitedWindows;
    private double _provenRate = double.PositiveInfinity;

    /// <summary>The longest that the next window may be.</summary>
    public double Length { get; private set; } = double.PositiveInfinity;

    /// <summary>The part of u that noise could have grown to since u stood still on an unstable state.</summary>
    public double AmplifiedNoise => _noise * (Math.Exp(Math.Min(_stillFolds, MostFolds)) - 1);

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
        bool mayGrow = (_isGrowingFromNoise || change < Faint * _noise) && equation.Linearisation?.Gain > 0;
        double folds = mayGrow && _stillFolds < MostFolds ? FoldsWithin(window.Length) : 0;
        _isGrowingFromNoise = folds > 0 && (_isGrowingFromNoise || change <= Still * _noise * Math.Exp(folds));
        _stillFolds += _isGrowingFromNoise ? folds : 0;
        if (window.Length > Length / 2 && ++_limitedWindows >= MostLimitedWindows)
            Length = double.PositiveInfinity;
    }

    private double FoldsWithin(double length)
    {
        if (SteadyPartIsSlowerThan(RateFollowedBy(length * degree / FewestFolds) - equation.Linearisation!.Gain))
            return 0;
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
