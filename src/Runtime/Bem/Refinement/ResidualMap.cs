using System.Numerics;
using FracBem.Adaptivity;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bem.Galerkin;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Stepping;

namespace FracBem.Bem.Refinement;

/// <summary>A patch of the domain about one basis function wide, and the error that its residual is thought to cause.</summary>
/// <param name="Peak">Where in it the residual is largest.</param>
/// <param name="Spacing">The spacing of the basis there.</param>
/// <param name="Error">The effect on the observed values.</param>
internal readonly record struct Hotspot(Complex Peak, double Spacing, double Error);

/// <summary>Turns the residual of the equation at the quadrature points into a map of where the basis is lacking.</summary>
internal static class ResidualMap
{
    /// <summary>A missed detail oscillates, so its peaks are about this many times its mean size.</summary>
    private const double PeakOverMean = 2;

    /// <summary>The hotspots, worst first, and the <see cref="Carryover.MeanStates"/>.</summary>
    public static (List<Hotspot> Hotspots, Matrix MeanStates) Of(
        GalerkinSpace space, Equation equation, TimeSolution time, JudgedTimes judged, ObservedPoints observed)
    {
        var (times, reports) = (judged.Instants, judged.Reports);
        var (residual, diffusion, drift) = Residual(space, time, times);
        var quadrature = space.Quadrature;
        var points = Enumerable.Range(0, quadrature.Count);
        double[] spacings = [.. points.Select(i => CentrePlacer.SpacingAt(space.Functions.Basis, quadrature.Position(i)))];
        LocalScales[] scales = [.. points.Select(i => new LocalScales(Least(diffusion, i), Least(drift, i), Math.PI / spacings[i]))];
        var carryover = new Carryover(space, equation, time, judged, scales);
        var besideObserved = NearestPoints(quadrature, observed.Observer);
        double[] ages = Array.ConvertAll(times, t => t - judged.StartOfPresent(t));
        double[][] rates =
        [
            .. space.Equation.Groups.Select(g =>
                Array.ConvertAll(ages, age => g.Terms(equation).Sum(term => Math.Abs(term.Coefficient) * Math.Pow(age, -term.Order)))),
        ];
        Dictionary<(double Spacing, long X, long Y), Bin> bins = [];
        for (int i = 0; i < quadrature.Count; i++)
        {
            var z = quadrature.Position(i);
            double spacing = spacings[i], wavenumber = Math.PI / spacing, share = quadrature.Weights[i] / (spacing * spacing);
            var key = (spacing, (long)Math.Floor(z.Real / spacing), (long)Math.Floor(z.Imaginary / spacing));
            if (!bins.TryGetValue(key, out var bin))
                bins[key] = bin = new Bin(times.Length + reports.Length);
            for (int j = 0; j < times.Length; j++)
            {
                // The operator's symbol at the shortest wavelength present turns a residual into an error.
                double symbol = (2 * diffusion[i, j] * wavenumber * wavenumber) + (drift[i, j] * wavenumber);
                for (int g = 0; g < rates.Length; g++)
                    symbol += Math.Abs(space.Equation.Groups[g].Weight[i]) * rates[g][j];
                bin.Add(z, j, Math.Abs(residual[i, j]) / symbol, share);
            }

            // What has not spread may be far thinner than the patch, so beside an observed point it counts in full.
            bool isObserved = besideObserved.Contains(i);
            for (int j = 0; j < reports.Length; j++)
            {
                double error = PeakOverMean * carryover.Errors[i, j];
                bin.Add(z, times.Length + j, error, share);
                if (isObserved)
                    bin.RaiseTo(error);
            }
        }

        // A Galerkin residual is orthogonal to the basis, so its effect dies away quickly.
        List<Hotspot> spots = [];
        foreach (var ((spacing, _, _), bin) in bins)
            spots.Add(new Hotspot(bin.Peak, spacing, bin.Error * Math.Pow(spacing / (spacing + observed.Distance(bin.Peak)), 2)));
        spots.Sort((a, b) => b.Error.CompareTo(a.Error));
        return (spots, carryover.MeanStates);
    }

    private static double Least(Matrix values, int row)
    {
        double least = double.PositiveInfinity;
        for (int j = 0; j < values.Columns; j++)
            least = Math.Min(least, values[row, j]);
        return least;
    }

    private static HashSet<int> NearestPoints(DomainQuadrature quadrature, PointOperator places)
    {
        HashSet<int> nearest = [];
        var (xs, ys) = (quadrature.X, quadrature.Y);
        for (int p = 0; p < places.Count; p++)
        {
            double x = places.Table[p, PointOperator.X], y = places.Table[p, PointOperator.Y], least = double.MaxValue;
            int best = 0;
            for (int i = 0; i < xs.Length; i++)
            {
                double square = ((xs[i] - x) * (xs[i] - x)) + ((ys[i] - y) * (ys[i] - y));
                if (square < least)
                    (least, best) = (square, i);
            }

            nearest.Add(best);
        }

        return nearest;
    }

    private static (Matrix Residual, Matrix Diffusion, Matrix Drift) Residual(GalerkinSpace space, TimeSolution time, double[] times)
    {
        var (equation, quadrature) = (space.Equation, space.Quadrature);
        var states = time.States(times);
        var residual =
            space.Residual(states, [.. equation.Groups.Select((_, g) => time.Rates(g, times))], [.. Enumerable.Range(0, quadrature.Count)]);
        Matrix diffusion = new(quadrature.Count, times.Length), drift = new(quadrature.Count, times.Length);
        for (int j = 0; j < times.Length; j++)
            AddSizes(equation.Operator, diffusion.Column(j), drift.Column(j));
        if (space.Varying is not { } varying)
            return (residual, diffusion, drift);

        var terms = new Matrix(quadrature.Count, times.Length);
        var partials = varying.AtPoints(times, states, terms, time.Grain);
        var values = new PointOperator(quadrature.X, quadrature.Y);
        Span<double> local = stackalloc double[6];
        for (int j = 0; j < times.Length; j++)
        {
            Vectors.AddScaled(1, terms.Column(j), residual.Column(j));
            for (int i = 0; i < quadrature.Count; i++)
            {
                for (int k = 0; k < partials.Length; k++)
                    local[(int)varying.Reads[k]] = partials[k][i, j];
                values.SetFromModel(i, space.Frame, local);
            }

            AddSizes(values, diffusion.Column(j), drift.Column(j));
        }

        return (residual, diffusion, drift);
    }

    private static void AddSizes(PointOperator at, Span<double> diffusion, Span<double> drift)
    {
        var table = at.Table;
        for (int i = 0; i < at.Count; i++)
        {
            diffusion[i] += Math.Abs(table[i, PointOperator.Uxx] + table[i, PointOperator.Uyy]) / 2;
            drift[i] += Math.Abs(table[i, PointOperator.Ux]) + Math.Abs(table[i, PointOperator.Uy]);
        }
    }

    private sealed class Bin(int times)
    {
        private readonly double[] _sums = new double[times];
        private double _largest = -1, _floor;

        public Complex Peak { get; private set; }

        public double Error => Math.Max(_floor, _sums.Max());

        public void RaiseTo(double error) => _floor = double.IsFinite(error) ? Math.Max(_floor, error) : _floor;

        public void Add(Complex z, int time, double error, double share)
        {
            if (!double.IsFinite(error))
                return;
            _sums[time] += error * share;
            if (error > _largest)
                (_largest, Peak) = (error, z);
        }
    }
}
