namespace FracBem.Bounds;

/// <summary>Says what a formula's variables are on a cuboid. This one has time alone; others add the plane or a curve.</summary>
internal class Chart
{
    /// <summary>No side in space is halved below this.</summary>
    protected const double FinestSide = 1e-12;

    /// <summary>Some fifty roundings.</summary>
    private const double FinestRelativeSide = 1e-14;

    /// <summary>Whether any of the cuboid belongs to the domain.</summary>
    public virtual bool Meets(in Cuboid box) => true;

    /// <summary>Whether the cuboid is so small in space that a pole along a curve need be followed no further.</summary>
    public virtual bool IsSmall(in Cuboid box) => false;

    public virtual bool CanHalve(in Cuboid box, int axis) =>
        box[axis].Width > (axis < Cuboid.Time ? FinestSide : Math.Max(FinestRelativeSide * box[axis].Magnitude, 1e-100));

    /// <summary>Writes the bound of each variable. See <see cref="Bound.UsualReach"/>.</summary>
    public virtual void Enclose(in Cuboid box, double reach, Span<Bound> variables) =>
        variables[Tape.TimeIndex] = Along(box, Cuboid.Time, reach);

    /// <summary>Writes the value of each variable at the low corner.</summary>
    public virtual void Locate(in Cuboid point, Span<double> variables) => variables[Tape.TimeIndex] = point[Cuboid.Time].Low;

    protected static Bound Along(in Cuboid box, int axis, double reach) =>
        Bound.Linear(box[axis].Middle, default(Cuboid).With(axis, box[axis].Width / 2), reach) with { Range = box[axis] };
}
