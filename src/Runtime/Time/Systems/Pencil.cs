using FracBem.LinearAlgebra;

namespace FracBem.Time.Systems;

/// <summary>Given a small matrix P, the action that overwrites F with the X for which <c>mass X P' + stiffness X = F</c>.</summary>
internal delegate Action<Matrix> PencilSolver(Matrix timeMatrix);

/// <summary>The square parts of a mass and a stiffness. A mode's rate k solves <c>stiffness x = k mass x</c>.</summary>
internal abstract class Pencil
{
    /// <summary>Rates this small beside the slowest are the rounding of a singular stiffness.</summary>
    public const double NegligibleRate = 1e-6;

    private readonly Lazy<PencilSolver> _solver;
    private readonly Lazy<Spectrum> _spectrum;

    protected Pencil() => (_solver, _spectrum) = (new(() => Factor(0)), new(() => new Spectrum(this)));

    /// <summary>The scale of the slowest rates; 0 if there is no stiffness.</summary>
    public abstract double SlowRate { get; }

    /// <summary>A rough upper bound on the rates.</summary>
    public abstract double FastRate { get; }

    /// <summary>How far from the positive axis the rates may lie: 0 for diffusion, and a right angle for pure drift.</summary>
    public abstract double Angle { get; }

    public PencilSolver Solver => _solver.Value;

    public Spectrum Spectrum => _spectrum.Value;

    /// <summary>Whether the symmetric part of <c>stiffness + shift mass</c> is positive definite.</summary>
    public abstract bool IsPositive(double shift);

    /// <summary>A solver that is accurate for time matrices at least as large as the given rate.</summary>
    public abstract PencilSolver Factor(double leastRate);
}
