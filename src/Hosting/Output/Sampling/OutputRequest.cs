namespace FracBem.Hosting.Output.Sampling;

/// <summary>What result files should hold. What is left unset follows the format.</summary>
/// <param name="GridX">The number of points across the domain's bounding box.</param>
/// <param name="GridY">The number up it; if null, as many as make the cells square.</param>
/// <param name="Times">The times, in the order wanted.</param>
/// <param name="Fields">u and its derivatives; if empty, u.</param>
internal sealed record OutputRequest(int? GridX, int? GridY, IReadOnlyList<double>? Times, IReadOnlyList<Quantity> Fields)
{
    public static OutputRequest Default { get; } = new(null, null, null, [Quantity.U]);

    public bool HasGrid => GridX is not null || GridY is not null;
}
