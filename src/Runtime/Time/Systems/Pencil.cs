using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Time.Systems;

/// <summary>The square parts of a mass and a stiffness. A mode's rate k solves <c>stiffness x = k mass x</c>.</summary>
internal sealed class Pencil
{
    public Pencil(Matrix mass, Matrix stiffness)
    {
        Mass = mass.ColumnRange(0, mass.Rows);
        Stiffness = stiffness.ColumnRange(0, mass.Rows);
        double stiff = Blocks.MaxAbs(Stiffness);
        SlowRate = stiff == 0 ? 0 : stiff / Blocks.MaxAbs(Mass);
    }

    public Matrix Mass { get; }

    public Matrix Stiffness { get; }

    /// <summary>The scale of the slowest rates, given a basis in which the stiffness is roughly a multiple of the identity.</summary>
    public double SlowRate { get; }

    public SylvesterSolver Reduce(double leastShift)
    {
        // A growing mode may have minus the shift for its rate, so the shift is not a round multiple and can move.
        const double Uneven = 1.3719;
        double shift = Uneven * Math.Max(SlowRate, leastShift);
        var solver = new SylvesterSolver(Mass, Stiffness, shift);
        return solver.IsSingular ? new SylvesterSolver(Mass, Stiffness, Uneven * shift) : solver;
    }
}
