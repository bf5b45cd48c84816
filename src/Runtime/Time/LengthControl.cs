using FracBem.Time.Operators;

namespace FracBem.Time;

/// <summary>Chooses window lengths within one segment from the errors of the windows tried. The constants are empirical.</summary>
internal sealed class LengthControl(Segment segment, int degree, double firstLength)
{
    private const double AimedExcess = 0.25;
    private const double UsualGrowth = 4;
    private const double LargestGrowth = 8;

    private double _lastResolution;
    private double _rejectedLength;
    private double _rejectedExcess;

    public double Length { get; private set; } = firstLength;

    /// <summary>Whether a window from the present time could not be solved.</summary>
    public bool HasFailed { get; private set; }

    public void Fail(double length)
    {
        Length = length / (_rejectedLength > 0 ? 8 : 3);
        (_rejectedLength, _rejectedExcess, HasFailed) = (length, double.PositiveInfinity, true);
    }

    /// <summary>Shortens the window. Returns false if the last shortening hardly reduced the error.</summary>
    public bool Reject(Window window, double excess)
    {
        double length = window.Length, age = window.Begin - segment.Origin, cut = AimedExcess / excess, factor;
        double power = _rejectedLength > length
            ? Math.Log(_rejectedExcess / excess) / Math.Log(_rejectedLength / length)
            : double.PositiveInfinity;
        if (age == 0)
        {
            double likely = double.IsFinite(power) ? Math.Clamp(power, 0.5, degree) : Segment.FadingPower;
            factor = Math.Clamp(Math.Pow(cut, 1 / likely), 1e-3, 0.5);
        }
        else if (power < degree / 2.0)
        {
            factor = Math.Clamp(Math.Pow(cut, 1 / Math.Max(power, 0.5)), 0.2, 0.6);
        }
        else
        {
            // Legendre coefficients fall as powers of the Bernstein ellipse through the singularity at the origin.
            double focus = 1 + (2 * age / length), ellipse = (focus + Math.Sqrt((focus * focus) - 1)) * Math.Pow(cut, -1.0 / degree);
            factor = Math.Clamp(4 * age / (ellipse - 2 + (1 / ellipse)) / length, 0.1, 0.8);
        }

        (Length, _rejectedLength, _rejectedExcess) = (factor * length, length, excess);
        return power >= 0.7;
    }

    public void Accept(Window window, WindowError error)
    {
        Length = window.Begin == segment.Origin ? UsualGrowth * window.Length : Predict(window, error);
        (_rejectedLength, HasFailed) = (0, false);
    }

    private double Predict(Window window, WindowError error)
    {
        double length = window.Length, age = window.End - segment.Origin, ratio = age / (window.Begin - segment.Origin);
        double longest = _rejectedLength > 0 ? Math.Min(ratio, 3) * length : Math.Max(LargestGrowth * length, Length);

        // The length that would just use up the allowance. It grows with the age near a singularity, and is steady for waves.
        double resolution = length * Math.Pow(Math.Max(error.Reading.Error / error.Allowance, 1e-30), -1.0 / degree);
        double trend = _lastResolution > 0 ? Math.Clamp(resolution / _lastResolution, 0.5, ratio) : ratio;
        _lastResolution = resolution;
        double influence = segment.Influence(window.End, window.End + Math.Min(longest, ratio * length));
        double next = Math.Clamp(resolution * trend * Math.Pow(AimedExcess / influence, 1.0 / degree), 0.3 * length, longest);

        // Shorter windows would not reduce noise, and the trend would then feed on itself.
        return Math.Min(Math.Max(next, error.MayBeNoise ? 1.5 * length : 0), LargestGrowth * age);
    }
}
