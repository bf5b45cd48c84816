namespace FracBem.Features.Poles;

/// <summary>
/// A signal such as |t - 1|^-0.8 puts part of its integral closer to its pole than times can be told apart. Every round loses that
/// part alike, so it is extrapolated from the power law and charged to the estimate.
/// </summary>
internal static class SingularTimes
{
    /// <summary>How near the rules in time come to a late pole, relatively, and to t = 0, in units of the first report time.</summary>
    private const double NearestLate = 2e-15, NearestStart = 1e-130;

    /// <summary>Terms with u have a plain Gauss rule on the shortest window, where data has one that crowds toward its start.</summary>
    private const double NearestStartInTerm = 1e-42;

    /// <summary>The power is read far enough from a late pole for its place to be exact, and from t = 0 for nothing to underflow.</summary>
    private const double ReadLate = 1e-12, ReadStart = 1e-30, Ratio = 16;

    /// <summary>Under a logarithm the power rises toward the pole, which doubles the tail of 1 / (t log(t)^2).</summary>
    private const double Safety = 2;

    /// <summary>The integral that is lost at t = 0 and at the given times, each over the time in which it counts.</summary>
    public static double Lost(Func<double, double> signal, IEnumerable<double> times, double firstTime, double end, bool isInTerm)
    {
        double nearest = isInTerm ? NearestStartInTerm : NearestStart;
        double AtStart(double read) => Tail(signal, read * firstTime, nearest * firstTime) / firstTime;
        double Beside(double time, int side) => Tail(age => signal(time + (side * age)), ReadLate * time, NearestLate * time) / time;

        // The boxes around one pole give several times that differ by rounding.
        double[] all = [.. times.Append(end).Order()];
        double late = all.Where((time, k) => k == 0 || time - all[k - 1] > ReadLate * time)
            .Sum(time => Beside(time, -1) + (time < end * (1 - (2 * Ratio * ReadLate)) ? Beside(time, 1) : 0));
        return Safety * (Math.Max(AtStart(ReadStart), AtStart(nearest)) + late);
    }

    // A pole of order 1 or more is either cancelled by another factor, or has no integral, which the march finds for itself.
    private static double Tail(Func<double, double> atAge, double read, double nearest)
    {
        double value = Math.Abs(atAge(read)), power = Math.Log(value / Math.Abs(atAge(Ratio * read)), Ratio);
        return power is > 0.01 and < 0.9999 ? value * read * Math.Pow(nearest / read, 1 - power) / (1 - power) : 0;
    }
}
