using FracBem.LinearAlgebra;

namespace FracBem.Modeling;

/// <summary>Hands tables to the varying terms.</summary>
internal static class Jets
{
    /// <summary>Six columns, in the order of <see cref="Quantity"/>.</summary>
    public static Jet Of(Matrix columns) =>
        new(columns.Column(0), columns.Column(1), columns.Column(2), columns.Column(3), columns.Column(4), columns.Column(5));
}
