using FracBem.LinearAlgebra;

namespace FracBem.Time.Operators;

/// <summary>
/// The memory kernels <c>t^-nu / Gamma(1 - nu) = sin(pi nu) / pi * integral of r^nu exp(-r t) d(log r)</c> by the trapezoid rule in log r.
/// Mode 0 has rate 0 and the rest rise geometrically. The rates serve every order; only the weights differ.
/// </summary>
internal sealed class ExponentialSum
{
    private readonly int _size;
    private readonly double _step;
    private readonly double _slowest;
    private readonly double _reach;
    private readonly List<double> _rates = [0];

    public ExponentialSum(int size, double endTime, double accuracy)
    {
        _size = size;

        // The integrand is analytic in a strip of half-width pi / 2. What the two lumped tails miss is of second order or higher.
        _step = Math.PI * Math.PI / (3 - Math.Log(accuracy));
        _slowest = Math.Sqrt(accuracy) / endTime;
        _reach = size * size * Math.Pow(accuracy, -0.4);
    }

    /// <summary>How many modes a window of this length needs, or the window after it.</summary>
    public int CountFor(double length)
    {
        int count = 3 + (int)(Math.Log(_reach / (length * _slowest)) / _step);
        while (_rates.Count < count)
            _rates.Add(_slowest * Math.Exp((_rates.Count - 1) * _step));
        return count;
    }

    /// <summary>Adds a multiple of one kernel's weights, for an order strictly between 0 and 1.</summary>
    public void AddWeights(double order, double factor, Span<double> weights)
    {
        double first = factor * Math.Sin(Math.PI * Math.Min(order, 1 - order)) / Math.PI * _step * Math.Pow(_slowest, order);
        double ratio = Math.Exp(order * _step), weight = first;
        for (int l = 1; l < weights.Length; l++, weight *= ratio)
            weights[l] += weight;

        // Slower modes are linear in their rate, so they fall on modes 0 and 1; faster ones go as the inverse square of theirs.
        double linear = first / ExpMinusOne((order + 1) * _step);
        weights[0] += (first / ExpMinusOne(order * _step)) - linear;
        weights[1] += linear;
        weights[^1] += weight / ratio / ExpMinusOne((2 - order) * _step);
    }

    /// <summary>Column l receives the mean of <c>exp(-rate_l (end - t)) P_j</c> over a window, for each j.</summary>
    public void Moments(double length, int firstMode, Matrix moments)
    {
        for (int l = 0; l < moments.Columns; l++)
            ScaledBessel(_rates[firstMode + l] * length / 2, moments.Column(l));
    }

    public double Decay(int mode, double length) => _rates[mode] * length > 80 ? 0 : Math.Exp(-_rates[mode] * length);

    private static double ExpMinusOne(double x) => 2 * Math.Sinh(x / 2) * Math.Exp(x / 2);

    /// <summary><c>exp(-x) i_j(x)</c>, the scaled modified spherical Bessel functions.</summary>
    private void ScaledBessel(double x, Span<double> values)
    {
        values[0] = x > 20 ? 0.5 / x : x > 0.3 ? (1 - Math.Exp(-2 * x)) / (2 * x) : x > 0 ? -ExpMinusOne(-2 * x) / (2 * x) : 1;
        if (x > 20 && 3 * x > _size * _size)
        {
            // Upward recurrence magnifies rounding by exp(j^2 / x).
            double inverse = 1 / x, previous = values[0];
            for (int j = 1; j < _size; j++)
                (previous, values[j]) = (values[j - 1], previous - (((2 * j) - 1) * inverse * values[j - 1]));
            return;
        }

        // Miller's downward recurrence for i_j / unit^j, which cannot overflow however small x is.
        double unit = Math.Min(x, 1), gain = 1 / Math.Max(x, 1), above = 0, current = 1e-100;
        for (int j = 5 + (int)Math.Sqrt((_size * _size) + (40 * x)); j > 0; j--)
        {
            if (j < _size)
                values[j] = current;
            (above, current) = (current, (((2 * j) + 1) * gain * current) + (unit * unit * above));
        }

        double scale = values[0] / current, power = 1;
        for (int j = 1; j < _size; j++)
        {
            power = power < 1e-30 ? 0 : power * unit;
            values[j] = values[j] * scale * power;
        }
    }
}
