namespace FracBem.Time.Systems;

/// <summary>Rough bounds on where a pencil's rates lie, at a small part of the cost of finding them.</summary>
internal sealed class Spectrum
{
    private readonly Pencil _pencil;

    public Spectrum(Pencil pencil)
    {
        (_pencil, Angle) = (pencil, pencil.Angle);
        bool isDefinite = pencil.SlowRate > 0 && pencil.IsPositive(-0.01 * pencil.SlowRate);
        SlowRate = isDefinite ? 0.1 * pencil.SlowRate : 0;
        MayGrow = !isDefinite && pencil.SlowRate > 0 && !pencil.IsPositive(Pencil.NegligibleRate * pencil.SlowRate);
    }

    /// <summary>Within a factor of ten of the slowest rate, or 0 if some mode may have a rate near 0.</summary>
    public double SlowRate { get; }

    public double FastRate => _pencil.FastRate;

    /// <inheritdoc cref="Pencil.Angle"/>
    public double Angle { get; }

    public bool MayGrow { get; }

    /// <summary>A bound on minus the real parts of the rates, tight to a given factor; 0 when the bound is below the floor.</summary>
    public double GrowthBound(double floor, double factor)
    {
        if (!MayGrow || _pencil.IsPositive(floor))
            return 0;
        double low = floor, high = Math.Max(4 * FastRate, floor);
        while (high > factor * low)
        {
            double middle = Math.Min(Math.Sqrt(low) * Math.Sqrt(high), 16 * low);
            (low, high) = _pencil.IsPositive(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
