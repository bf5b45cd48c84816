using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary>
/// <c>Scale * sum(TimeTerms) = dx(X) + dy(Y) + Rest</c>, with no second derivative in any part. An impulse that is left in X or Y would
/// make u jump, and one in Rest has no meaning. Either is a fault only if it lies in the domain, which the runtime decides.
/// </summary>
internal sealed record CollectedFlux(SpaceTerms X, SpaceTerms Y, SpaceTerms Rest, Formula Scale, bool KeepsGradient, bool IsManufactured)
{
    public IEnumerable<SpaceTerms> Parts => [X, Y, Rest];

    /// <summary>Null where the equation has no such form.</summary>
    /// <param name="equation">The equation with its derivatives worked out.</param>
    /// <param name="held">What its time terms equal, with the derivatives held.</param>
    /// <param name="solution">The solution that its source is manufactured for, if any.</param>
    public static CollectedFlux? Of(CollectedEquation equation, Expr held, Expr? solution)
    {
        var algebra = held.Algebra;
        if (Split(CaputoRules.Expand(held)) is not var (terms, rest))
            return null;
        var lost = equation.TimeTerms.SelectMany(term => term.Weight.Triggers).Select(trigger => trigger.Argument)
            .Concat(terms.SelectMany(term => Impulses.Surviving(term.Factor)))
            .ToList();
        terms = terms.ConvertAll(term => term with { Factor = Impulses.Without(term.Factor) });

        var acting = terms.FindAll(term => term.ActsAtJumps);
        var factors = new OuterFactors();
        var common = factors.Divisor(acting, algebra);
        if (common is null)
        {
            // The equation cannot follow a jump that moves, and the gradient is continuous only under a flux that has no jump itself.
            if (acting.SelectMany(OuterFactors.Jumps).Any(argument => argument.Has(Uses.T | Uses.Unknown)))
                return null;
            lost.AddRange(acting.SelectMany(term => Impulses.Surviving(Impulses.Without(term.Flux).Derivative(term.Axis))));
        }

        var divisor = common ?? algebra.One;
        var (x, y) = (algebra.Zero, algebra.Zero);
        rest /= divisor;
        foreach (var term in terms.Select(term => factors.Divide(term, divisor)))
        {
            if (!term.ActsAtJumps && !term.Factor.IsConstant)
            {
                rest += term.Factor * term.Derivative;
                continue;
            }

            (x, y) = term.Axis == Uses.X ? (x + (term.Factor * term.Flux), y) : (x, y + (term.Factor * term.Flux));
            rest -= Impulses.Without(term.Factor.Derivative(term.Axis)) * Impulses.Without(term.Flux);
        }

        var form = LinearForm.Of(rest, Uses.Unknown);
        var source = solution is null ? form.Known : Manufacture(equation, divisor, x, y, form.Operator, solution);
        var others = SpaceTerms.Of(form, source);
        Trigger[] triggers = [.. others.Source.Triggers.Union(lost.Select(argument => new Trigger(TriggerKind.Impulse, argument)))];
        others = others with { Source = others.Source with { Triggers = triggers } };
        return new(Collect(x), Collect(y), others, Formula.Of(1 / divisor), KeepsGradient: common is null, solution is not null);
    }

    /// <summary>The derivatives whose factors can move inside them, and all else; null if a second derivative is left over.</summary>
    private static (List<FluxTerm> Terms, Expr Others)? Split(Expr held)
    {
        const Uses Slopes = Uses.Gradient | Uses.SecondDerivatives;
        var algebra = held.Algebra;
        var written = LinearForm.Of(held, Uses.Held);
        var terms = written.Terms.Where(term => !term.Value.Has(Slopes))
            .Select(term => new FluxTerm(term.Value, term.Key[0], HeldDerivatives.AxisOf(term.Key)))
            .ToList();
        var others = written.Known + written.Nonlinear
            + algebra.Sum(written.Terms.Where(term => term.Value.Has(Slopes)).Select(term => term.Value * term.Key));

        var bare = LinearForm.Of(HeldDerivatives.Release(others), Uses.SecondDerivatives);
        if (!bare.Nonlinear.IsZero || bare.Terms.Values.Any(factor => factor.Has(Slopes)))
            return null;

        // Halving the mixed derivative keeps the tensor symmetric.
        var (ux, uy, half) = (algebra.Symbol(Uses.Ux), algebra.Symbol(Uses.Uy), 0.5 * bare[Uses.Uxy]);
        FluxTerm[] plain = [new(bare[Uses.Uxx], ux, Uses.X), new(half, uy, Uses.X), new(half, ux, Uses.Y), new(bare[Uses.Uyy], uy, Uses.Y)];
        terms.AddRange(plain.Where(term => !term.Factor.IsZero));
        return (terms, bare.Known);
    }

    private static Expr Manufacture(CollectedEquation equation, Expr divisor, Expr x, Expr y, Expr rest, Expr solution)
    {
        var algebra = rest.Algebra;
        var inTime = algebra.Sum(equation.TimeTerms.Select(term => term.Weight.Value * algebra.Apply(Op.TimeDerivative, term.Order)));
        var inSpace = Impulses.Without(x.Derivative(Uses.X) + y.Derivative(Uses.Y) + rest);
        return Formula.Pointwise(((inTime / divisor) - inSpace).WithSolution(solution));
    }

    private static SpaceTerms Collect(Expr flux)
    {
        var form = LinearForm.Of(flux, Uses.Unknown);
        return SpaceTerms.Of(form, form.Known);
    }
}
