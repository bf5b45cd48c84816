using FracBem.Diagnostics;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Warns when the exact solution plainly does not fit the data, since the reported errors would then mean nothing.</summary>
internal static class ExactCheck
{
    // Well above what constants typed to four digits, or a series cut short, leave.
    private const double Plain = 1e-2;

    public static void Run(Problem problem, ExactSolution exact, DomainSamples samples, double[] times, Findings findings)
    {
        var inside = samples.Inside;
        double end = times[^1];
        if (!FiniteCheck.Passes(exact.U, "The exact solution", exact.Span, inside, [end], findings))
            return;
        double[] atStart = inside.Evaluate(exact.U, 0), given = inside.Evaluate(problem.Initial[0].Value, 0);
        double scale = new[] { atStart, given, inside.Evaluate(exact.U, times[2]), inside.Evaluate(exact.U, end) }
            .Max(values => values.Max(value => double.IsFinite(value) ? Math.Abs(value) : 0));

        void Compare(SampleSet set, double[] expected, double[] found, string what, SourceSpan span, double t)
        {
            var misfits = Enumerable.Range(0, set.Count)
                .Where(i => double.IsFinite(expected[i] - found[i]) && Math.Abs(expected[i] - found[i]) > Plain * scale).ToList();
            if (4 * misfits.Count <= set.Count)
                return;
            int i = misfits[misfits.Count / 2];
            findings.Warn(Codes.ExactDisagrees, exact.Span,
                $"`exact` is {MessageText.Number(expected[i], 4)} at {set.Place(i)} when t = {MessageText.Number(t, 4)}, "
                + $"but the {what} on line {span.Line} is {MessageText.Number(found[i], 4)}. "
                + "Errors measured against it will not be the solver's.");
        }

        Compare(inside, atStart, given, "initial value", problem.Initial[0].Span, 0);
        foreach (var (index, rim) in samples.Rim)
        {
            var condition = problem.Conditions[index];
            if (!condition.Un.IsZero || !condition.Ux.IsZero || !condition.Uy.IsZero)
                continue;
            double[] factor = rim.Evaluate(condition.U, 0);
            foreach (double t in (double[])[times[2], end])
            {
                Compare(rim, rim.Evaluate(exact.U, t), [.. rim.Evaluate(condition.Data, t).Zip(factor, (h, a) => h / a)],
                    "boundary value", condition.Span, t);
            }
        }
    }
}
