using FracBem.Modeling;

namespace FracBem.Studies.Fitting;

/// <summary>Where a search ended, and which params a bound holds there.</summary>
internal sealed record Minimum(Linearisation Model, bool[] Held, bool Converged)
{
    public Trial Best => Model.At;
}

/// <summary>
/// Levenberg-Marquardt with active bounds, on MathNet's SVD. MathNet's own minimiser does not serve where some values make no model:
/// it stops at the first failed trial, and if that is given a large misfit instead, it stalls there with the other params still wrong.
/// </summary>
internal static class LevenbergMarquardt
{
    private const int MostIterations = 60;
    private const double FirstDamping = 1e-4, MostDamping = 1e4;

    // The search ends when the next step would move the params by less than this many standard errors.
    private const double Settled = 0.01, NearlySettled = 0.3;

    // The most by which one step multiplies or divides a param, as a natural logarithm.
    private const double MostGrowth = 3;

    // A search is given up when its next step would make up less than this much of its distance behind a rival.
    private const double Hopeless = 0.2;

    /// <summary>Against a <paramref name="rival"/> found with other whole orders, no order may pass a whole number.</summary>
    public static Minimum From(IObjective objective, Trial start, Trial? rival = null)
    {
        bool staySmooth = rival is not null;
        var model = new Linearisation(objective, start, null);
        double damping = FirstDamping;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var full = model.Propose(0, staySmooth);
            if (IsWithin(Settled, full, model.At))
                return new Minimum(model, full.Held, true);
            if (full.Change < Hopeless * (model.At.Misfit - rival?.Misfit))
                return new Minimum(model, full.Held, false);
            if (Improve(objective, model, staySmooth, ref damping) is not { } better)
            {
                // Nothing nearby is better: a minimum, if that is put down to noise or to the kink where an order passes a whole number.
                var smooth = model.Propose(0, staySmooth: true);
                return new Minimum(model, smooth.Held, IsWithin(NearlySettled, smooth, model.At) || IsLostInNoise(smooth, model.At));
            }

            model = new Linearisation(objective, better, model);
        }

        return new Minimum(model, model.Propose(0, staySmooth: true).Held, false);
    }

    private static bool IsWithin(double standardErrors, Step step, Trial at) =>
        step.Change <= Math.Max(standardErrors * at.Misfit / Math.Sqrt(at.Residuals.Length), 0.1 * at.Noise);

    private static bool IsLostInNoise(Step step, Trial at) => at.Misfit - step.Misfit <= 2 * at.Noise * Math.Sqrt(at.Residuals.Length);

    private static Trial? Improve(IObjective objective, Linearisation model, bool staySmooth, ref double damping)
    {
        var at = model.At;
        for (; damping <= MostDamping; damping = Math.Max(10 * damping, FirstDamping))
        {
            var step = model.Propose(damping, staySmooth);
            var best = Attempt(objective, at, step);
            if (best is null && objective.Admits(step.Target) && !objective.IsSmoothBetween(at.Values, step.Target))
                best = Attempt(objective, at, step = model.Propose(damping, staySmooth: true));
            if (best is not null)
            {
                double gain = (at.Misfit - best.Misfit) / (at.Misfit - step.Misfit);
                damping *= gain > 0.75 ? 0.05 : gain > 0.25 ? 1 : 4;
                return best;
            }

            if (IsWithin(Settled, step, at))
                break;
        }

        return null;
    }

    // A rate that is decades out is best moved by a factor, and a velocity that must change sign by a sum. A long step tries both.
    private static Trial? Attempt(IObjective objective, Trial at, Step step)
    {
        if (IsWithin(0, step, at))
            return null;
        double[] scaled = [.. step.Target];
        bool differs = false;
        for (int j = 0; j < scaled.Length; j++)
        {
            if (at.Values[j] == 0 || objective.Parameters[j].Influence.HasFlag(Influence.Orders))
                continue;
            double growth = Math.Clamp((step.Target[j] - at.Values[j]) / at.Values[j], -MostGrowth, MostGrowth);
            scaled[j] = ParameterMoves.Reach(objective, at.Values, j, at.Values[j] * Math.Exp(growth), staySmooth: false);
            differs |= Math.Abs(scaled[j] - step.Target[j]) > 0.002 * Math.Abs(at.Values[j]);
        }

        var trials = differs ? objective.Try(step.Target, scaled) : objective.Try(step.Target);
        return trials.Where(trial => trial?.Misfit < at.Misfit).MinBy(trial => trial!.Misfit);
    }
}
