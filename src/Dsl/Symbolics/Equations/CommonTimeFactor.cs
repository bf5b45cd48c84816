using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary>Divides an equation by a factor that depends on t, where that frees chosen coefficients of t.</summary>
internal static class CommonTimeFactor
{
    /// <summary>The divided form and the factor, or null if the chosen coefficients depend on t in different ways.</summary>
    public static (LinearForm Form, Expr Factor)? Remove(LinearForm form, Uses chosen)
    {
        var inTime = new Factoring(e => e.Has(Uses.T));
        var parts = form.Terms.Where(term => term.Key.Has(chosen)).ToDictionary(term => term.Key, term => inTime.Of(term.Value));
        if (parts.Values.Select(part => part.Marked).Distinct().ToList() is not [var factor])
            return null;

        var divided = form.Map(part => part / factor);
        var terms = divided.Terms.ToDictionary(
            term => term.Key, term => parts.TryGetValue(term.Key, out var part) ? part.Plain : term.Value);
        return (divided with { Terms = terms }, factor);
    }
}
