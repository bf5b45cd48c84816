using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Features.Effects;

/// <summary>Bounds how much a model could amplify a disturbance, whatever u is, were diffusion to take none of it.</summary>
internal sealed class Growth
{
    /// <summary>Enough to raise rounding to the size of u.</summary>
    private const double LargestExponent = 50;

    private readonly Bound[] _variables = new Bound[Tape.VariableCount];

    private Growth(Region region, double end)
    {
        var chart = new DomainChart(region);
        chart.Enclose(chart.Roots[0].With(Cuboid.Time, new(0, end)), Bound.UsualReach, _variables);
        _variables[2] = _variables[3] = new Bound { Range = new(-1, 1), Centre = double.NaN };
        _variables[Tape.UnknownIndex] =
            new Bound { Range = Interval.Everything, Centre = double.NaN, Slopes = default(Cuboid).With(Cuboid.Unknown, 1) };
    }

    public static double Of(Problem problem, Region region)
    {
        var (equation, bounds) = (problem.Equation, new Growth(region, problem.EndTime));
        double rate = bounds.RangeOf(equation.U).High + bounds.SlopeInUnknown(equation.Varying?.Formula ?? 0);
        double Frequency(TimeTerm term) => Math.Pow(rate / bounds.RangeOf(term.Weight).Mignitude, 1 / term.Order);
        bool rimFeeds = problem.Conditions.Any(condition => (bounds.RangeOf(condition.U) * bounds.RangeOf(condition.Un)).Low < 0);
        bool pastFeeds = equation.TimeTerms.Any(term => bounds.RangeOf(term.Weight) is var weight
            && equation.TimeTerms.Any(other => other != term && (weight * bounds.RangeOf(other.Weight)).Low < 0));
        double exponent = rimFeeds || pastFeeds ? LargestExponent : rate <= 0 ? 0 : problem.EndTime * equation.TimeTerms.Min(Frequency);
        return Math.Exp(double.MinNumber(exponent, LargestExponent));
    }

    private Interval RangeOf(Field field) =>
        field.IsZero ? 0 : field.Formula is { } formula ? new Encloser(new(formula)).Enclose(_variables).Range : field.At(
            _variables[0].Centre, _variables[1].Centre, 0);

    private double SlopeInUnknown(Term terms)
    {
        var tape = new Tape(terms);
        return tape.Steps.Any(step => step.Term.Operation == Operation.Select && step.Switch.Has(Variables.U))
            ? double.PositiveInfinity
            : new Encloser(tape).Enclose(_variables).Slopes[Cuboid.Unknown].High;
    }
}
