namespace FracBem.Time;

/// <summary>Chooses window lengths within one segment from the errors of the windows tried.</summary>
internal sealed class LengthControl(Segment segment, int degree, double firstLength)
{
    private double lastResolution;
    private double rejectedLength;
    private double rejectedExcess;

    public double Length { get; private set; } = firstLength;

    /// <summary>Whether the last two rejections show an error that does not fall with the length.</summary>
    public bool Stagnates { get; private set; }

    public void Fail(double length)
    {
        Length = length / (rejectedLength > 0 ? 8 : 3);
        (rejectedLength, rejectedExcess) = (length, double.PositiveInfinity);
    }

    /// <summary>The excess is the window's error over what it may have.</summary>
    public void Reject(double begin, double length, double excess)
    {
        double age = begin - segment.Origin, cut = TimeTuning.Aim / excess, factor;
        double power = rejectedLength > length ? Math.Log(rejectedExcess / excess) / Math.Log(rejectedLength / length) : double.PositiveInfinity;
        Stagnates = power < 0.7;
        if (age == 0)
        {
            factor = Math.Clamp(Math.Pow(cut, 1 / Math.Clamp(power, 0.5, double.IsFinite(power) ? degree : TimeTuning.Power)), 1e-3, 0.5);
        }
        else if (power < degree / 2.0)
        {
            factor = Math.Clamp(Math.Pow(cut, 1 / Math.Max(power, 0.5)), 0.2, 0.6);
        }
        else
        {
            // Legendre coefficients fall as powers of the Bernstein ellipse through the singularity at the origin.
            double focus = 1 + (2 * age / length), ellipse = (focus + Math.Sqrt((focus * focus) - 1)) * Math.Pow(cut, -1.0 / degree);
            factor = Math.Clamp(4 * age * ellipse / ((ellipse - 1) * (ellipse - 1)) / length, 0.1, 0.8);
        }

        (Length, rejectedLength, rejectedExcess) = (factor * length, length, excess);
    }

    /// <summary>The error is the window's own, and the allowance holds at the horizon.</summary>
    public void Accept(double begin, double end, double error, double allowance, bool mayBeNoise)
    {
        double length = end - begin, age = end - segment.Origin, ratio = age / (begin - segment.Origin);
        double longest = rejectedLength > 0 ? Math.Max(length, Math.Min(ratio, 3) * length) : Math.Max(TimeTuning.Growth * length, Length);
        if (begin == segment.Origin)
        {
            Length = TimeTuning.Second * length;
        }
        else
        {
            // The length that would just use up the allowance. It grows with the age near a singularity, and is steady for waves.
            double resolution = length * Math.Pow(Math.Max(error / allowance, 1e-30), -1.0 / degree);
            double trend = lastResolution > 0 ? Math.Clamp(resolution / lastResolution, 0.5, ratio) : ratio;
            double influence = segment.Influence(end, end + Math.Min(longest, ratio * length));
            Length = Math.Clamp(resolution * trend * Math.Pow(TimeTuning.Aim / influence, 1.0 / degree), 0.3 * length, longest);

            // Shorter windows would not reduce noise, and the trend would then feed on itself.
            Length = Math.Min(Math.Max(Length, mayBeNoise ? 1.5 * length : 0), TimeTuning.Growth * age);
            lastResolution = resolution;
        }

        (rejectedLength, Stagnates) = (0, false);
    }
}
