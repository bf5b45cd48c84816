using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Time.Systems;

/// <summary>Rough bounds on where a pencil's rates lie, at a small part of the cost of finding them.</summary>
internal sealed class Spectrum
{
    // Rates this small beside the slowest are the rounding of a singular stiffness.
    private const double Negligible = 1e-6;

    private readonly Pencil _pencil;
    private readonly Lazy<double> _fastRate;

    public Spectrum(Pencil pencil)
    {
        _pencil = pencil;
        _fastRate = new(() => Blocks.MaxAbs(pencil.Stiffness) / LeastPivot(pencil.Mass));
        Matrix mass = pencil.Mass, stiffness = pencil.Stiffness;
        var scales = new double[mass.Rows];
        for (int i = 0; i < scales.Length; i++)
            scales[i] = 1 / (Math.Abs(stiffness[i, i]) + (Negligible * pencil.SlowRate * Math.Abs(mass[i, i])) + 1e-300);

        double skew = 0;
        for (int j = 0; j < scales.Length; j++)
        {
            double sum = 0;
            for (int i = 0; i < scales.Length; i++)
                sum += (stiffness[i, j] - stiffness[j, i]) * (stiffness[i, j] - stiffness[j, i]) * scales[i];
            skew = Math.Max(skew, sum * scales[j] / 4);
        }

        Angle = Math.Atan(Math.Sqrt(skew));
        bool isDefinite = pencil.SlowRate > 0 && IsPositive(-0.01 * pencil.SlowRate);
        SlowRate = isDefinite ? 0.1 * pencil.SlowRate : 0;
        MayGrow = !isDefinite && pencil.SlowRate > 0 && !IsPositive(Negligible * pencil.SlowRate);
    }

    /// <summary>Within a factor of ten of the slowest rate, or 0 if some mode may have a rate near 0.</summary>
    public double SlowRate { get; }

    public double FastRate => _fastRate.Value;

    /// <summary>How far from the positive axis the rates may lie: 0 for diffusion, and a right angle for pure drift.</summary>
    public double Angle { get; }

    public bool MayGrow { get; }

    /// <summary>A bound on minus the real parts of the rates, tight to a given factor; 0 when the bound is below the floor.</summary>
    public double GrowthBound(double floor, double factor)
    {
        if (!MayGrow || IsPositive(floor))
            return 0;
        double low = floor, high = Math.Max(4 * FastRate, floor);
        while (high > factor * low)
        {
            double middle = Math.Min(Math.Sqrt(low) * Math.Sqrt(high), 16 * low);
            (low, high) = IsPositive(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    private static double LeastPivot(Matrix mass)
    {
        double rounding = 1e-15 * Blocks.MaxAbs(mass);
        var (_, r) = PivotedCholesky.Factor(Doubled(mass), rounding);
        return r.Rows < mass.Rows ? rounding : Math.Pow(r[r.Rows - 1, r.Rows - 1], 2) / 2;
    }

    /// <summary>Twice the symmetric part.</summary>
    private static Matrix Doubled(Matrix square)
    {
        var sum = square.Transposed();
        Blocks.AddScaled(1, square, sum);
        return sum;
    }

    private bool IsPositive(double shift)
    {
        var sum = _pencil.Stiffness.Clone();
        Blocks.AddScaled(shift, _pencil.Mass, sum);
        return PivotedCholesky.Factor(Doubled(sum), 0).Rank == sum.Rows;
    }
}
