namespace FracBem.Functions;

/// <summary>
/// The Caputo derivative of fractional order as the integral of g'(s) (t - s)^exponent, where g is the derivative of order
/// ceil(order) - 1. Panels are split until g' is resolved and its integral matches the change in g, so that no steep rise can hide
/// between the nodes. A panel on which the kernel is constant needs only that change, which disposes of singularities and jumps.
/// </summary>
internal sealed class CaputoQuadrature(double order, double t, Func<int, double, double> derivative)
{
    private const int Points = 20;
    private const int MaxPanels = 400_000;
    private const double Rounding = 1e-15;

    /// <summary>For each node, its weight times the last two Legendre polynomials there.</summary>
    private static readonly (double Odd, double Even)[] TailWeights = FindTailWeights();

    private readonly int _whole = (int)Math.Ceiling(order);
    private readonly double _exponent = Math.Ceiling(order) - order - 1;
    private double _magnitude;
    private int _panels;

    /// <summary>NaN where the derivative does not exist or cannot be resolved.</summary>
    public double Evaluate(ReadOnlySpan<double> breaks)
    {
        double[] sorted = breaks.ToArray();
        Array.Sort(sorted);
        double integral = 0, jumps = 0, high = t, initial = InitialValue();

        // Errors are judged against the integral of |g'| times the kernel. This is a lower bound, clear of the noise of underflow.
        _magnitude = (Math.Abs(G(t) - initial) + 1e-250) * Math.Pow(t, _exponent);
        for (int i = sorted.Length - 1; i >= 0; i--)
        {
            // The formula may switch a few roundings away from the stated time. At a break itself, the limit from the left is taken.
            double time = sorted[i], before = time * (1 - (2 * Rounding)), after = time * (1 + (2 * Rounding));
            if (!(time > 0 && before < high))
                continue;
            if (after >= t)
                return new CaputoQuadrature(order, Math.BitDecrement(before), derivative).Evaluate(sorted.AsSpan(0, i));
            if (after < high)
                integral += Integrate(after, high, G(after), G(high), startsSegment: true);
            for (int k = 0; k < _whole; k++)
                jumps += Jump(k, before, Math.Min(after, high)) * Math.Pow(t - time, k - order) * GammaFunction.Reciprocal(k + 1 - order);
            high = before;
        }

        integral += Integrate(0, high, initial, G(high), startsSegment: true);
        return (integral * GammaFunction.Reciprocal(_exponent + 1)) + jumps;
    }

    private static (double, double)[] FindTailWeights()
    {
        var rule = GaussRule.Legendre(Points);
        var weights = new (double, double)[Points];
        for (int i = 0; i < Points; i++)
        {
            double previous = 1, current = rule.Nodes[i];
            for (int k = 2; k < Points; k++)
                (previous, current) = (current, ((((2 * k) - 1) * rule.Nodes[i] * current) - ((k - 1) * previous)) / k);
            weights[i] = (Points * rule.Weights[i] * current, Points * rule.Weights[i] * previous);
        }

        return weights;
    }

    private double G(double s) => derivative(_whole - 1, s);

    /// <summary>A formula such as t log t has a limit at 0 but no value.</summary>
    private double InitialValue()
    {
        double value = G(0);
        for (double s = 1e-280; double.IsNaN(value) && s < 1e-15; s = Math.Sqrt(s))
            value = G(s * Math.Min(1, t));
        return value;
    }

    private double Jump(int k, double before, double after)
    {
        double left = derivative(k, before), jump = derivative(k, after) - left;
        if (k == _whole - 1)
            return jump;
        double slope = Math.Abs(derivative(k + 1, before)) + Math.Abs(derivative(k + 1, after));
        return Math.Abs(jump) <= (4 * (after - before) * slope) + (4 * Rounding * Math.Abs(left)) ? 0 : jump;
    }

    private double Integrate(double low, double high, double gLow, double gHigh, bool startsSegment)
    {
        double width = high - low, gap = t - high, change = gHigh - gLow;
        if (!double.IsFinite(change) || ++_panels > MaxPanels)
            return double.NaN;
        double kernel = gap > 0 ? Math.Pow(gap + (width / 2), _exponent) : Math.Pow(width, _exponent) / (_exponent + 1);
        if (width <= (Rounding * high) + 1e-300)
            return change * kernel;

        if (gap == 0 || 3.01 * gap >= width)
        {
            var (mass, variation, tail, value) = Sample(low, high);
            if (double.IsNaN(mass))
                return double.NaN;

            // The tolerance eases as panels mount up, so that a formula with noisy values still comes to an end.
            double scale = (_magnitude / kernel) + variation, tolerance = 1e-14 * (1 + (_panels / 30.0)) * scale;
            double noise = Rounding * (Math.Abs(gLow) + Math.Abs(gHigh) + (variation * high / width));
            double mismatch = Math.Abs(mass - change);
            bool isResolved = tail <= (1e-8 * scale) + (Points * Rounding * variation * high / width);
            if (double.IsFinite(mass) && isResolved && mismatch <= tolerance + (tail <= 1e-13 * variation ? 1e3 * noise : noise))
            {
                _magnitude += variation * kernel;
                return gap > 0 ? value : SingularPanel(low);
            }

            if (gap > 0 && double.IsFinite(mass) && (Math.Abs(change) + variation) * width <= tolerance * gap)
                return (mismatch <= noise ? mass : change) * kernel;
        }

        double middle = low + (width * (startsSegment ? 0.25 : 0.5)), gMiddle = G(middle);
        double recent = Integrate(middle, high, gMiddle, gHigh, startsSegment: false);
        return double.IsNaN(recent) ? recent : recent + Integrate(low, middle, gLow, gMiddle, startsSegment);
    }

    /// <summary>The integrals of g' and |g'|, the part of g' in its last Legendre terms, and the integral with the kernel.</summary>
    private (double Mass, double Variation, double Tail, double Value) Sample(double low, double high)
    {
        var rule = GaussRule.Legendre(Points);
        double half = (high - low) / 2, mass = 0, variation = 0, odd = 0, even = 0, value = 0;
        for (int i = 0; i < Points; i++)
        {
            double slope = half * derivative(_whole, low + (half * (1 + rule.Nodes[i]))), part = rule.Weights[i] * slope;
            mass += part;
            variation += Math.Abs(part);
            odd += TailWeights[i].Odd * slope;
            even += TailWeights[i].Even * slope;
            value += high < t ? part * Math.Pow(t - high + (half * (1 - rule.Nodes[i])), _exponent) : 0;
        }

        return (mass, variation, Math.Abs(odd) + Math.Abs(even), value);
    }

    private double SingularPanel(double low)
    {
        var rule = GaussRule.Jacobi(Points, _exponent, 0);
        double half = (t - low) / 2, sum = 0;
        for (int i = 0; i < Points; i++)
            sum += rule.Weights[i] * derivative(_whole, low + (half * (1 + rule.Nodes[i])));
        return sum * Math.Pow(half, _exponent + 1);
    }
}
