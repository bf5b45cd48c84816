using FracBem.Checking;
using FracBem.Classic.Nodes;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Solutions;

namespace FracBem.Classic;

/// <summary>
/// The published scheme: constant boundary elements, a multiquadric fictitious source collocated at interior nodes, and one
/// Chebyshev Tau expansion in time.
/// </summary>
internal static class ClassicSolver
{
    /// <exception cref="ModelException">The scheme does not cover the model, or cannot run at this resolution.</exception>
    public static DiscreteSolution Solve(
        CheckedProblem problem, ClassicScheme scheme, Workspace? workspace, CancellationToken cancellation) =>
        Collocate(problem, scheme, workspace, cancellation).Solve(cancellation);

    /// <summary>
    /// Cond(A) as the paper defines it: the largest modulus of an eigenvalue over the smallest. NaN if they do not settle.
    /// </summary>
    public static double ConditionNumber(CheckedProblem problem, ClassicScheme scheme, Workspace? workspace, CancellationToken cancellation)
    {
        var faults = new ClassicFaults(problem.Problem, scheme);
        faults.RequireConditionWithinReach();
        var system = Collocate(problem, scheme, workspace, cancellation).System;
        Matrix Invert(Matrix x) => system.Solve(x, cancellation) ?? throw faults.Unsolvable("Tau equations");
        return SpectralRadius.Of(system.Apply, system.Rows, system.Columns, cancellation)
            * SpectralRadius.Of(Invert, system.Rows, system.Columns, cancellation);
    }

    public static Collocation Collocate(CheckedProblem problem, ClassicScheme scheme, Workspace? workspace, CancellationToken cancellation)
    {
        new ClassicFaults(problem.Problem, scheme).RequireSupported();
        cancellation.ThrowIfCancellationRequested();
        return new Collocation(problem.Problem, scheme, ClassicSpace.Of(problem, scheme, workspace), cancellation);
    }
}
