using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time.Stepping;

/// <summary>The observed error that an iteration may leave: a part of the increment, but no less than a floor.</summary>
internal readonly record struct IterationGoal(double Relative, double Floor, double Size);

/// <summary>
/// Solves a window's equations by damped inexact Newton steps, each by preconditioned GMRES. Linear equations take one step.
/// </summary>
internal sealed class NewtonKrylov(
    SemiDiscreteSystem system, WindowBasis basis, WindowEquation equation, Preconditioner preconditioner, WindowGauge gauge)
{
    private const int MaxSteps = 12;
    private const int MaxHalvings = 3;
    private const int MaxProducts = 180;

    // Each step moves some points onto or off a steep part, so there are more steps than smooth terms need.
    private const int MaxSoftenedSteps = 20;

    // Which points those are depends on the fine detail of a step.
    private const double SoftenedReduction = 0.01;

    // A step this far within a grain leaves nearly every point on the chord where it was.
    private const double SettledShareOfGrain = 0.1;

    // A correction must remove at least this share of the residual for its size to measure the error.
    private const double LeastResponse = 0.1;

    // A fresh preconditioner gains about two digits a product.
    private const double DigitsPerProduct = 2;

    private readonly int _unknowns = system.Stiffness.Rows;
    private readonly Gmres _gmres = new(system.Stiffness.Rows, basis.Size);
    private readonly Matrix _correction = new(system.Stiffness.Rows, basis.Size);
    private readonly Matrix _step = new(system.Stiffness.Rows, basis.Size);
    private readonly bool _isLinear = system.Varying?.IsLinear ?? true;
    private Action<Matrix>? _sylvester;
    private double _wastedProducts;
    private double _fittedLength;
    private Window? _fittedAt;

    /// <summary>As <see cref="Response"/>, which the first product of a linear solve gives for nothing.</summary>
    private double _firstResponse;
    private bool _stiffnessVaries = system.Varying is not null;

    /// <summary>A new reduction and mean Jacobian, in products.</summary>
    private double RefreshCost => 2 + (_unknowns / (system.Varying is null ? 1.5 : 3) / basis.Size);

    /// <summary>Improves the window's increment from the guess that it holds. Returns why it could not, or null.</summary>
    public TimeStop? Solve(Window window, IterationGoal goal) =>
        equation.Grain > 0 ? SolveSoftened(window) : SolveDamped(window, goal);

    /// <summary>
    /// Softened terms hold back each point's tangent, which takes the place of damping. Their slopes vary far too much for the
    /// preconditioned residual to measure the error, so the steps themselves do.
    /// </summary>
    private TimeStop? SolveSoftened(Window window)
    {
        var increment = window.Increment.RowRange(0, _unknowns);
        for (int steps = 0; steps < MaxSoftenedSteps; steps++)
        {
            equation.Residual(_step);
            if (!double.IsFinite(Vectors.MaxAbs(_step.Data)))
                return steps == 0 ? TimeStop.NotFinite : TimeStop.NoConvergence;
            (_sylvester = Prepare(window))(_step);
            double reached = SolveLinearised(SoftenedReduction), change = gauge.LargestOfSeries(_step);
            Blocks.AddScaled(1, _step, increment);
            if (reached <= SoftenedReduction && change <= SettledShareOfGrain * equation.Grain && steps > 0)
                return null;
        }

        return TimeStop.NoConvergence;
    }

    private TimeStop? SolveDamped(Window window, IterationGoal goal)
    {
        var increment = window.Increment.RowRange(0, _unknowns);
        double previous = double.PositiveInfinity, damping = 1, firstLack = 0;
        _sylvester = null;
        for (int steps = 0, halvings = 0; steps < MaxSteps; steps++)
        {
            equation.Residual(_correction);
            if (steps == 0 && !double.IsFinite(Vectors.MaxAbs(_correction.Data)))
                return TimeStop.NotFinite;
            double lack = Vectors.Norm(_correction.Data);
            (_sylvester ??= Prepare(window))(_correction);
            double norm = Vectors.Norm(_correction.Data), change = gauge.LargestOfSeries(_correction);
            double reach = Math.Max(gauge.LargestOfSeries(increment), steps == 0 ? change : 0), scale = Math.Max(goal.Size, reach);

            // Where terms feed u, a change far below the tolerance may be the start of its leaving an unstable state.
            double floor = equation.Linearisation?.Gain is > 0 and < double.PositiveInfinity ? 0 : goal.Floor;
            double target = Math.Max(Math.Max(goal.Relative * reach, floor), Precision.RoundingLevel * scale);
            firstLack = steps == 0 ? lack : firstLack;
            bool isSuspect = system.Varying is not null && !ReferenceEquals(_fittedAt, window) && lack > goal.Relative * firstLack;

            // From the second step on, a frozen part would be most of the residual, and the linear solve has looked for it.
            if (change <= target && isSuspect && steps < 2 && Understates(lack, norm, Response()))
            {
                (_wastedProducts, _sylvester, previous) = (double.PositiveInfinity, null, double.PositiveInfinity);
                continue;
            }

            if (change <= target || (norm > previous / 2 && change < Precision.NoiseCeiling * scale))
            {
                Blocks.AddScaled(1, _correction, increment);
                return null;
            }

            if (!(norm < previous))
            {
                if (++halvings > MaxHalvings)
                    break;
                damping /= 2;
                Blocks.AddScaled(-damping, _step, increment);
                continue;
            }

            // Newton's own error is about the square of the relative change, so a closer linear solve would be wasted.
            double needed = 0.3 * target / change, reduction = _isLinear ? needed : Math.Max(needed, Math.Min(0.1, 0.3 * change / scale));
            _correction.CopyTo(_step);
            double reached = SolveLinearised(reduction);
            if (_isLinear && !(reached <= reduction))
                break;
            Blocks.AddScaled(1, _step, increment);
            if (isSuspect && Understates(lack, norm, _firstResponse))
            {
                (_wastedProducts, _sylvester, previous, damping) = (double.PositiveInfinity, null, double.PositiveInfinity, 1);
                continue;
            }

            // After two steps the rate of convergence is known, and an evaluation that would only confirm it can be saved, unless the
            // step may have crossed a threshold.
            bool isPredictable = system.Varying is null || (double.IsFinite(previous) && damping == 1 && !system.Varying.MayHaveThresholds);
            if (isPredictable && change * (reached + (3 * Math.Pow(norm / previous, 2))) <= target)
                return null;
            (previous, damping) = (norm, 1);

            // A new preconditioner changes the norm that the damping watches, so it comes at most once.
            if (steps == 0 && IsStale(window))
                (_sylvester, previous) = (null, double.PositiveInfinity);
        }

        _wastedProducts = double.PositiveInfinity;
        return TimeStop.NoConvergence;
    }

    // A preconditioner that still holds a stiffness which has since gone makes any residual look small, and so would freeze u.
    private static bool Understates(double residual, double correction, double response) =>
        correction * response < LeastResponse * residual;

    /// <summary>The norm of the left side at the correction, over that of the correction.</summary>
    private double Response()
    {
        var product = new Matrix(_unknowns, basis.Size);
        equation.Apply(_correction, product);
        return Vectors.Norm(product.Data) / Vectors.Norm(_correction.Data);
    }

    // With no varying terms, only a new window length can change the best mass.
    private bool IsStale(Window window) =>
        _wastedProducts > RefreshCost
        && (system.Varying is not null || window.Length > 2 * _fittedLength || 2 * window.Length < _fittedLength);

    private Action<Matrix> Prepare(Window window)
    {
        if (!preconditioner.IsReady || IsStale(window))
        {
            preconditioner.Refresh(window.Length, equation.MeanStiffness());
            (_wastedProducts, _fittedLength, _fittedAt, _stiffnessVaries) = (0, window.Length, window, system.Varying is not null);
        }

        if (!_stiffnessVaries)
            return preconditioner.For(window.Derivatives);

        // The ratios cost a product, so they are dropped until the next refresh once they stop helping.
        double[] ratios = equation.StiffnessRatios(preconditioner.Stiffness);
        _stiffnessVaries = ratios.All(ratio => ratio is > 1e-6 and < 1e6) && ratios.Any(ratio => Math.Abs(ratio - 1) > 0.01);
        return preconditioner.For(window.Derivatives, _stiffnessVaries ? basis.Gauss.Division(ratios) : null);
    }

    private double SolveLinearised(double reduction)
    {
        _firstResponse = double.NaN;
        var result = _gmres.Solve(
            (change, product) =>
            {
                equation.Apply(change, product);
                _firstResponse = double.IsNaN(_firstResponse) ? Vectors.Norm(product.Data) : _firstResponse;
                _sylvester!(product);
            },
            _step,
            reduction,
            _isLinear ? MaxProducts : MaxProducts / 4);
        _wastedProducts += Math.Max(0, result.Iterations - 1 + (Math.Log10(reduction) / DigitsPerProduct));
        return result.Reduction;
    }
}
