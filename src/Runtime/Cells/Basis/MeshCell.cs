using System.Numerics;
using FracBem.Cells.Meshing;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Basis;

/// <summary>A stretch of one axis of a patch that comes of halving it, and the degree of the polynomials along it.</summary>
internal readonly record struct Extent(Int128 From, Int128 To, int Degree)
{
    /// <summary>The whole axis. Where four materials meet, cells must be far smaller than the rounding of their places.</summary>
    public static readonly Int128 Unit = Int128.One << 120;

    private static readonly double Scale = (double)Unit;

    public double Length => (double)(To - From) / Scale;

    public int HalvingsLeft => (int)Int128.TrailingZeroCount(To - From);

    public bool CanHalve => To - From > 1;

    /// <summary>How many halvings in a row, up to this one, kept the given end.</summary>
    public int Streak(bool high) => (int)(Int128.TrailingZeroCount((high ? To : From) | Unit) - Int128.TrailingZeroCount(To - From));

    public bool Holds(Extent part) => From <= part.From && part.To <= To;

    public Extent Half(bool high) => high ? this with { From = (From + To) >> 1 } : this with { To = (From + To) >> 1 };

    public double At(double s) => ((double)From / Scale) + (s * Length);

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double Within(double coordinate) => Math.Clamp((coordinate - ((double)From / Scale)) / Length, 0, 1);
}

/// <summary>A rectangle in the coordinates of a patch. Its sides and corners are numbered as the patch's are.</summary>
internal readonly record struct MeshCell(int Patch, Extent Xi, Extent Eta)
{
    /// <summary>About its share of the unknowns.</summary>
    public int Size => Xi.Degree * Eta.Degree;

    public Extent this[int axis] => axis == 0 ? Xi : Eta;

    public static MeshCell Whole(int patch, int degree) => new(patch, new(0, Extent.Unit, degree), new(0, Extent.Unit, degree));

    public MeshCell With(int axis, Extent extent) => axis == 0 ? this with { Xi = extent } : this with { Eta = extent };

    /// <summary>The coordinate that is constant on a side.</summary>
    public Int128 Level(int side) => side % 2 == 0 ? this[1 - (side / 2)].From : this[1 - (side / 2)].To;

    public bool IsOnPatchSide(int side) => Level(side) == 0 || Level(side) == Extent.Unit;

    /// <summary>Whether one of its corners lies on a vertex at which u may be singular.</summary>
    public bool TouchesCorner(PatchMesh mesh, int corner)
    {
        var patch = mesh.Patches[Patch];
        return IsOnPatchSide(corner / 2) && (IsOnPatchSide(corner is 0 or 3 ? 2 : 3) || (patch.IsTriangle && corner < 2))
            && mesh.IsCorner(patch.Vertices[corner]);
    }

    public bool TouchesCorner(PatchMesh mesh) =>
        TouchesCorner(mesh, 0) || TouchesCorner(mesh, 1) || TouchesCorner(mesh, 2) || TouchesCorner(mesh, 3);

    /// <summary>How often it has been halved along an axis toward a corner that it touches, and at which end that lies.</summary>
    public (int Depth, bool High) Grading(PatchMesh mesh, int axis)
    {
        var (cell, extent) = (this, this[axis]);
        bool isAtApex = mesh.Patches[Patch].IsTriangle && Eta.From == 0;
        bool IsAt(int side) =>
            Meshing.Patch.Ends[side] is var ends && (cell.TouchesCorner(mesh, ends.From) || cell.TouchesCorner(mesh, ends.To));
        bool high = extent.From > 0;
        return IsAt((2 * (1 - axis)) + (high ? 1 : 0)) && !(isAtApex && axis == 0) ? (extent.Streak(high), high) : default;
    }

    /// <summary>A point of the unit square, with the derivatives along that square's axes.</summary>
    public MappedPoint At(PatchMesh mesh, double s, double t)
    {
        var (place, alongXi, alongEta) = mesh.Patches[Patch].At(Xi.At(s), Eta.At(t));
        return new MappedPoint(place, alongXi * Xi.Length, alongEta * Eta.Length);
    }

    /// <summary>The corners, with points between them if the cell is curved, anticlockwise.</summary>
    public Complex[] Outline(PatchMesh mesh, int curvedSteps)
    {
        int steps = mesh.Patches[Patch].IsStraight ? 1 : curvedSteps;
        var points = new Complex[4 * steps];
        for (int k = 0; k < steps; k++)
        {
            double s = (double)k / steps;
            (points[k], points[steps + k]) = (At(mesh, s, 0).Place, At(mesh, 1, s).Place);
            (points[(2 * steps) + k], points[(3 * steps) + k]) = (At(mesh, 1 - s, 1).Place, At(mesh, 0, 1 - s).Place);
        }
        return points;
    }

    public Box Bounds(PatchMesh mesh) => Outline(mesh, 4).Aggregate(Box.Empty, (box, point) => box.With(point));
}
