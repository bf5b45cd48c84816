using FracBem.Modeling;

namespace FracBem.Adaptivity;

/// <summary>A rough price of a round, known before it is paid.</summary>
/// <param name="Nodes">Boundary nodes.</param>
/// <param name="Functions">Particular solutions.</param>
/// <param name="Points">Quadrature points.</param>
/// <param name="StoredFields">Tables over all points and functions that varying terms need.</param>
internal readonly record struct Cost(double Nodes, double Functions, double Points, int StoredFields)
{
    public double Operations => (0.7 * Nodes * Nodes * Nodes) + (60 * Functions * Functions * Functions)
        + (Points * Functions * ((4 * Nodes) + (7 * Functions)) * (1 + StoredFields));

    public long Bytes => (long)(8 * ((Nodes * Nodes) + (20 * Functions * Functions) + (8 * Nodes * Functions)
        + (Points * (60 + (StoredFields * Functions))) + (6000 * Functions)));

    public static int FieldsFor(Equation equation) => equation.Varying is { } terms ? 1 + terms.Reads.Count(q => q != Quantity.U) : 0;
}
