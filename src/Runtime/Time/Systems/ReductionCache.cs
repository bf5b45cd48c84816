using System.Collections.Concurrent;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Time.Systems;

/// <summary>
/// What is worked out from a system's matrices alone, so that no result depends on which march came first.
/// Matrices are told apart by their storage. Safe to share between threads.
/// </summary>
internal sealed class ReductionCache
{
    private readonly ConcurrentDictionary<(double[], int, double[], int), Reduction> _reductions = new();

    public Reduction Of(Matrix mass, Matrix stiffness) =>
        _reductions.GetOrAdd((mass.Data, mass.Offset, stiffness.Data, stiffness.Offset), _ => new Reduction(new Pencil(mass, stiffness)));

    internal sealed class Reduction(Pencil pencil)
    {
        private readonly Lazy<SylvesterSolver> _solver = new(() => pencil.Reduce(0));
        private readonly Lazy<Spectrum> _spectrum = new(() => new Spectrum(pencil));

        public Pencil Pencil => pencil;

        public SylvesterSolver Solver => _solver.Value;

        public Spectrum Spectrum => _spectrum.Value;
    }
}
