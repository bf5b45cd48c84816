namespace FracBem.Dsl.Outlines;

internal readonly record struct Vertex(double X, double Y)
{
    public bool IsFinite => Math.Abs(X) <= double.MaxValue && Math.Abs(Y) <= double.MaxValue;
}

/// <summary>Consecutive sides of a loop that bear the same boundary names.</summary>
internal sealed record NamedPolyline(IReadOnlyList<Vertex> Vertices, IReadOnlyList<string> Names);

/// <summary>Says why a file gives no outline, as a clause that can follow the file's name.</summary>
internal sealed class OutlineException(string reason) : Exception(reason);
