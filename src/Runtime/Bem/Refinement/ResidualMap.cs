using System.Numerics;
using FracBem.Adaptivity;
using FracBem.Bem.Analysis;
using FracBem.Bem.Elements;
using FracBem.Bem.Galerkin;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Bem.Refinement;

/// <summary>A patch of the domain about one basis function wide, and the error that its residual is thought to cause.</summary>
/// <param name="Peak">Where in it the residual is largest.</param>
/// <param name="Spacing">The spacing of the basis there.</param>
/// <param name="Error">The effect on the observed values.</param>
internal readonly record struct Hotspot(Complex Peak, double Spacing, double Error);

/// <summary>Turns the residual of the equation at the quadrature points into a map of where the basis is lacking.</summary>
internal static class ResidualMap
{
    /// <summary>The hotspots, worst first.</summary>
    public static List<Hotspot> Of(GalerkinSpace space, Equation equation, TimeSolution time, double[] times, ObservedPoints observed)
    {
        var (residual, diffusion, drift) = Residual(space, time, times);
        var quadrature = space.Quadrature;
        double[][] rates =
        [
            .. space.Equation.Groups.Select(g =>
                Array.ConvertAll(times, t => g.Terms(equation).Sum(term => Math.Abs(term.Coefficient) * Math.Pow(t, -term.Order)))),
        ];
        Dictionary<(double Spacing, long X, long Y), Bin> bins = [];
        for (int i = 0; i < quadrature.Count; i++)
        {
            var z = quadrature.Position(i);
            double spacing = CentrePlacer.SpacingAt(space.Functions.Basis, z), wavenumber = Math.PI / spacing;
            var key = (spacing, (long)Math.Floor(z.Real / spacing), (long)Math.Floor(z.Imaginary / spacing));
            if (!bins.TryGetValue(key, out var bin))
                bins[key] = bin = new Bin(times.Length);
            bin.Points.Add(i);
            for (int j = 0; j < times.Length; j++)
            {
                // The operator's symbol at the shortest wavelength present turns a residual into an error.
                double symbol = (2 * diffusion[i, j] * wavenumber * wavenumber) + (drift[i, j] * wavenumber);
                for (int g = 0; g < rates.Length; g++)
                    symbol += Math.Abs(space.Equation.Groups[g].Weight[i]) * rates[g][j];
                bin.Add(z, j, Math.Abs(residual[i, j]) / symbol, quadrature.Weights[i] / (spacing * spacing));
            }
        }

        // A Galerkin residual is orthogonal to the basis, so its effect dies away quickly.
        var defect = new Lazy<double[]>(() => space.InitialDefect(1e-9 * time.WindowEnds[0]));
        List<Hotspot> spots = [];
        foreach (var ((spacing, _, _), bin) in bins)
        {
            // While diffusion has not yet reached across a basis function, what the basis misses of the initial value is still missing.
            int i = bin.Points[0];
            double stiffness = 0.5 * diffusion[i, 0] * Math.Pow(Math.PI / spacing, 2);
            double left = ModeDecay.Of(TermsAt(space, equation, i), stiffness, Math.Min(observed.FirstTime, time.ReachedTime));
            foreach (int k in left > 1e-13 ? bin.Points : [])
                bin.Add(quadrature.Position(k), 0, 2 * left * defect.Value[k], quadrature.Weights[k] / (spacing * spacing));
            spots.Add(new Hotspot(bin.Peak, spacing, bin.Error * Math.Pow(spacing / (spacing + observed.Distance(bin.Peak)), 2)));
        }

        spots.Sort((a, b) => b.Error.CompareTo(a.Error));
        return spots;
    }

    private static OrderTerm[] TermsAt(GalerkinSpace space, Equation equation, int point) =>
    [
        .. space.Equation.Groups
            .SelectMany(g => g.Terms(equation).Select(term => term with { Coefficient = Math.Abs(term.Coefficient * g.Weight[point]) }))
            .OrderByDescending(term => term.Order),
    ];

    private static (Matrix Residual, Matrix Diffusion, Matrix Drift) Residual(GalerkinSpace space, TimeSolution time, double[] times)
    {
        var (functions, equation, quadrature) = (space.Functions, space.Equation, space.Quadrature);
        var states = time.States(times);
        var residual = functions.Combine(states).Apply(equation.Operator);
        Dense.Multiply(space.Data.Source.Shapes, states.RowRange(functions.Count, space.Data.Source.Rank), residual, beta: 1);
        var values = PointOperator.Of(Quantity.U, space.Frame, quadrature.X, quadrature.Y);
        for (int g = 0; g < equation.Groups.Count; g++)
        {
            var rates = time.Rates(g, times);
            var term = functions.Combine(rates).Apply(values);
            for (int j = 0; j < times.Length; j++)
            {
                for (int k = 0; k < equation.Initial.Length; k++)
                    Vectors.AddScaled(rates[rates.Rows - equation.Initial.Length + k, j], equation.Initial[k], term.Column(j));
                Vectors.Multiply(equation.Groups[g].Weight, term.Column(j), term.Column(j));
                Vectors.AddScaled(-1, term.Column(j), residual.Column(j));
            }
        }

        Matrix diffusion = new(quadrature.Count, times.Length), drift = new(quadrature.Count, times.Length);
        for (int j = 0; j < times.Length; j++)
            AddSizes(equation.Operator, diffusion.Column(j), drift.Column(j));
        if (space.Varying is not { } varying)
            return (residual, diffusion, drift);

        var terms = new Matrix(quadrature.Count, times.Length);
        var partials = varying.AtPoints(times, states, terms, time.Grain);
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
        private double _largest = -1;

        public List<int> Points { get; } = [];

        public Complex Peak { get; private set; }

        public double Error => _sums.Max();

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
