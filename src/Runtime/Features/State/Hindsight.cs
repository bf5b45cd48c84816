using FracBem.Checking;
using FracBem.CompilerServices;
using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Features.State;

/// <summary>What a solve must follow besides the features of the formulas as they are written.</summary>
/// <param name="Held">Parts of the nonlinear terms, with numbers in place of the unknown.</param>
/// <param name="Stretches">Where those terms acted between the samples of an earlier solve.</param>
/// <param name="Leverage">See <see cref="Modeling.Problem.Leverage"/>.</param>
internal sealed record Lessons(IReadOnlyList<Term> Held, IReadOnlyList<Stretch> Stretches, double Leverage)
{
    public static Lessons None { get; } = new([], [], 1);

    /// <inheritdoc cref="Timeline.Accuracy"/>
    public double Accuracy { get; init; } = double.PositiveInfinity;

    /// <summary>How many times the estimate may understate the error.</summary>
    public double Margin { get; init; } = 1;

    public bool ConcernBand => AffectTime || Margin > 1;

    public bool AffectTime => Stretches.Count > 0 || double.IsFinite(Accuracy);

    public bool AffectSpace => Held.Count > 0 || Leverage > 1;

    public CheckedProblem AppliedTo(CheckedProblem ready) =>
        Leverage > 1 ? ready with { Problem = ready.Problem with { Leverage = Leverage } } : ready;

    public Timeline AppliedTo(Timeline timeline) =>
        AffectTime ? new(timeline.End, timeline.Breaks, [.. timeline.Stretches, .. Stretches]) { Accuracy = Accuracy } : timeline;
}

/// <summary>
/// Some features show only once there is a solution: how much a small part of the data matters beside u, and where the terms with u
/// act. This has a model solved, by any discretisation, until a solution shows none that was not followed.
/// </summary>
internal sealed class Hindsight(CheckedProblem ready, SolveOptions options, double tolerance, CancellationToken cancellation)
{
    private const int MostSolves = 5;

    /// <summary>The leverage may be this many times what was assumed; or the second, if that reveals no more features.</summary>
    private const double Slack = 3, SlackIfNothingNew = 300;

    /// <summary>Windows held to this share of a band's width cannot carry u over it, though they understate such an error.</summary>
    private const double ShareOfBand = 1e-4;

    /// <summary>From the second round on, the windows of a nonlinear model are held to about this share of the tolerance anyway.</summary>
    private const double UsualShare = 0.01;

    /// <summary>Nodes meet a narrow band of u one by one. Rounds share the bias of that, and have understated it up to fivefold.</summary>
    private const double MarginForBand = 10;

    private readonly EntangledParts _entangled =
        new(ready.Problem.Equation.Varying?.Formula, ready.Region, ready.Problem.EndTime, cancellation);

    /// <param name="solve">Returns the outcome, and the features that it followed.</param>
    public Outcome Settle(Func<Lessons, (Outcome Outcome, ModelFeatures Features)> solve)
    {
        var held = _entangled.Exist ? _entangled.HeldAcross(StateRanges.AtStart(ready.Problem, ready.Region)) : [];
        var lessons = Lessons.None with { Held = held };
        Outcome? earlier = null;
        for (int solves = 1; ; solves++)
        {
            var (outcome, features) = solve(lessons);
            if (!outcome.IsFinal && outcome.Best.ReachedTime < earlier?.Best.ReachedTime)
                outcome = Refused(earlier, outcome.Limitation!);
            if (outcome.ErrorEstimate is double.PositiveInfinity)
                return lessons.ConcernBand ? Refused(outcome, Obstacles.NarrowBand) : outcome;
            var (next, obstacle) = Learn(lessons, outcome, features);
            if (obstacle is null)
                return outcome;
            if (next == lessons with { Margin = MarginForBand } && MarginForBand * outcome.ErrorEstimate <= tolerance * outcome.Peak)
                return outcome with { ErrorEstimate = MarginForBand * outcome.ErrorEstimate };
            if (next is null || solves == MostSolves)
                return Refused(outcome, obstacle);
            (lessons, earlier) = (next, outcome);
        }
    }

    private static Outcome Refused(Outcome outcome, string why) =>
        outcome with { Status = SolveStatus.ToleranceNotMet, ErrorEstimate = double.PositiveInfinity, Limitation = why };

    private static (int, int, int) Counts(DataFeatures found) =>
        (found.Details.Count, found.Stretches.Count, found.Edges.Values.Sum(edge => edge.Knots.Count));

    /// <summary>What the outcome overlooked, if anything, and the lessons that could mend it, if any.</summary>
    private (Lessons? Next, string? Obstacle) Learn(Lessons lessons, Outcome outcome, ModelFeatures features)
    {
        if (lessons with { Leverage = features.LeverageOn(outcome.Peak) } is var closer && Matters(closer, features))
            return (closer, Obstacles.Outweighed);
        var reads = ready.Problem.Equation.Varying?.Reads ?? [];
        var held = _entangled.Exist ? _entangled.HeldAcross(StateRanges.Of(outcome.Best, reads, features)) : [];
        if (held.Count > 0 && !features.ArePlain(held))
            return (lessons with { Held = held }, Obstacles.Entangled);
        return outcome.Best.ReachedTime > 0 ? LearnFromTerms(lessons, outcome, features) : (null, null);
    }

    private (Lessons? Next, string? Obstacle) LearnFromTerms(Lessons lessons, Outcome outcome, ModelFeatures features)
    {
        var (stretches, bandWidth, hasBand) = Oversights.Of(ready.Problem, features, outcome.Best, tolerance, cancellation);
        double accuracy = Math.Max(ShareOfBand * bandWidth / outcome.Peak, Precision.RoundingLevel / UsualShare);
        bool isTooLoose = accuracy < Math.Min(lessons.Accuracy / Slack, UsualShare * tolerance);
        var wary = hasBand ? lessons with { Margin = MarginForBand } : lessons;
        if (stretches is null && !isTooLoose && wary == lessons)
            return outcome.Limitation is not null && hasBand ? (null, Obstacles.NarrowBand) : (null, null);

        // A refusal keeps its cause, and loses only an estimate that may not cover the error.
        if (outcome.Limitation is not null)
            return (null, lessons.ConcernBand ? Obstacles.NarrowBand : outcome.Limitation);
        if (stretches is null && !isTooLoose)
            return (wary, Obstacles.NarrowBand);
        var next = wary with { Stretches = [.. lessons.Stretches, .. stretches ?? []], Accuracy = Math.Min(lessons.Accuracy, accuracy) };
        return (isTooLoose || stretches is [_, ..] ? next : null, Obstacles.NarrowBand);
    }

    private bool Matters(Lessons closer, ModelFeatures features)
    {
        double ratio = closer.Leverage / features.Leverage;
        if (ratio is <= Slack or > SlackIfNothingNew)
            return ratio > Slack;
        var problem = closer.AppliedTo(ready).Problem;
        Sample[] reported = [.. ready.Reported, .. options.Samples];
        var found = new ModelFeatures(problem, features.Region, reported, tolerance, closer.Held, cancellation).Found;
        return found.Obstacle is not null || Counts(found) != Counts(features.Found);
    }
}
