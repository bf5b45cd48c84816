using FracBem.Diagnostics;
using static System.FormattableString;

namespace FracBem.Studies.Fitting;

/// <summary>What can be wrong with a fit's input, and what should make a user doubt its result.</summary>
internal static class FitDiagnostics
{
    /// <summary>The code whose span's line is not one of the model's, but the measurement's number, from 1.</summary>
    private const int MostReported = 10;
    private const double StrongCorrelation = 0.995;

    public static void RequireUsable(FitProblem fit)
    {
        var problem = fit.CheckStart();
        double end = problem.Problem.EndTime;
        var faults = new List<ModelDiagnostic>();
        for (int i = 0; i < fit.Measurements.Count && faults.Count < MostReported; i++)
        {
            var (x, y, t, u) = fit.Measurements[i];
            string? fault =
                !double.IsFinite(x + y + t + u) ? "The measurement holds a number that is not finite."
                : !problem.Region.Contains(new Point(x, y)) ? Invariant($"The measurement at ({x}, {y}) is outside the domain.")
                : t < 0 || t > end ? Invariant($"The measurement at t = {t} is outside the model's time, 0 .. {end}.")
                : null;
            if (fault is not null)
                faults.Add(new ModelDiagnostic(Codes.MisplacedMeasurement, true, fault, new SourceSpan(i + 1, 1, 1)));
        }

        if (fit.Measurements.Count < fit.Parameters.Count)
        {
            string message = $"A fit needs a measurement for each free param: {fit.Parameters.Count}, not {fit.Measurements.Count}.";
            faults.Add(new ModelDiagnostic(Codes.TooFewMeasurements, true, message, fit.Parameters[^1].Span));
        }

        if (faults.Count > 0)
            throw new ModelException(faults);
    }

    public static IEnumerable<ModelDiagnostic> Warnings(FitProblem fit, Minimum minimum, Estimates estimates)
    {
        ModelDiagnostic Warning(string code, int index, string message) => new(code, false, message, fit.Parameters[index].Span);

        var named = new HashSet<int>();
        foreach (var (j, (name, value, _, isOnBound)) in estimates.Parameters.Index())
        {
            if (isOnBound)
            {
                yield return Warning(Codes.FitOnBound, j, Invariant($"`{name}` ended on a bound, at {value:G6}. ")
                    + "The best value may lie beyond what its range or the model allows, and its standard error is only a guide.");
            }

            if (minimum.Model.Sensitivities[j].IsNil)
            {
                yield return Warning(Codes.FitWithoutEffect, j, Invariant($"`{name}` has no effect on the measured values ")
                    + Invariant($"near {value:G6}, so the data cannot determine it. ")
                    + "Try another starting value, or measure where it matters.");
            }
            else if (!named.Contains(j) && Partners(estimates, minimum, j) is { Length: > 1 } group)
            {
                named.UnionWith(group);
                double correlation = group.Where(k => k != j).Select(k => estimates.Correlations[j][k]).MaxBy(Math.Abs);
                string names = string.Join(" and ", group.Select(k => $"`{fit.Parameters[k].Name}`"));
                yield return Warning(Codes.FitNotIdentifiable, j, $"The data cannot tell {names} apart "
                    + Invariant($"(correlation {correlation:F4}). Fix one of them, or measure at other places or times."));
            }
        }

        double mean = fit.Measurements.Average(reading => reading.U);
        double spread = Math.Sqrt(fit.Measurements.Sum(reading => (reading.U - mean) * (reading.U - mean)));
        if (spread > 0 && minimum.Best.Misfit > Math.Max(spread, minimum.Best.Noise * fit.Measurements.Count))
        {
            yield return Warning(
                Codes.FitWorseThanConstant, 0, "A constant fits the data better. Check the units and the starting values.");
        }

        if (fit.Measurements.Count == fit.Parameters.Count)
        {
            yield return Warning(
                Codes.FitWithoutErrors, 0, "There are only as many measurements as free params, so no standard error can be found.");
        }
    }

    private static int[] Partners(Estimates estimates, Minimum minimum, int index) =>
    [
        .. Enumerable.Range(0, estimates.Parameters.Length).Where(k => !minimum.Model.Sensitivities[k].IsNil)
            .Where(k => Math.Abs(estimates.Correlations[index][k]) > StrongCorrelation
                || (estimates.Undetermined[index] && estimates.Undetermined[k])),
    ];
}
