using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Effects;
using FracBem.Geometry;
using FracBem.Geometry.Curves;

namespace FracBem.Features;

/// <summary>
/// Finds data that is packed between the rim and a switch very close to it. A smooth basis takes in only half of such a skin, and
/// does so in every round.
/// </summary>
internal static class Skins
{
    private const double Thickest = 6e-4, Thinnest = 1e-14;

    /// <summary>A skin may hold this many times what is negligible, which is still a small part of the tolerance.</summary>
    private const double Allowance = 100;

    private static readonly double[] Fractions = [0.03, 0.13, 0.25, 0.37, 0.49, 0.61, 0.73, 0.89, 0.97];

    /// <summary>A place on such a skin, if one matters.</summary>
    public static Complex? Find(Tape shape, Region region, Significance significance, double end)
    {
        Tape[] arguments = [.. shape.Switches.Where(z => z.Has(Variables.Space)).Select(z => new Tape(z))];
        double At(Tape tape, Complex z) => region.Frame.ToModel(z) is var (x, y) ? tape.At(x, y, 0.618 * end) : 0;
        var mean = new Lazy<double>(() => region.Cover(600).Select(point => Math.Abs(At(shape, region.Frame.ToFrame(point))))
            .Where(double.IsFinite).DefaultIfEmpty().Average());

        bool HasSkin(Edge edge, double s)
        {
            Complex place = edge.Position(s), inward = Complex.ImaginaryOne * edge.Tangent(s) / edge.Tangent(s).Magnitude;
            if (!arguments.Any(z => At(z, place + (Thinnest * inward)) * At(z, place + (Thickest * inward)) < 0))
                return false;
            double below = Math.Abs(At(shape, place + (Thickest * inward))), content = 0;
            for (double depth = Thickest / 2; depth > Thinnest; depth /= 2)
                content = double.MaxNumber(content, (Math.Abs(At(shape, place + (depth * inward))) - (2 * below)) * depth);
            return content > Allowance * significance.Negligible * mean.Value && !significance.IsOnDirichletRim(place);
        }

        // A curve that merely crosses the rim may do so at one of the places.
        foreach (var edge in arguments.Length > 0 ? region.Loops.SelectMany(loop => loop.Edges) : [])
        {
            if (Fractions.Where(s => HasSkin(edge, s)).Take(2).ToList() is [var first, _])
                return edge.Position(first);
        }

        return null;
    }
}
