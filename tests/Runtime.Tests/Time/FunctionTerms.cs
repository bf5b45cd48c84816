using FracBem.LinearAlgebra;
using FracBem.Time.Systems;

namespace FracBem.Tests.Time;

/// <summary>Varying terms given as a function of the state and the time, with a Jacobian by differences.</summary>
internal sealed class FunctionTerms(Func<double[], double, double[]> terms, int unknowns) : IVaryingOperator
{
    public bool IsLinear { get; init; }

    /// <summary>Evaluations and Jacobian products so far.</summary>
    public int Calls { get; private set; }

    public ILinearisation Evaluate(ReadOnlySpan<double> times, Matrix states, Matrix values, Softening softening)
    {
        Calls++;
        var jacobians = new Matrix[times.Length];
        for (int q = 0; q < times.Length; q++)
        {
            double[] state = states.Column(q).ToArray();
            terms(state, times[q]).CopyTo(values.Column(q));
            jacobians[q] = Jacobian(state, times[q]);
        }

        return new Linearisation(this, jacobians);
    }

    private Matrix Jacobian(double[] state, double t)
    {
        var jacobian = new Matrix(unknowns, unknowns);
        double step = IsLinear ? 1 : 1e-6 * Math.Max(Vectors.MaxAbs(state.AsSpan(0, unknowns)), 1e-3);
        for (int j = 0; j < unknowns; j++)
        {
            foreach (int side in new[] { -1, 1 })
            {
                double[] moved = [.. state];
                moved[j] += side * step;
                Vectors.AddScaled(side / (2 * step), terms(moved, t), jacobian.Column(j));
            }
        }

        return jacobian;
    }

    private sealed class Linearisation(FunctionTerms owner, Matrix[] jacobians) : ILinearisation
    {
        public void Apply(Matrix changes, Matrix results)
        {
            owner.Calls++;
            for (int q = 0; q < jacobians.Length; q++)
                Dense.Multiply(jacobians[q], changes.ColumnRange(q, 1), results.ColumnRange(q, 1));
        }

        public SpaceMatrix Mean(ReadOnlySpan<double> weights)
        {
            var mean = new Matrix(jacobians[0].Rows, jacobians[0].Rows);
            for (int q = 0; q < weights.Length; q++)
                Blocks.AddScaled(weights[q], jacobians[q], mean);
            return mean;
        }
    }
}
