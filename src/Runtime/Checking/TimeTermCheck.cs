using FracBem.Bounds;
using FracBem.Diagnostics;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Checks the orders and weights, and brings the equation and the initial conditions to normal form.</summary>
internal static class TimeTermCheck
{
    /// <summary>Null if the time terms are at fault. Without samples, only constant weights can be judged.</summary>
    public static Problem? Normalise(Problem problem, SampleSet? inside, Findings findings)
    {
        var equation = problem.Equation;
        var terms = new List<TimeTerm>();
        var weights = new List<double[]>();
        foreach (var group in equation.TimeTerms.GroupBy(term => Tidy(term.Order)).OrderByDescending(group => group.Key))
        {
            var weight = FieldAlgebra.Sum([.. group.Select(term => term.Weight)]);
            double[] Values(Field field) => inside?.Evaluate(field, 0) ?? [field.VariesInSpace ? 1 : field.At(0, 0, 0)];
            double[] values = Values(weight);
            double parts = group.Count() == 1 ? 0 : group.Max(term => Values(term.Weight).Max(Math.Abs));

            bool isZeroAtSamples = Array.TrueForAll(values, value => Math.Abs(value) <= 1e-15 * parts);
            if (isZeroAtSamples && !MayActBetweenSamples(weight, inside, isLeading: terms.Count == 0))
                continue;

            if (!(group.Key > 0 && group.Key <= 3))
            {
                return Fail(findings, Codes.BadOrder, equation,
                    $"The order of a time derivative is {MessageText.Number(group.Key)}, but must be in (0, 3].");
            }

            if (inside is not null && !FiniteCheck.Passes(weight, $"The weight of {Name(group.Key)}", equation.Span, inside, [0], findings))
                return null;
            terms.Add(new TimeTerm(group.Key, weight));
            weights.Add(values);
        }

        if (terms.Count == 0)
            return Fail(findings, Codes.NoTimeTerm, equation, "The equation has no time derivative of `u` whose weight is not zero.");
        if (terms[0].Order > 2)
        {
            findings.Warn(Codes.HighOrder, equation.Span,
                $"The order {MessageText.Number(terms[0].Order)} is above 2, where fine detail grows without bound, "
                + "so the tolerance may be out of reach.");
        }

        var initial = NeededInitial(problem, terms[0].Order, findings);
        if (LeadingSign(terms, weights, inside, equation, findings) is not { } sign)
            return null;
        equation = equation with { TimeTerms = terms, Flux = WithPositiveScale(equation.Flux, inside) };
        return problem with { Equation = sign > 0 ? equation : FieldAlgebra.Negate(equation), Initial = initial };
    }

    // The compiler cannot know the sign of what it divides by. Where that is 0 or takes both signs, there is no flux form.
    private static FluxForm? WithPositiveScale(FluxForm? flux, SampleSet? inside)
    {
        if (flux is not { Scale.VariesInSpace: true } || inside is null)
            return flux;
        double[] scale = inside.Evaluate(flux.Scale, 0);
        bool HasSign(int sign) => Array.TrueForAll(scale, value => sign * value > 0 && double.IsFinite(value));
        return HasSign(1) ? flux : HasSign(-1) ? FieldAlgebra.NegateRight(flux) with { Scale = FieldAlgebra.Negate(flux.Scale) } : null;
    }

    // Without bounds, only a trigger tells that a weight could be switched on somewhere.
    private static bool MayActBetweenSamples(Field weight, SampleSet? inside, bool isLeading)
    {
        if (weight.Formula is not { } formula || inside is null)
            return weight.VariesInSpace && weight.Triggers.Count > 0 && !isLeading;
        var chart = new DomainChart(inside.Region);
        var bounds = new Subdivision(formula, chart, CancellationToken.None);
        return bounds.Enclose(chart.Roots[0]) is { Range.Magnitude: > 0 } bound && (bound.Hidden > 0 || formula.HasSwitch);
    }

    private static int? LeadingSign(List<TimeTerm> terms, List<double[]> weights, SampleSet? inside, Equation equation, Findings findings)
    {
        static int Beyond(double[] values, int sign)
        {
            double noise = 1e-12 * values.Max(Math.Abs);
            return Array.FindIndex(values, value => sign * value > noise);
        }

        int positive = Beyond(weights[0], 1), negative = Beyond(weights[0], -1), sign = negative >= 0 ? -1 : 1;
        if (positive >= 0 && negative >= 0)
        {
            Fail(findings, Codes.WeightChangesSign, equation, $"The weight of {Name(terms[0].Order)} changes sign: it is positive at "
                + $"{inside?.Place(positive)} and negative at {inside?.Place(negative)}, where time would run backward. "
                + "The problem is ill-posed.");
            return null;
        }

        for (int j = 1; j < terms.Count && inside is not null; j++)
        {
            if (Beyond(weights[j], -sign) is var opposed and >= 0)
            {
                findings.Warn(Codes.OpposedWeight, equation.Span, $"The weight of {Name(terms[j].Order)} has the opposite sign to that of "
                    + $"{Name(terms[0].Order)}{(terms[j].Weight.VariesInSpace ? $" at {inside.Place(opposed)}" : "")}, "
                    + "so the solution may grow.");
            }
        }

        return sign;
    }

    private static List<InitialCondition> NeededInitial(Problem problem, double order, Findings findings)
    {
        var needed = new List<InitialCondition>();
        var missing = new List<string>();
        for (int derivative = 0; derivative < order; derivative++)
        {
            if (problem.Initial.FirstOrDefault(condition => condition.Derivative == derivative) is { } given)
                needed.Add(given);
            else
                missing.Add($"`initial {InitialName(derivative)} = ...`");
        }

        if (missing.Count > 0)
        {
            findings.Error(Codes.MissingInitial, problem.Equation.Span,
                $"A time derivative of order {MessageText.Number(order)} needs {string.Join(" and ", missing)}.");
        }

        return needed;
    }

    public static string InitialName(int derivative) => derivative == 0 ? "u" : "u_" + new string('t', derivative);

    private static string Name(double order) => $"`D[{MessageText.Number(order)}](u)`";

    // An order such as 0.1 * 3 + 0.7 must not need another initial condition for its last bit.
    private static double Tidy(double order) => Math.Abs(order - Math.Round(order, 12)) < 2e-15 ? Math.Round(order, 12) : order;

    private static Problem? Fail(Findings findings, string code, Equation equation, string message)
    {
        findings.Error(code, equation.Span, message);
        return null;
    }
}
