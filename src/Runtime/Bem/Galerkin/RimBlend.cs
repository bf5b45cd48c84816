using FracBem.Adaptivity;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Modeling;
using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Bem.Galerkin;

/// <summary>The boundary data of some states as combinations of the data at a few times, so that other elements can sample it.</summary>
/// <param name="Times">The times.</param>
/// <param name="Weights">A row for each time, a column for each state.</param>
internal sealed record RimBlend(double[] Times, Matrix Weights)
{
    /// <summary>Windows crowd where the data changes, so this many of them show nearly all its shapes.</summary>
    private const int MostWindowsTried = 300;

    /// <summary>A shape that no time shows at this share of the size wanted would only bring in rounding.</summary>
    private const double WeakestShape = 1e-4;

    private static readonly double[] WindowFractions = [0.2, 0.5, 0.9];

    /// <summary>For the states at some instants, followed by other states.</summary>
    public static RimBlend Of(GalerkinSpace space, TimeSolution time, double[] instants, Matrix others)
    {
        double[] ends = [0, .. time.WindowEnds];
        double[] tried =
        [
            .. ends.Zip(ends.Skip(1)).ToList().Spread(space.Data.IsSteady ? 2 : MostWindowsTried)
                .SelectMany(window => WindowFractions.Select(f => window.First + (f * (window.Second - window.First)))),
        ];
        int unknowns = space.Functions.Unknowns, rank = space.Data.Rim.Rank;
        var signals = new Matrix(space.StateSize - unknowns, tried.Length);
        for (int j = 0; j < tried.Length && rank > 0; j++)
            space.Data.Signals(tried[j], signals.Column(j));
        var wanted = others.RowRange(unknowns, rank);
        var (shapes, chosen) = Pivots(signals.RowRange(0, rank).Clone(), wanted);

        var weights = new Matrix(instants.Length + chosen.Length, instants.Length + others.Columns);
        Matrix.Identity(instants.Length).CopyTo(weights.Block(0, 0, instants.Length, instants.Length));
        if (chosen.Length > 0)
        {
            var blend = Rows.Of(wanted, shapes);
            Lu.Factor(Rows.Of(Rows.Of(signals, shapes).Transposed(), chosen).Transposed()).Solve(blend);
            blend.CopyTo(weights.Block(instants.Length, instants.Length, chosen.Length, others.Columns));
        }

        return new RimBlend([.. instants.Select(t => t * Timeline.JustBefore), .. chosen.Select(j => tried[j])], weights);
    }

    /// <summary>The data at a solver's nodes; a column for each state.</summary>
    public Matrix Sample(Problem problem, LaplaceSolver laplace)
    {
        var data = new Matrix(laplace.Mesh.Count, Times.Length);
        for (int j = 0; j < Times.Length; j++)
            ProblemData.SampleRim(problem, laplace, Times[j], data.Column(j));
        return Dense.Product(data, Weights);
    }

    /// <summary>Gaussian elimination picks a time for each shape.</summary>
    private static (int[] Shapes, int[] Times) Pivots(Matrix amplitudes, Matrix wanted)
    {
        List<int> shapes = [], times = [];
        for (int k = 0; k < amplitudes.Rows; k++)
        {
            int best = Enumerable.Range(0, amplitudes.Columns).MaxBy(j => Math.Abs(amplitudes[k, j]));
            if (!(Math.Abs(amplitudes[k, best]) > WeakestShape * Blocks.MaxAbs(wanted.RowRange(k, 1))))
                continue;
            double[] pivot = [.. amplitudes.Column(best)];
            for (int j = 0; j < amplitudes.Columns; j++)
                Vectors.AddScaled(-amplitudes[k, j] / pivot[k], pivot, amplitudes.Column(j));
            shapes.Add(k);
            times.Add(best);
        }

        return ([.. shapes], [.. times]);
    }
}
