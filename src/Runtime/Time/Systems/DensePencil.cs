using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Time.Systems;

/// <summary>A pencil in a basis where the stiffness is roughly a multiple of the identity, solved by one Hessenberg reduction.</summary>
internal sealed class DensePencil(Matrix mass, Matrix stiffness) : Pencil
{
    private readonly Lazy<double> _fastRate = new(() => Blocks.MaxAbs(stiffness) / LeastPivot(mass));

    public override double SlowRate { get; } = Blocks.MaxAbs(stiffness) is not 0 and var stiff ? stiff / Blocks.MaxAbs(mass) : 0;

    public override double FastRate => _fastRate.Value;

    public override double Angle
    {
        get
        {
            var scales = new double[mass.Rows];
            for (int i = 0; i < scales.Length; i++)
                scales[i] = 1 / (Math.Abs(stiffness[i, i]) + (NegligibleRate * SlowRate * Math.Abs(mass[i, i])) + 1e-300);
            double skew = 0;
            for (int j = 0; j < scales.Length; j++)
            {
                double sum = 0;
                for (int i = 0; i < scales.Length; i++)
                    sum += (stiffness[i, j] - stiffness[j, i]) * (stiffness[i, j] - stiffness[j, i]) * scales[i];
                skew = Math.Max(skew, sum * scales[j] / 4);
            }

            return Math.Atan(Math.Sqrt(skew));
        }
    }

    public override bool IsPositive(double shift)
    {
        var sum = stiffness.Clone();
        Blocks.AddScaled(shift, mass, sum);
        return PivotedCholesky.Factor(Doubled(sum), 0).Rank == sum.Rows;
    }

    public override PencilSolver Factor(double leastRate)
    {
        // A growing mode may have minus the shift for its rate, so the shift is not a round multiple and can move.
        const double Uneven = 1.3719;
        double shift = Uneven * Math.Max(SlowRate, leastRate);
        var solver = new SylvesterSolver(mass, stiffness, shift);
        solver = solver.IsSingular ? new SylvesterSolver(mass, stiffness, Uneven * shift) : solver;
        return timeMatrix => solver.Prepare(timeMatrix).Solve;
    }

    private static double LeastPivot(Matrix mass)
    {
        double rounding = 1e-15 * Blocks.MaxAbs(mass);
        var (_, r) = PivotedCholesky.Factor(Doubled(mass), rounding);
        return r.Rows < mass.Rows ? rounding : Math.Pow(r[r.Rows - 1, r.Rows - 1], 2) / 2;
    }

    /// <summary>Twice the symmetric part.</summary>
    private static Matrix Doubled(Matrix square)
    {
        var sum = square.Transposed();
        Blocks.AddScaled(1, square, sum);
        return sum;
    }
}
