using FracBem.LinearAlgebra;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Adaptivity;

/// <summary>
/// An equation for a weighted mean of u alone, which the data settles without any basis. A blind spot that two rounds share does not
/// show in their difference, but it shows here if it gains or loses any of what is conserved.
/// </summary>
/// <param name="System">Its one observed value is the mean.</param>
/// <param name="MeanOf">The same mean of a solution, at some times.</param>
internal sealed record BalanceLaw(SemiDiscreteSystem System, Func<TimeSolution, double[], double[]> MeanOf)
{
    /// <summary>How far a solution's mean is from the law's, beyond the errors in time. Its error is at least that somewhere.</summary>
    public double Imbalance(TimeSolution solution, double[] times, TimeGoal goal, CancellationToken cancellation)
    {
        var law = TimeMarcher.March(System, goal, cancellation);
        if (law.Stop != TimeStop.Finished)
            return 0;
        double[] difference = MeanOf(solution, times);
        Vectors.AddScaled(-1, Dense.Product(System.Observer, law.States(times)).Data, difference);
        return Math.Max(0, Vectors.MaxAbs(difference) - law.ErrorEstimate - solution.ErrorEstimate);
    }
}
