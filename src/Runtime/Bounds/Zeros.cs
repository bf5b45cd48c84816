using FracBem.Functions;

namespace FracBem.Bounds;

/// <summary>Finds every sign change of a formula along one axis, by halving until it is monotone or has one sign.</summary>
internal static class Zeros
{
    /// <summary>Enough for about 100,000 zeros.</summary>
    private const int MostBoxes = 1_000_000;

    /// <summary>The zeros in rising order, strictly inside the side; null if they cannot be told apart within the budget.</summary>
    /// <param name="argument">The formula.</param>
    /// <param name="boxes">Where to look, end to end.</param>
    /// <param name="axis">The only axis on which the formula depends.</param>
    public static List<double>? Along(Subdivision argument, IReadOnlyList<Cuboid> boxes, int axis)
    {
        var box = boxes[0].With(axis, boxes[0][axis].Hull(boxes[^1][axis]));

        // A formula that is exactly 0 for a stretch switches at the ends of that stretch, which are the zeros of an inner argument.
        double Value(double s) => argument.At(box.With(axis, s));
        List<double> zeros = [];
        var pending = new Stack<Cuboid>(boxes.Reverse());
        var (last, lastValue) = (box[axis].Low, Value(box[axis].Low));
        for (int count = 0; pending.TryPop(out var part); count++)
        {
            if (count > MostBoxes)
                return null;
            var bound = argument.Enclose(part);
            bool isSimple = !bound.MayChangeSign || bound.Range.High == 0
                || bound.IsFlat || (bound.IsMonotone && !double.IsNaN(bound.Centre));
            if (!isSimple && argument.Chart.CanHalve(part, axis))
            {
                var (lower, upper) = part.Halves(axis);
                pending.Push(upper);
                pending.Push(lower);
                continue;
            }

            double end = part[axis].High, value = Value(end);
            if ((lastValue < 0 && value > 0) || (lastValue > 0 && value < 0))
                zeros.Add(Roots.Between(Value, last, end));
            if (value != 0)
                (last, lastValue) = (end, value);
        }

        zeros.RemoveAll(zero => zero <= box[axis].Low || zero >= box[axis].High);
        return zeros;
    }

    /// <summary>The zeros of several arguments, with those that differ only by rounding merged.</summary>
    public static List<double>? OfAll(IEnumerable<Subdivision> arguments, IReadOnlyList<Cuboid> boxes, int axis)
    {
        List<double> all = [];
        foreach (var argument in arguments)
        {
            if (Along(argument, boxes, axis) is not { } zeros)
                return null;
            all.AddRange(zeros);
        }

        all.Sort();
        return [.. all.Where((zero, k) => k == 0 || zero - all[k - 1] > 1e-13 * Math.Abs(zero))];
    }
}
