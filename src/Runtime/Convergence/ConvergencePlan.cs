using FracBem.Checking;
using FracBem.Classic.Nodes;
using FracBem.Modeling;
using FracBem.Solving;

namespace FracBem.Convergence;

/// <summary>The size that a study refines.</summary>
internal enum Refined
{
    N,
    K,
}

/// <summary>The resolutions of a study, in rising order of the refined size.</summary>
/// <param name="Over">The refined size.</param>
/// <param name="Levels">For the default scheme, a null size is left to the solver.</param>
/// <param name="Classic">The shape parameter and the Tau weight, if the study is of the published scheme.</param>
internal sealed record ConvergencePlan(Refined Over, IReadOnlyList<FixedResolution> Levels, ClassicScheme? Classic)
{
    /// <summary>Beyond this a level takes many seconds, which is too long for one that nobody asked for.</summary>
    private const int MostUnaskedNodes = 2000;

    /// <summary>
    /// Completes the sizes given; each list has one value, or one for each level. With none for the refined size, it grows in equal ratio.
    /// The published scheme's M follows N^2, so that the interior spacing keeps step with the elements.
    /// </summary>
    public static ConvergencePlan Of(Refined over, int[]? n, int[]? m, int[]? k, ClassicScheme? classic)
    {
        int count = Math.Max(m?.Length ?? 1, (over == Refined.N ? k : n)?.Length ?? 1);
        if (over == Refined.N)
        {
            n ??= classic is null
                ? Series(32, 1.5, count, 4)
                : Ladder(classic.N, count, size => size <= ClassicFaults.MaxElements && NodesFor(size) <= MostUnaskedNodes);
        }
        else
        {
            k ??= classic is null ? Series(2, 2, count, 4) : Ladder(classic.K, count, size => size <= ClassicFaults.MaxDegree);
        }

        int? NodesFor(int? size) =>
            classic is null ? null : (int)Math.Clamp(Math.Round(classic.M * Math.Pow((double)size!.Value / classic.N, 2)), 1, int.MaxValue);
        FixedResolution Level(int i)
        {
            int? Pick(int[]? sizes) => sizes?[Math.Min(i, sizes.Length - 1)];
            int? elements = Pick(n) ?? classic?.N;
            return new(elements, Pick(m) ?? (over == Refined.N ? NodesFor(elements) : classic?.M), Pick(k) ?? classic?.K);
        }

        return new ConvergencePlan(over, [.. Enumerable.Range(0, (over == Refined.N ? n : k)!.Length).Select(Level)], classic);
    }

    /// <summary>Moves the default scheme's levels of N up to where the problem's rim lets M rise at each.</summary>
    public ConvergencePlan FittedTo(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        var (ready, diagnostics) = MethodCheck.Check(problem with { Classic = null }, options);
        double tolerance = Math.Min(options.Tolerance ?? problem.Tolerance, Solver.NegligibleError);
        var solver = new DefaultScheme(ready ?? throw new ModelException(diagnostics), tolerance, options, cancellation);
        return this with { Levels = solver.Rising(Levels) };
    }

    public int SizeAt(int level) => (Over == Refined.N ? Levels[level].N : Levels[level].K)!.Value;

    public ClassicScheme? ClassicAt(int level) =>
        Classic is null ? null : Classic with { N = Levels[level].N!.Value, M = Levels[level].M!.Value, K = Levels[level].K!.Value };

    private static int[] Series(int first, double ratio, int count, int usualCount) =>
        [.. Enumerable.Range(0, count > 1 ? count : usualCount).Select(i => int.CreateSaturating(first * Math.Pow(ratio, i)))];

    /// <summary>Doubles from a size, starting lower where the last level would not fit.</summary>
    private static int[] Ladder(int start, int count, Func<int, bool> fits)
    {
        int[] sizes = Series(start, 2, count, 3);
        while (!fits(sizes[^1]) && sizes[^1] > start && sizes[0] > 1)
            sizes = Series(sizes[0] / 2, 2, count, 3);
        return sizes;
    }
}
