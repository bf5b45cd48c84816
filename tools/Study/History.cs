using FracBem.Functions;

namespace FracBem.Study;

/// <summary>A function of time with its Caputo derivatives in closed form.</summary>
/// <param name="Derivative">Takes the order, 0 for the function itself, and the time.</param>
/// <param name="Start">The value and the slope at t = 0.</param>
/// <param name="IsSingular">Whether it starts like a fractional power.</param>
internal sealed record History(Func<double, double, double> Derivative, (double Value, double Slope) Start, bool IsSingular)
{
    public static History Power(double power) =>
        new((order, t) => order == 0 ? 0.3 + Math.Pow(t, power) : Special.CaputoPower(order, power, t), (0.3, 0), true);

    public static History Relaxation(double a, double rate) => new(
        (order, t) =>
            order == 0 ? Special.MittagLeffler(a, 1, -rate * Math.Pow(t, a)) : Special.CaputoMittagLeffler(order, 0, a, 1, -rate, t),
        (1, 0),
        a != Math.Round(a));

    public static History Wave(double frequency, double phase) => new(
        (order, t) => order == 0 ? Math.Sin((frequency * t) + phase) : Special.CaputoSin(order, frequency, phase, t),
        (Math.Sin(phase), frequency * Math.Cos(phase)),
        false);

    public static History Exponential(double rate) =>
        new((order, t) => order == 0 ? Math.Exp(rate * t) : Special.CaputoExp(order, rate, t), (1, rate), false);

    /// <summary>Any history that has derivatives up to an order.</summary>
    public static History Draw(Random random, double order) => random.Next(4) switch
    {
        0 => Power(order + random.Between(0, 0.8)),
        1 => Relaxation(order, random.Between(1, 8)),
        2 => Wave(random.Between(1, 10), random.Between(0, 6)),
        _ => Exponential(random.Between(-3, 1.5)),
    };
}
