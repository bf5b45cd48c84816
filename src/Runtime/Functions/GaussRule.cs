using System.Runtime.CompilerServices;

namespace FracBem.Functions;

/// <summary>A Gauss rule on [-1, 1] with rising nodes. Rules are cached and shared, so never write to the arrays.</summary>
internal sealed class GaussRule
{
    /// <summary>A sweep over an order asks for new rules without end.</summary>
    private const int CacheLimit = 4096;

    private static readonly GaussRule?[] LegendreRules = new GaussRule?[257];
    private static readonly Dictionary<Key, GaussRule> JacobiRules = [];

    private GaussRule(int n, double a, double b)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(n);
        if (!(a > -1 && b > -1 && a + b < 160))
            throw new ArgumentOutOfRangeException(nameof(a), $"There is no Gauss rule for the exponents {a} and {b}.");
        Nodes = new double[n];
        Weights = new double[n];
        double total = Math.Pow(2, a + b + 1) * GammaFunction.Value(a + 1)
            * (GammaFunction.Value(b + 1) / GammaFunction.Value(a + 1 + (b + 1)));

        // Each half is found as distances from its own end, which keeps the small outer weights accurate.
        JacobiRoots right = new(n, a, b), left = a == b ? right : new(n, b, a);
        int rightCount = a == b ? (n + 1) / 2 : right.CountWithin(1);
        for (int k = 0; k < rightCount; k++)
        {
            var (distance, share) = right.Find(k);
            (Nodes[n - 1 - k], Weights[n - 1 - k]) = (a == b && (2 * k) + 1 == n ? 0 : 1 - distance, share);
        }

        for (int k = 0; k < n - rightCount; k++)
        {
            if (a == b)
            {
                (Nodes[k], Weights[k]) = (-Nodes[n - 1 - k], Weights[n - 1 - k]);
                continue;
            }

            var (distance, share) = left.Find(k);
            (Nodes[k], Weights[k]) = (distance - 1, share);
        }

        // The norms gather a rounding error that all the weights share.
        double sum = 0;
        foreach (double weight in Weights)
            sum += weight;
        foreach (ref double weight in Weights.AsSpan())
            weight *= total / sum;
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    public static GaussRule Legendre(int n) =>
        (uint)n < LegendreRules.Length ? LegendreRules[n] ??= new GaussRule(n, 0, 0) : Jacobi(n, 0, 0);

    /// <summary>The rule for the weight (1 - x)^a (1 + x)^b, with both exponents above -1.</summary>
    public static GaussRule Jacobi(int n, double a, double b)
    {
        var key = new Key(n, a, b);
        lock (JacobiRules)
        {
            if (JacobiRules.TryGetValue(key, out var known))
                return known;
        }

        var rule = new GaussRule(n, a, b);
        lock (JacobiRules)
        {
            if (JacobiRules.Count >= CacheLimit)
                JacobiRules.Clear();
            return JacobiRules[key] = rule;
        }
    }

    private sealed record Key(int Count, double A, double B);

    /// <summary>
    /// The roots of a Jacobi polynomial in t = 1 - x. With r(k) = P_k(x) / P_k(1), the recurrence is taken in differences:
    /// r(k+1) - r(k) = carry(k) (r(k) - r(k-1)) - gain(k) t r(k).
    /// </summary>
    private sealed class JacobiRoots
    {
        private readonly double[] _gain, _carry, _inverseNorms;
        private readonly double _phase, _frequency;

        public JacobiRoots(int n, double a, double b)
        {
            (_gain, _carry, _inverseNorms) = (new double[n], new double[n], new double[n]);
            (_phase, _frequency) = ((a / 2) + 0.75, n + ((a + b + 1) / 2));
            double s = a + 1 + (b + 1);
            (_gain[0], _inverseNorms[0]) = (s / (2 * (a + 1)), 1);
            for (int k = 1; k < n; k++)
            {
                double common = ((2 * k) + s) / ((k - 1 + s) * (k + 1 + a));
                _gain[k] = common * ((2 * k) - 1 + s) / 2;
                _carry[k] = common * k * (k + b) / ((2 * k) - 2 + s);
                _inverseNorms[k] = _inverseNorms[k - 1] * _gain[k] / (_gain[k - 1] * _carry[k]);
            }
        }

        public int CountWithin(double t) => Evaluate(t).RootsPassed;

        /// <summary>The root of this index and its share of the total weight, by Newton's method inside a Sturm bracket.</summary>
        public (double Distance, double Share) Find(int index)
        {
            double low = 0, high = 2, t = 1 - Math.Cos((index + _phase) * Math.PI / _frequency);
            for (int iteration = 0; iteration < 200; iteration++)
            {
                var (step, passed, _) = Evaluate(t);
                (low, high) = passed > index ? (low, t) : (t, high);
                bool headsForRoot = (passed == index && step >= 0) || (passed == index + 1 && step <= 0);
                if (headsForRoot && Math.Abs(step) <= 1e-10 * t)
                    return (t + step, 1 / Evaluate(t + step).Squares);
                t = headsForRoot && t + step > low && t + step < high ? t + step : (low + high) / 2;
            }

            return (t, 1 / Evaluate(t).Squares);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (double NewtonStep, int RootsPassed, double Squares) Evaluate(double t)
        {
            double value = 1, change = 0, slope = 0, slopeChange = 0, squares = 0;
            int signChanges = 0;
            for (int k = 0; k < _gain.Length; k++)
            {
                squares += _inverseNorms[k] * value * value;
                slopeChange = (_carry[k] * slopeChange) - (_gain[k] * (value + (t * slope)));
                change = (_carry[k] * change) - (_gain[k] * t * value);
                signChanges += value < 0 != value + change < 0 ? 1 : 0;
                value += change;
                slope += slopeChange;
            }

            return (-value / slope, signChanges, squares);
        }
    }
}
