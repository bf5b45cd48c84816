using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>
/// How a system's modes behave in time. A mode of rate k holds the terms exp(s t) for which <c>sum_j c_j s^alpha_j = -k</c>, and |s| is its
/// frequency. Only the first operator counts as damping, since the weights of the others may vanish in places.
/// </summary>
internal sealed class Dynamics
{
    private readonly IReadOnlyList<OrderTerm> _terms;
    private readonly OrderTerm _top;
    private readonly Spectrum _spectrum;
    private readonly bool _varies;

    /// <summary>Growth that is slow beside the given time does not matter.</summary>
    public Dynamics(SemiDiscreteSystem system, Spectrum spectrum, double time)
    {
        _terms = system.Operators[0].Terms;
        _top = _terms.MaxBy(term => term.Order);
        (_spectrum, _varies) = (spectrum, system.Varying is not null);
        Recall = _top.Order > 1 ? 1 / Frequency(spectrum.SlowRate) : 0;
        Growth = Frequency(spectrum.GrowthBound(Math.Abs(_top.Coefficient) * Math.Pow(time, -_top.Order), Math.Pow(8, _top.Order)));
        MayGrow = spectrum.MayGrow || _top.Order > 2;
        foreach (var op in system.Operators)
        {
            double share = op.Mass.ShareOf(system.Operators[0].Mass);
            foreach (var term in op.Terms.Where(term => term.Order < _top.Order && share * term.Coefficient / _top.Coefficient < 0))
            {
                Growth = Math.Max(Growth, Math.Pow(-share * term.Coefficient / _top.Coefficient, 1 / (_top.Order - term.Order)));
                MayGrow = true;
            }
        }
    }

    /// <summary>For how long an error in the velocity goes on moving u; 0 for orders that have no inertia.</summary>
    public double Recall { get; }

    /// <summary>Infinite if there are varying terms, whose rates may rise later.</summary>
    public double Fastest => _varies ? double.PositiveInfinity : FastestNow;

    public double FastestNow => Frequency(_spectrum.FastRate);

    /// <summary>A bound on the frequency of the modes that grow without oscillating.</summary>
    public double Growth { get; }

    public bool MayGrow { get; }

    /// <summary>The least -Re s / |s| among modes of this frequency: 0 for waves, and 1 where nothing oscillates.</summary>
    public double Damping(double frequency)
    {
        double low = Math.PI / 2, high = Math.PI;
        if (Overshoot(frequency, low) >= 0)
            return 0;
        if (_top.Order * high <= Math.PI - _spectrum.Angle)
            return 1;
        for (int i = 0; i < 12; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = Overshoot(frequency, middle) >= 0 ? (low, middle) : (middle, high);
        }

        return -Math.Cos(low);
    }

    private double Frequency(double rate) => Math.Min(Math.Pow(rate / Math.Abs(_top.Coefficient), 1 / _top.Order), 1e200);

    /// <summary>Positive once the symbol at this argument of s has turned as far as minus a rate.</summary>
    private double Overshoot(double frequency, double argument)
    {
        double sum = 0;
        foreach (var (order, coefficient) in _terms)
        {
            double turn = Math.Min((order * argument) + _spectrum.Angle - Math.PI, Math.PI / 2);
            sum += coefficient / _top.Coefficient * Math.Pow(frequency, order - _top.Order) * Math.Sin(turn);
        }

        return sum;
    }
}
