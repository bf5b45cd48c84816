using static System.FormattableString;

namespace FracBem.Features;

/// <summary>Says why a model's data cannot be followed, and what would help.</summary>
internal static class Obstacles
{
    public const string DifferentiatedJump =
        "The equation differentiates a coefficient that jumps inside the domain. Only cells model that, and they cannot take this model. "
        + Smoothing;

    public const string MovingJump =
        "The data has a jump that moves, which cannot be integrated reliably. " + Smoothing
        + " If it only changes place at fixed times, write each place as a term of its own, times a switch in t.";

    /// <summary>A much narrower transition would be refused in its turn.</summary>
    private const string Smoothing = "It can be solved as tanh(d / w), where d is the distance from it and w about a tenth of the domain.";

    public const string WaveFromJump =
        "A wave carries on what the initial values do at a switch, and boundary elements can miss it. Use cells, or smooth them.";

    public const string NarrowBand =
        "A nonlinear term acts only in a narrow band of u or its gradient, or just at the crest that u reaches, and may have acted "
        + "between two samples. Widen the band.";

    public const string Entangled =
        "A nonlinear term has a pulse, a spot or a jump that shifts with u, and each solve found it somewhere new. If you can, write "
        + "it as a formula in x, y and t times one in u.";

    public const string TooManyShapes =
        "The source or the boundary data takes too many shapes in time, as a moving spot does if it has a kink or travels hundreds of "
        + "its widths. Smooth it, widen it or end sooner.";

    public const string Outweighed = "The terms of the model are so much larger than u that their rounding could move it. Rescale them.";

    public static string TooThin(string place) =>
        $"The data has a ridge, a front or ripples near {place}, too thin to follow along their length. "
        + "Widen them, keeping their integral.";

    public static string CarriedOff(string place) =>
        $"Drift carries off a narrow part of the data near {place}, which only cells can follow. Use them, or widen it.";

    public static string Skin(string place) =>
        $"The data has a layer along the rim near {place}, too thin to integrate. Give what it puts in as a flux, in the condition on u_n.";

    public static string WithinRounding(string what) =>
        $"{what} has a patch or a pulse so thin that rounding hides it. Widen it, keeping its integral.";

    public static string SteepPole(string what, string place) =>
        $"{what} becomes infinite near {place}, too steeply to integrate. "
        + "Round it off, as (d + w)^(-p) does d^(-p), with w about a hundredth of the domain.";

    public static string UnmarkedJump(string what, string place) =>
        $"{what} jumps near {place}, where a quotient changes its sign. Write the jump with if, step or sign.";

    public static string TooEarly(string what) =>
        $"{what} has a pulse too soon after t = 0 to follow. Put what it does into the initial values.";

    public static string TooManySwitches(string what) => $"{what} switches too often to find every switch.";

    public static string Unbounded(string what, string? place, double? time) =>
        $"{what} has more fine detail than can be bounded within the budget"
        + (place is null ? "" : $", near {place}") + (time is { } t ? Invariant($", at about t = {t:G4}") : "")
        + ". Look there for very fast ripples, a very thin ridge, a quotient that is 0/0 along a curve, "
        + "or a corner that is written without abs, as in asin(sin(t)).";
}
