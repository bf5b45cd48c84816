using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Geometry;

namespace FracBem.Features.State;

/// <summary>The domain, with one part of the state on the last axis and the rest anywhere in their ranges.</summary>
internal sealed class StateChart(Region region, Interval[] ranges, Quantity quantity) : DomainChart(region)
{
    public Interval Range => ranges[(int)quantity];

    public Variables Variable => (Variables)((int)Variables.U << (int)quantity);

    public Cuboid Whole(double end) => Roots[0].With(Cuboid.Time, new(1e-9 * end, end)).With(Cuboid.Unknown, Range);

    public override bool IsSmall(in Cuboid box) => box[Cuboid.Unknown].Width < 1e-9 * Range.Width;

    public override bool CanHalve(in Cuboid box, int axis) =>
        base.CanHalve(box, axis) && (axis != Cuboid.Unknown || box[axis].Width > FinestSide * Range.Width);

    public override void Enclose(in Cuboid box, double reach, Span<Bound> variables)
    {
        base.Enclose(box, reach, variables);
        for (int k = 0; k < ranges.Length; k++)
            variables[Tape.UnknownIndex + k] = new Bound { Range = ranges[k], Centre = double.NaN };
        variables[Tape.UnknownIndex + (int)quantity] = Along(box, Cuboid.Unknown, reach);
    }

    public override void Locate(in Cuboid point, Span<double> variables)
    {
        base.Locate(point, variables);
        for (int k = 0; k < ranges.Length; k++)
            variables[Tape.UnknownIndex + k] = k == (int)quantity ? point[Cuboid.Unknown].Low : ranges[k].Middle;
    }
}
