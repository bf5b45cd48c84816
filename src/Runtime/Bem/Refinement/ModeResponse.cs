using System.Numerics;
using FracBem.Functions;
using FracBem.Time.Systems;

namespace FracBem.Bem.Refinement;

/// <summary>
/// Roughly how one mode of the error answers a force: a part that fades like a power, as fractional orders have, and one that fades
/// exponentially. A mode that rings answers with a complex number, whose size is the envelope, since its phase cannot be known.
/// </summary>
internal sealed class ModeResponse
{
    private const int NewtonSteps = 8;

    /// <summary>With its pole any nearer the negative axis, a mode has faded before it has swung once.</summary>
    private const double WidestRingingAngle = 0.9 * Math.PI;

    /// <summary>exp(-this) is below rounding.</summary>
    private const double Forgotten = 36;

    private readonly OrderTerm[] _terms;
    private readonly double _stiffness, _powerShare;
    private readonly Complex _pole;

    /// <param name="terms">The time operator, with positive coefficients.</param>
    /// <param name="symbol">That of the space operator for the mode: diffusion is its real part, and drift its imaginary part.</param>
    /// <param name="span">The longest lag that will be asked for.</param>
    public ModeResponse(OrderTerm[] terms, Complex symbol, double span)
    {
        (_terms, _stiffness) = (terms, symbol.Magnitude);
        double tail = terms.Sum(term => term.Coefficient * Math.Pow(span, -term.Order) * GammaFunction.Reciprocal(1 - term.Order));
        _powerShare = Math.Min(1, Math.Abs(tail) / Inertia(terms, span));

        // The term that first matches the stiffness governs the mode.
        double RateOf(OrderTerm term) => Math.Pow(_stiffness / term.Coefficient, 1 / term.Order);
        var governing = terms.MinBy(RateOf);
        double rate = RateOf(governing), angle = (Math.PI - symbol.Phase) / governing.Order;
        Rings = angle < WidestRingingAngle && rate * span > 1;
        _pole = Rings ? Pole(Complex.Conjugate(symbol), new Complex(Math.Log(rate), angle)) : -rate;
    }

    public bool Rings { get; }

    /// <summary>The time operator's symbol for a change that takes a given time.</summary>
    public static double Inertia(ReadOnlySpan<OrderTerm> terms, double time)
    {
        double sum = 0;
        foreach (var (order, coefficient) in terms)
            sum += coefficient * Math.Pow(time, -order);
        return sum;
    }

    /// <summary>How many times the exponential part turns by a radian, or falls by e, within a time.</summary>
    public double ChangesWithin(double time) => _pole.Magnitude * time;

    public bool HasForgotten(double lag) =>
        _powerShare == 0 && (Rings ? -_pole.Real * lag : _stiffness / Inertia(_terms, lag)) > Forgotten;

    /// <summary>The answer to a unit force that began a while ago.</summary>
    public Complex ToStep(double lag)
    {
        if (lag <= 0)
            return 0;
        double inertia = Inertia(_terms, lag), x = _stiffness / inertia;
        var exponential = Rings ? (1 - Complex.Exp(_pole * lag)) / _stiffness : x < 1e-8 ? 1 / inertia : (1 - Math.Exp(-x)) / _stiffness;
        return (_powerShare / (_stiffness + inertia)) + ((1 - _powerShare) * exponential);
    }

    /// <summary>The derivative of <see cref="ToStep"/>.</summary>
    public Complex ToImpulse(double lag)
    {
        double inertia = 0, slope = 0;
        foreach (var (order, coefficient) in _terms)
        {
            double part = coefficient * Math.Pow(lag, -order);
            (inertia, slope) = (inertia + part, slope + (order * part / lag));
        }

        double x = _stiffness / inertia, free = slope / inertia / inertia;
        var exponential = Rings ? -_pole * Complex.Exp(_pole * lag) / _stiffness : free * Math.Exp(-x);
        return (_powerShare * free / ((1 + x) * (1 + x))) + ((1 - _powerShare) * exponential);
    }

    // The mode goes like exp(s t), with s the root of the symbol in the upper half plane. Newton's method runs on log s.
    private Complex Pole(Complex symbol, Complex guess)
    {
        var logRate = guess;
        for (int step = 0; step < NewtonSteps && _terms.Length > 1; step++)
        {
            Complex value = symbol, slope = 0;
            foreach (var term in _terms)
            {
                var power = term.Coefficient * Complex.Exp(term.Order * logRate);
                (value, slope) = (value + power, slope + (term.Order * power));
            }

            logRate -= value / slope;
        }

        var pole = Complex.Exp((logRate - guess).Magnitude < Math.PI ? logRate : guess);
        return new Complex(Math.Min(pole.Real, 0), pole.Imaginary);
    }
}
