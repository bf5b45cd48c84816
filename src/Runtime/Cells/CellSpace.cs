using System.Diagnostics;
using FracBem.Adaptivity;
using FracBem.Cells.Basis;
using FracBem.Cells.Forms;
using FracBem.Cells.Marching;
using FracBem.Cells.Refinement;
using FracBem.Features;
using FracBem.LinearAlgebra;
using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Cells;

/// <summary>One discretisation by cells, as the adaptive loop sees it. It is marched once.</summary>
internal sealed class CellSpace : ISpace
{
    /// <summary>The most points at which the time solver measures its errors. On the whole mesh each costs a dense row.</summary>
    private const int MostObserved = 48, MostObservedOnBasis = 400;

    /// <summary>The frequency that best stands for what happens within a time, in units of its inverse.</summary>
    private const double FrequencyOfTime = 4;

    /// <summary>The best shift, as a share of the highest frequency that a typical window can show.</summary>
    private const double ShareInDiffusion = 0.33, ShareInWaves = 0.9;

    /// <summary>Data with so many shapes is worth a guide, which keeps what is above this part of the tolerance.</summary>
    private const int ManyShapes = 24;
    private const double GuideShare = 0.3;

    private const double SketchTolerance = 1e-3;
    private const int MostFunctions = 1500;

    private readonly CellPlan _plan;
    private readonly CellSystem _cells;
    private readonly PointReader _reader;
    private readonly WatchedPoint[] _watched;
    private readonly Resolvents _resolvents;
    private History? _history;
    private Guide? _guide;

    public CellSpace(CellPlan plan)
    {
        long start = Stopwatch.GetTimestamp();
        Budget.ReleaseBefore(plan.Cost.Bytes);
        (_plan, _cells) = (plan, plan.Scheme.Discretise(plan));
        _reader = new PointReader(_cells.Basis);
        _watched = [.. Scheme.Watched.Select(point => new WatchedPoint(_reader.Locate(point.Place), point.Weight))];
        System = _cells.InTime(Scheme.Problem.Equation);
        _resolvents = new Resolvents(_cells.Stiffness, System.Operators);
        Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public ISpacePlan Plan => _plan;

    public double Seconds { get; }

    public double[] GivenValues => _cells.GivenValues;

    public SemiDiscreteSystem System { get; }

    private CellScheme Scheme => _plan.Scheme;

    public TimeSolution March(TimeGoal goal, CancellationToken cancellation) =>
        (_history = System.Varying is null ? MarchOnBasis(goal, cancellation) : MarchWhole(goal, cancellation)).Time;

    public DiscreteSolution Solution(TimeSolution states) =>
        new CellSolution(Scheme.Problem, _cells.Basis, _reader, _history!);

    // The constants are among the test functions, so what is conserved is conserved exactly.
    public BalanceLaw? Balance() => null;

    public ISpaceErrors Assess(TimeSolution states, JudgedTimes times)
    {
        var errors = new CellErrors(_cells.Basis, _reader, _watched);
        new Judge(System, _history!, errors, _resolvents).Add(times, Scheme.CarriedArea);
        var lengths = states.WindowEnds.Zip(states.WindowEnds.Prepend(0), (end, begin) => end - begin).Order().ToList();
        double covered = 0, typical = lengths.Find(length => (covered += length) >= states.ReachedTime / 2);
        double share = Scheme.Problem.Equation.TimeTerms[0].Order > 1.5 ? ShareInWaves : ShareInDiffusion;
        var learnt = _plan with
        {
            Functions = _history!.Functions,
            FunctionsPerDigit = _history.FunctionsPerDigit,
            Guide = _guide,
            Factorisations = Math.Max(_resolvents.MostHeld, 1) * (_cells.Stiffness.IsSymmetric ? 1 : 1.6),
            Windows = lengths.Count,
            Frequency = typical > 0 ? share * states.Degree / typical : 0,
        };
        return new CellVerdict(learnt, [errors.Local, errors.Remote, errors.Carried], states, Fault());
    }

    // Once a cell cannot be halved, rounds agree however much of the error is still inside it.
    private string? Fault() =>
        !_cells.IsComplete ? Obstacles.TooManyShapes
        : _plan.Cells.Where(cell => !cell.Xi.CanHalve || !cell.Eta.CanHalve).Take(1).ToList() is [var least]
            ? $"The solution is too singular near {Scheme.Mesh.Region.Frame.Describe(least.At(Scheme.Mesh, 0.5, 0.5).Place)}."
            : null;

    private CellPoint[] Observed(int most) => [.. _watched.Spread(most).Select(point => point.Place)];

    private ReducedHistory MarchOnBasis(TimeGoal goal, CancellationToken cancellation)
    {
        double slow = Math.Max(FrequencyOfTime / goal.EndTime, _plan.Frequency), fast = slow;
        foreach (double t in goal.ReportTimes)
            fast = Math.Max(fast, FrequencyOfTime / (t - goal.Breaks.LastOrDefault(start => start < t * Timeline.JustBefore)));
        var basis = new KrylovBasis(_cells, System, _resolvents.Spanning(slow, fast), _plan.Guide, GuideShare * goal.Tolerance);
        var points = Observed(MostObservedOnBasis);
        int most = (int)Math.Clamp(2 * goal.MemoryBudget / (8L * _cells.Basis.Count), 40, MostFunctions);
        var march = new ReducedMarch(basis, functions => _reader.Read(Quantity.U, points, functions), _plan.Cells.Count, most);
        double tolerance = Math.Max(goal.Tolerance, _plan.IsSketch ? SketchTolerance : 0);
        int first = Math.Max((int)Math.Ceiling(_plan.FunctionsPerDigit * -Math.Log10(tolerance)), _cells.Sizes.Length / 2);
        var history = march.Run(goal, tolerance, _plan.Guide is null ? first : basis.Guided, cancellation);
        _guide = _cells.Sizes.Length >= ManyShapes ? Guide.Of(_cells.Basis, history, GuideShare * goal.Tolerance) : null;
        return history;
    }

    private FullHistory MarchWhole(TimeGoal goal, CancellationToken cancellation)
    {
        var (basis, points) = (_cells.Basis, Observed(MostObserved));
        Matrix loads = new(basis.Count, points.Length), observer = new(points.Length, System.Stiffness.Columns);
        for (int k = 0; k < points.Length; k++)
            _reader.AddLoad(points[k], 1, loads.ColumnRange(k, 1));
        loads.RowRange(0, basis.Free).Transposed().CopyTo(observer);
        Dense.Multiply(loads.RowRange(basis.Free, _cells.Lifts.Rows), _cells.Lifts, observer.ColumnRange(basis.Free, _cells.Lifts.Columns),
            transposeA: true);
        return new FullHistory(TimeMarcher.March(System with { Observer = observer }, goal, cancellation), basis.Free, _cells.Lifts);
    }
}
