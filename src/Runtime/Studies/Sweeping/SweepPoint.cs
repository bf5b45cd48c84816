namespace FracBem.Studies;

/// <summary>One point of a sweep, which has either a solution or a failure.</summary>
public sealed class SweepPoint
{
    internal SweepPoint(IReadOnlyList<double> values, Solution? solution, Exception? failure) =>
        (Values, Solution, Failure) = (values, solution, failure);

    /// <summary>The varied params' values, in the order of the axes.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The solution; null if the point failed.</summary>
    public Solution? Solution { get; }

    /// <summary>What <see cref="Model.Solve"/> would have thrown at this point; otherwise null.</summary>
    public Exception? Failure { get; }

    internal Verification? Verification { get; init; }
}
