namespace FracBem.Features;

/// <summary>
/// A signal such as |t - 1|^-0.8 puts part of its integral closer to its pole than times can be told apart. Every round loses that
/// part alike, so it is extrapolated from the power law and charged to the estimate.
/// </summary>
internal static class SingularTimes
{
    /// <summary>How near the rules in time come to a late pole, relatively, and to t = 0, in units of the first report time.</summary>
    private const double NearestLate = 2e-15, NearestStart = 1e-130;

    /// <summary>The power is read at these relative distances, far enough from the pole for its own place to be exact.</summary>
    private const double ReadLate = 1e-12, ReadStart = 1e-30, Ratio = 16;

    /// <summary>The integral that is lost at t = 0 and at the given times, each over the time in which it counts.</summary>
    public static double Lost(Func<double, double> signal, IEnumerable<double> times, double firstTime, double end) =>
        (Tail(signal, ReadStart * firstTime, NearestStart * firstTime) / firstTime) + times.Append(end).Sum(time =>
            (Tail(age => signal(time - age), ReadLate * time, NearestLate * time)
                + (time < end ? Tail(age => signal(time + age), ReadLate * time, NearestLate * time) : 0)) / time);

    // A pole of order 1 or more is either cancelled by another factor, or has no integral, which the march finds for itself.
    private static double Tail(Func<double, double> atAge, double read, double nearest)
    {
        double value = Math.Abs(atAge(read)), power = Math.Log(value / Math.Abs(atAge(Ratio * read)), Ratio);
        return power is > 0.01 and < 0.9999 ? value * read * Math.Pow(nearest / read, 1 - power) / (1 - power) : 0;
    }
}
