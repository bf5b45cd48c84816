using System.Numerics;

namespace FracBem.EndToEnd.Tests.Support;

/// <summary>One layer of a <see cref="Slab"/>, in which <c>Storage D[Order](u) = Conductivity u_xx - Speed u_x</c>.</summary>
internal sealed record Layer(double Thickness, double Conductivity, double Order, double Storage = 1, double Speed = 0);

/// <summary>
/// Layers that start at 0, with u raised to 1 at x = 0 and held at 0 at the far side. The flux <c>Conductivity u_x - Speed u</c> is
/// continuous. Each layer is solved in the Laplace domain, and the whole is inverted on Talbot's contour.
/// </summary>
internal sealed class Slab(params Layer[] layers)
{
    public double At(double x, double t) => Invert(s => Transform(x, s), t);

    public static double Invert(Func<Complex, Complex> transform, double t)
    {
        const int Nodes = 24;
        double radius = 0.4 * Nodes / t, sum = (transform(radius) * Math.Exp(radius * t)).Real / 2;
        for (int k = 1; k < Nodes; k++)
        {
            double angle = Math.PI * k / Nodes, cotangent = 1 / Math.Tan(angle);
            var s = radius * angle * new Complex(cotangent, 1);
            sum += (Complex.Exp(s * t) * transform(s) * new Complex(1, angle + (((angle * cotangent) - 1) * cotangent))).Real;
        }

        return radius / Nodes * sum;
    }

    // From the far side inward, each layer is told the ratio of the flux to u at its end. Only decaying exponentials appear.
    private Complex Transform(double x, Complex s)
    {
        Complex value = 1 / s;
        Complex? ratio = null;
        double end = layers.Sum(layer => layer.Thickness);
        foreach (var (thickness, k, order, storage, speed) in layers.Reverse())
        {
            var root = Complex.Sqrt((speed * speed) + (4 * k * storage * Complex.Pow(s, order)));
            Complex falling = (speed - root) / (2 * k), rising = (speed + root) / (2 * k);
            var echo = ratio is { } known ? -((k * falling) - speed - known) / ((k * rising) - speed - known) : -1;
            Complex Back(double at) => echo * Complex.Exp((falling * thickness) + (rising * (at - thickness)));
            Complex Shape(double at) => Complex.Exp(falling * at) + Back(at);
            end -= thickness;
            value *= Shape(Math.Clamp(x - end, 0, thickness)) / Shape(0);
            ratio = (k * (falling + (rising * Back(0))) / Shape(0)) - speed;
        }

        return value;
    }
}
