namespace FracBem.Sampling;

/// <summary>
/// Finds the pole that a saturating uptake such as <c>u / (K + u)</c> has at -K. It repels u, so a true solution never crosses it.
/// But a small error can, and the terms look just as smooth on the far side, where they would drive u down for ever.
/// </summary>
internal static class PoleBelowZero
{
    /// <summary>The powers of two that are searched, which cover any sensible units.</summary>
    private const int Octaves = 100;

    private const int Halvings = 50;

    /// <summary>Closing in on a pole raises the terms by far more than this, and closing in on a jump or a root does not.</summary>
    private const double Rise = 1e6;

    /// <summary>The pole at a place, given one that was found at another. It is usually the same.</summary>
    public static double Near(SoftenedTerms terms, double known) =>
        terms.Push(known) > Rise * Math.Abs(terms.Push(known / 2)) ? known : Find(terms, known);

    /// <summary>The highest such pole below the lowest initial value, at a place; minus infinity if there is none.</summary>
    public static double Find(SoftenedTerms terms, double lowestInitial)
    {
        double above = Math.Min(lowestInitial, -Math.ScaleB(1, -Octaves)), push = terms.Push(above);
        for (int i = 0; i < 2 * Octaves; i++)
        {
            // Not quite a doubling, which would land on a pole at a round value.
            double below = 1.9 * above, next = terms.Push(below);
            if (push > 0 && next < 0)
                return Between(terms, below, above);
            (above, push) = (below, next);
        }

        return double.NegativeInfinity;
    }

    private static double Between(SoftenedTerms terms, double below, double above)
    {
        double first = terms.Push(above);
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (below + above) / 2;
            (below, above) = terms.Push(middle) > 0 ? (below, middle) : (middle, above);
        }

        return terms.Push(above) > Rise * first ? above : double.NegativeInfinity;
    }
}
