namespace FracBem.Bounds;

/// <summary>A continuous function of place that has no formula, and of which only the sign is used.</summary>
internal interface ILevelFunction
{
    double At(double x, double y);

    /// <summary>Its range on a box, and those of its two derivatives.</summary>
    (Interval Range, Interval SlopeX, Interval SlopeY) Enclose(Interval x, Interval y);

    Bound Enclose(in Bound x, in Bound y)
    {
        var (range, slopeX, slopeY) = Enclose(x.Range, y.Range);
        Cuboid slopes = default;
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            slopes[axis] = (slopeX * x.Slopes[axis]) + (slopeY * y.Slopes[axis]);
        var bound = Bound.Linear(At(x.Centre, y.Centre), slopes, Bound.UsualReach);
        return bound with { Range = bound.Range.Clamped(range.Low, range.High) };
    }
}
