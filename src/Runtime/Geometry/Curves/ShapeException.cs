using FracBem.Diagnostics;

namespace FracBem.Geometry.Curves;

/// <summary>A fault in one shape. The message continues a sentence that starts "The domain" or "The hole".</summary>
internal sealed class ShapeException(string code, string message) : Exception(message)
{
    public string Code => code;

    public static ShapeException NotFinite() => new(Codes.ShapeNotFinite, "has a coordinate, radius or angle that is not a finite number.");

    public static ShapeException NotFinite(double parameter) =>
        new(Codes.ShapeNotFinite, $"has a curve that is not finite where its parameter is {MessageText.Number(parameter)}.");

    public static ShapeException NoArea() => new(Codes.NoArea, "has no area, or is too thin for its coordinates to tell its sides apart.");

    public static ShapeException TooDetailed(string what) => new(Codes.ShapeTooDetailed, $"has {what}. Simplify its outline.");
}
