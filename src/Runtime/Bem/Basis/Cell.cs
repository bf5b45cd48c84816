using System.Numerics;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;

namespace FracBem.Bem.Basis;

/// <summary>An interval of one of a cell's two coordinates.</summary>
internal readonly record struct Interval(double From, double To)
{
    /// <summary>The value at x in [-1, 1].</summary>
    public double At(double x) => From + ((To - From) * (1 + x) / 2);

    public double HalfLength => (To - From) / 2;
}

/// <summary>A box in the collapsed coordinates of a curved triangle: out from the apex, and across from one side to the other.</summary>
internal readonly record struct Cell(CurvedTriangle Triangle, int Apex, Interval Radial, Interval Angular)
{
    /// <summary>A box around the cell, with room for what its curved sides do between the points taken.</summary>
    public Box Bounds
    {
        get
        {
            var box = Outline(Triangle.IsStraight ? 1 : 6).Aggregate(Box.Empty, (around, z) => around.With(z));
            return Triangle.IsStraight ? box : box.Grown(0.02 * box.LongerSide);
        }
    }

    /// <summary>The point at (p, q) in the square [-1, 1]^2, and the area element there.</summary>
    public (Complex Position, double Jacobian) Map(double p, double q)
    {
        double radius = Radial.At(p), angle = Angular.At(q), first = radius * (1 - angle), second = radius * angle;
        var (position, jacobian) = Apex switch
        {
            0 => Triangle.Map(first, second),
            1 => Triangle.Map(1 - radius, first),
            _ => Triangle.Map(second, 1 - radius),
        };
        return (position, jacobian * radius * Radial.HalfLength * Angular.HalfLength);
    }

    public (Cell Lower, Cell Upper) Split(bool radially, double at) => radially
        ? (this with { Radial = Radial with { To = Radial.At(at) } }, this with { Radial = Radial with { From = Radial.At(at) } })
        : (this with { Angular = Angular with { To = Angular.At(at) } }, this with { Angular = Angular with { From = Angular.At(at) } });

    public IEnumerable<Complex> Outline(int pointsPerSide)
    {
        for (int k = 0; k <= 4 * pointsPerSide; k++)
        {
            double along = (2.0 * (k % pointsPerSide) / pointsPerSide) - 1;
            var (p, q) = (k / pointsPerSide % 4) switch { 0 => (along, -1.0), 1 => (1.0, along), 2 => (-along, 1.0), _ => (-1.0, -along) };
            yield return Map(p, q).Position;
        }
    }
}

/// <summary>A cell, and where its points stand among all the quadrature points.</summary>
internal readonly record struct CellRule(Cell Cell, int First, int Count);
