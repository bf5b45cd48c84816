using FracBem.Modeling;

namespace FracBem.Studies.Fitting;

/// <summary>
/// The derivative of the residuals with respect to one param, by a three-point difference. The solver's noise is far above rounding
/// and a param's size says little of its scale, so the step is searched for: long enough to rise above the noise, and short enough
/// that the residuals are nearly straight along it.
/// </summary>
/// <param name="Slope">The derivative; zero if the param has no effect that the solver can resolve.</param>
/// <param name="Step">The step used, from which the next search starts.</param>
/// <param name="Error">An estimate of the derivative's relative error.</param>
internal sealed record Sensitivity(double[] Slope, double Step, double Error)
{
    private const double FirstStep = 0.01, GoodError = 1e-3, UselessError = 0.5, Factor = 8;
    private const int MostTries = 14;

    public bool IsNil => Error >= UselessError;

    public static Sensitivity Of(IObjective objective, Trial at, int index, double? lastStep)
    {
        var parameter = objective.Parameters[index];
        double step = lastStep ?? (FirstStep * Size(at.Values[index], parameter.Range));
        var best = new Sensitivity(new double[at.Residuals.Length], step, UselessError);
        for (int tries = 0, direction = 0; tries < MostTries && best.Error > GoodError && parameter.Influence != Influence.None; tries++)
        {
            var (found, wantsLonger) = Difference(objective, at, index, step);
            best = found?.Error < best.Error ? found : best;
            int turn = wantsLonger ? 1 : -1;
            if (turn == -direction)
                break;
            direction = turn;
            step *= Math.Pow(Factor, turn);
        }

        return best;
    }

    private static double Size(double value, ParameterRange range) =>
        value != 0 ? Math.Abs(value) : double.IsFinite(range.Upper - range.Lower) ? range.Upper - range.Lower : 1;

    private static (Sensitivity? Found, bool WantsLonger) Difference(IObjective objective, Trial at, int index, double step)
    {
        double[] Moved(double offset) => ParameterMoves.With(at.Values, index, at.Values[index] + offset);
        bool Usable(double offset) => objective.Admits(Moved(offset)) && objective.IsSmoothBetween(at.Values, Moved(offset));

        // Central where both sides can be reached; otherwise two steps to one side.
        bool up = Usable(step), down = Usable(-step);
        double a = up ? step : -step, b = up && down ? -step : 2 * a;
        if (!(up || down) || (up != down && !Usable(b)) || objective.Try(Moved(a), Moved(b)) is not [{ } first, { } second])
            return (null, false);

        double[] slope = new double[at.Residuals.Length];
        double change = 0, bend = 0;
        for (int i = 0; i < slope.Length; i++)
        {
            double slopeA = (first.Residuals[i] - at.Residuals[i]) / a, slopeB = (second.Residuals[i] - at.Residuals[i]) / b;
            slope[i] = ((b * slopeA) - (a * slopeB)) / (b - a);
            change = Math.Max(change, Math.Abs(slope[i]) * step);
            bend = Math.Max(bend, Math.Abs(2 * (slopeB - slopeA) / (b - a)) * step * step);
        }

        // The truncation error is about the square of the relative bend, once the bend that noise alone could make is taken off.
        double noise = Math.Max(at.Noise, Math.Max(first.Noise, second.Noise));
        bend = Math.Max(0, bend - (4 * noise));
        if (change == 0)
            return (null, bend == 0);
        double fromNoise = noise / change, fromBend = Math.Pow(bend / change, 2);
        return (new Sensitivity(slope, step, fromNoise + fromBend), fromNoise > fromBend);
    }
}
