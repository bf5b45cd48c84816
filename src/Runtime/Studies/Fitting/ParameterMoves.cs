namespace FracBem.Studies.Fitting;

/// <summary>Moves sets of param values, within what the model allows.</summary>
internal static class ParameterMoves
{
    // A model often degenerates at an open end, as when diffusion vanishes, so one step covers only this much of the way there.
    private const double Approach = 0.9;
    private const int Bisections = 8, MostHalvings = 60;

    public static double[] With(double[] values, int index, double value)
    {
        double[] moved = [.. values];
        moved[index] = value;
        return moved;
    }

    /// <summary>
    /// How far one param can go toward a target. It is stopped by its range, by the model's becoming invalid and,
    /// if <paramref name="staySmooth"/>, by an order's passing a whole number.
    /// </summary>
    public static double Reach(IObjective objective, double[] values, int index, double target, bool staySmooth)
    {
        var range = objective.Parameters[index].Range;
        double start = values[index];
        if (!range.Contains(target))
        {
            double end = target > start ? range.Upper : range.Lower;
            target = range.Contains(end) ? end : start + (Approach * (end - start));
        }

        bool Allows(double value) =>
            With(values, index, value) is var moved && objective.Admits(moved) && (!staySmooth || objective.IsSmoothBetween(values, moved));
        if (target == start || Allows(target))
            return target;

        double good = 0, bad = 1;
        for (int i = 0, refined = 0; i < MostHalvings && refined < Bisections; i++, refined += good > 0 ? 1 : 0)
        {
            double middle = (good + bad) / 2;
            (good, bad) = Allows(start + (middle * (target - start))) ? (middle, bad) : (good, middle);
        }

        return good == 0 ? start : start + (Approach * good * (target - start));
    }
}
