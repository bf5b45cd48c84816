using System.Numerics;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Geometry.Curves;

/// <summary>
/// A stretch of a model's curve with no corner inside, in a frame's coordinates. The formulas are never asked about the very
/// ends, where they may take the wrong side of a kink or be 0/0. An end of infinite speed, as of a square root, is slowed down.
/// </summary>
internal sealed class FormulaTrace : Trace
{
    private const int CapPoints = 5;

    private readonly CurveKernel _kernel;
    private readonly Frame _frame;
    private readonly double _from, _to, _nudge;
    private readonly Tip _head = new(1, 0), _tail = new(1, 0);

    public FormulaTrace(CurveKernel kernel, Frame frame, double from, double to)
    {
        (_kernel, _frame, _from, _to) = (kernel, frame, from, to);
        _nudge = 4 * Planar.Epsilon * Math.Max(Math.Abs(from), Math.Abs(to)) / Math.Abs(to - from);
        (_head, _tail) = (Examine(false), Examine(true));
        (_head, _tail) = (WithCap(_head, s => Raw(s).Position), WithCap(_tail, s => Raw(1 - s).Position));

        // Rounding the parameter moves the point too, and far more beside an end of infinite speed.
        double slowed = Math.Max(_head.Power, _tail.Power) > 1 ? 1e3 : 1;
        double drift = slowed * _nudge * Planar.Length(Raw(0.5).Tangent) / 4;
        Noise = frame.Rounding + (double.IsFinite(drift) ? drift : 0);
    }

    public override IReadOnlyList<double> Samples => Sampled;

    public List<double> Sampled { get; } = [];

    public override double Noise { get; }

    public override Complex Position(double s) => At(s).Position;

    public override Complex Tangent(double s) => At(Math.Clamp(s, _head.Stall, 1 - _tail.Stall)).Tangent;

    /// <summary>The value of the model's own parameter.</summary>
    public double Parameter(double s) => _from + (Warp(s).Before * (_to - _from));

    private static Tip WithCap(Tip tip, Func<double, Complex> position)
    {
        if (tip.CapWidth == 0)
            return tip;
        var differences = new Complex[CapPoints];
        for (int i = 0; i < CapPoints; i++)
            differences[i] = position((i + 1) * tip.CapWidth);
        for (int order = 1; order < CapPoints; order++)
        {
            for (int i = CapPoints - 1; i >= order; i--)
                differences[i] = (differences[i] - differences[i - 1]) / order;
        }

        return tip with { Cap = differences };
    }

    // Newton's form of the polynomial through the first few points that the formulas give reliably.
    private static (Complex Position, Complex Tangent) Extrapolate(Tip tip, double s)
    {
        Complex value = 0, slope = 0;
        for (int i = CapPoints - 1; i >= 0; i--)
        {
            double factor = (s / tip.CapWidth) - (i + 1);
            (value, slope) = (tip.Cap[i] + (factor * value), value + (factor * slope));
        }

        return (value, slope / tip.CapWidth);
    }

    private (Complex Position, Complex Tangent) At(double s)
    {
        if (s < _head.CapWidth)
            return Extrapolate(_head, s);
        if (1 - s >= _tail.CapWidth)
            return Raw(s);
        var (position, tangent) = Extrapolate(_tail, 1 - s);
        return (position, -tangent);
    }

    private (Complex Position, Complex Tangent) Raw(double s)
    {
        var (before, after, rate) = Warp(s);
        var (position, tangent) = Formula(Math.Min(before, after), before > after);
        return (position, rate * tangent);
    }

    private (double Before, double After, double Rate) Warp(double s)
    {
        if (_head.Power == 1 && _tail.Power == 1)
            return (s, 1 - s, 1);
        double rising = Math.Pow(s, _head.Power - 1), falling = Math.Pow(1 - s, _tail.Power - 1), sum = (s * rising) + ((1 - s) * falling);
        return (s * rising / sum, (1 - s) * falling / sum, rising * falling * ((_head.Power * (1 - s)) + (_tail.Power * s)) / (sum * sum));
    }

    private (Complex Position, Complex Tangent) Formula(double fraction, bool fromTail)
    {
        double step = Math.Max(fraction, _nudge) * (_to - _from);
        var (position, tangent) = _kernel(fromTail ? _to - step : _from + step);
        return (_frame.ToFrame(position), _frame.VectorToFrame(new Complex(tangent.X, tangent.Y) * (_to - _from)));
    }

    // Near an end the distance from it goes as a power of the parameter, which two speeds reveal.
    private Tip Examine(bool tail)
    {
        double Speed(double fraction) => Planar.Length(Formula(fraction, tail).Tangent);
        double exponent = 1 + (Math.Log10(Speed(1e-5) / Speed(1e-7)) / 2);
        if (exponent is > 0.1 and < 0.9)
        {
            double power = Math.Abs((1 / exponent) - Math.Round(1 / exponent)) < 0.05 ? Math.Round(1 / exponent) : 1 / exponent;
            return new Tip(power, Math.Pow(power == 2 ? 1e-6 : 1e-10, 1 / power));
        }

        if (exponent > 1.1)
            return new Tip(1, 0) { Stall = 1e-7 };
        bool reliable = Complex.IsFinite(Formula(0, tail).Position) && double.IsNormal(Speed(0)) && double.IsNormal(Speed(1e-10));
        return new Tip(1, reliable ? 0 : 1e-3) { Stall = Math.Clamp(16 * _nudge, 1e-13, 1e-3) };
    }

    /// <summary>How to treat an end.</summary>
    /// <param name="Power">The power of s that the model's parameter follows there.</param>
    /// <param name="CapWidth">How much of the trace is extrapolated.</param>
    private sealed record Tip(double Power, double CapWidth)
    {
        public Complex[] Cap { get; init; } = [];

        /// <summary>The tangent is read no nearer than this, where the speed may vanish or a kink's other side begin.</summary>
        public double Stall { get; init; }
    }
}
