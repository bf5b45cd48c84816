using System.Runtime.CompilerServices;
using FracBem.Cells.Basis;

namespace FracBem.Cells.Refinement;

/// <summary>What the highest modes of a function along one axis of a cell say of those that are missing.</summary>
/// <param name="Size">The likely size of the first missing mode.</param>
/// <param name="Decay">The likely ratio of one mode to the one before.</param>
/// <param name="Lean">Near 1 if the highest modes add up at the high end of the axis, and near -1 if at the low end.</param>
internal readonly record struct Tail(double Size, double Decay, double Lean)
{
    /// <summary>A faster decay is more often luck than smoothness.</summary>
    private const double FastestDecay = 0.04;

    /// <summary>All the missing modes together. A layer that is far too thin for the cell has about as many as the degree.</summary>
    public double Sum(int degree) => Size / Math.Max(1 - Decay, 1.0 / degree);

    /// <param name="modes">The cell's coefficients.</param>
    /// <param name="weights">The square of the size of each mode, in the norm that is wanted.</param>
    /// <param name="link">The cell's link.</param>
    /// <param name="axis">The axis.</param>
    /// <param name="degree">The highest for which the cell has every mode.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tail Of(ReadOnlySpan<double> modes, ReadOnlySpan<double> weights, CellLink link, int axis, int degree)
    {
        var (step, sideStep, count) = axis == 0 ? (1, link.Across, link.Up) : (link.Across, 1, link.Across);
        Span<double> squares = stackalloc double[4];
        double together = 0;
        for (int back = 0; back < Math.Min(4, degree); back++)
        {
            for (int j = 0, k = (degree - back) * step; j < count; j++, k += sideStep)
            {
                squares[back] += modes[k] * modes[k] * weights[k];
                together += back == 0 ? modes[k] * modes[k - step] * Math.Sqrt(weights[k] * weights[k - step]) : 0;
            }
        }
        if (squares[0] + squares[1] == 0)
            return new Tail(0, FastestDecay, 0);
        // Symmetry can make every other mode vanish, so modes are compared in pairs.
        double inPairs = degree >= 4 ? (squares[0] + squares[1]) / (squares[2] + squares[3]) : 0;
        double ofLast = squares[0] / Math.Max(squares[1], squares[2]);
        double decay = Math.Clamp(Math.Pow(Math.Max(inPairs, ofLast), degree == 2 ? 0.5 : 0.25), FastestDecay, 1);
        double size = decay * Math.Sqrt(Math.Max(squares[0], degree > 2 ? squares[1] * decay * decay : 0));
        return new Tail(size, decay, together == 0 ? 0 : together / Math.Sqrt(squares[0]) / Math.Sqrt(squares[1]));
    }
}
