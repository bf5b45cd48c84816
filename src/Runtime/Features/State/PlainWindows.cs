using FracBem.Bounds;

namespace FracBem.Features.State;

/// <summary>
/// Clears at once the windows on which a term hides nothing in the whole box of places, times and values of u. That is most windows of
/// most models, and costs far less than following the solution.
/// </summary>
internal sealed class PlainWindows(Tape term)
{
    /// <summary>The share of its range by which u may pass its values at the places of a table.</summary>
    private const double Margin = 0.25;

    private static readonly int[] VariableOfAxis = [0, 1, Tape.TimeIndex, Tape.UnknownIndex];

    private readonly Encloser _encloser = new(term) { HidesEverySwitch = true };
    private readonly Bound[] _bounds = new Bound[Tape.VariableCount];
    private readonly double[] _state = new double[Tape.VariableCount];

    /// <summary>The box that holds some consecutive times of a table.</summary>
    public Cuboid Hull(StateTable table, int first, int count)
    {
        Cuboid box = default;
        for (int k = 0; k < count * table.PlaceCount; k++)
        {
            table.Read(k / count, first + (k % count), _state);
            for (int axis = 0; axis < Cuboid.Axes; axis++)
                box[axis] = k == 0 ? _state[VariableOfAxis[axis]] : box[axis].Hull(_state[VariableOfAxis[axis]]);
        }

        return box;
    }

    /// <summary>Only for a term without derivatives of u, since those can be far larger between places than at them.</summary>
    public bool IsPlain(Cuboid box)
    {
        box[Cuboid.Unknown] = box[Cuboid.Unknown].Widened(Margin * box[Cuboid.Unknown].Width);
        for (int axis = 0; axis < Cuboid.Axes; axis++)
        {
            var slopes = default(Cuboid).With(axis, box[axis].Width / 2);
            _bounds[VariableOfAxis[axis]] = Bound.Linear(box[axis].Middle, slopes, Bound.UsualReach);
        }

        return _encloser.Enclose(_bounds).Hidden == 0;
    }
}
