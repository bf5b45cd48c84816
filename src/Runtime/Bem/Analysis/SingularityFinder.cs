using System.Numerics;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Bem.Analysis;

/// <summary>Chooses singular particular solutions for the strongest corners and for the holes.</summary>
internal sealed class SingularityFinder(Problem problem, Region region, double tolerance)
{
    /// <summary>A corner gets functions above this strength and this exponent. Below that exponent they are too ill-conditioned.</summary>
    private const double StrongCorner = 0.5, LeastExponent = 0.25;

    /// <summary>Above this tolerance, or with more than a few corners, the functions stop at the lower order.</summary>
    private const double LooseTolerance = 1e-5, FewCorners = 8, LowOrder = 3.4, HighOrder = 4.7;

    private const int MostForCorners = 220, ManyCorners = 40;
    private const int MostForHoles = 300;

    /// <summary>What a source, a dipole and the next multipoles give rise to, most important first.</summary>
    private static readonly SingularTerm[] HoleTerms =
    [
        new(1, 1, 0, true), new(1, 0, 0, true), new(1, -1, 0, false), new(2, 2, 0, true), new(2, 1, 0, true),
        new(1, -2, 0, false), new(2, 0, 0, true), new(2, -1, 0, false), new(1, -3, 0, false),
    ];

    public SingularSite[] Find(IReadOnlyList<Side> sides)
    {
        List<SingularSite> sites = [];
        var corners = sides
            .Where(side => side.Start is { Strength: > StrongCorner, Exponent: > LeastExponent, IsSingular: true })
            .OrderBy(side => side.Start!.Exponent)
            .ToList();
        bool isPlain = corners.Count == 0 || IsPlain();

        // Among many corners each is small, and so is its effect.
        foreach (var side in corners.Count > ManyCorners ? [] : corners)
        {
            var site =
                AtCorner(sides.First(other => other.End == side.Start), side, isPlain, tolerance > LooseTolerance
                    || corners.Count > FewCorners ? LowOrder : HighOrder);
            if (site is { Count: > 0 } && sites.Sum(other => other.Count) + site.Count <= MostForCorners)
                sites.Add(site);
        }

        int holes = region.Loops.Count - 1;
        int terms = holes == 0 ? 0 : Math.Min(tolerance > LooseTolerance ? 3 : HoleTerms.Length, ((MostForHoles / holes) + 1) / 2);
        if (terms > 0)
        {
            sites.AddRange(
                region.Loops.Skip(1).Select(loop => new SingularSite(loop.Core, 0, 1, double.PositiveInfinity, new(HoleTerms[..terms]))));
        }

        return [.. sites];
    }

    /// <summary>
    /// Whether the operator is a multiple of the Laplacian plus a reaction, so that singularities rise by two orders at a time.
    /// </summary>
    private bool IsPlain() => problem.Equation.Varying?.Reads.All(quantity => quantity == Quantity.U) != false
        && region.Cover(6).Select(OperatorAt).All(at => !at.HasGradient && !at.IsAnisotropic);

    private PointOperator OperatorAt(Point point)
    {
        var e = problem.Equation;
        var at = new PointOperator([0], [0]);
        at.SetFromModel(
            0, region.Frame, [.. new[] { e.U, e.Ux, e.Uy, e.Uxx, e.Uxy, e.Uyy }.Select(field => field.At(point.X, point.Y, 0))]);
        return at;
    }

    private Complex BeltramiAt(Complex z)
    {
        var at = OperatorAt(region.Frame.ToModel(z)).Table;
        var curvature = new Complex(at[0, PointOperator.Uxx] - at[0, PointOperator.Uyy], at[0, PointOperator.Uxy]);
        double half = at[0, PointOperator.Uxx] + at[0, PointOperator.Uyy];
        var beltrami = -curvature / (half + Math.Sqrt((half * half) - (curvature.Magnitude * curvature.Magnitude)));
        return beltrami.Magnitude is > 1e-12 and < 0.9 ? beltrami : 0;
    }

    private SingularSite? AtCorner(Side before, Side after, bool isPlain, double highestOrder)
    {
        var position = after.Start!.Position;
        var beltrami = isPlain ? 0 : BeltramiAt(position);
        var wedge = new Wedge(problem, region.Frame, before, after, beltrami);
        if (wedge.IsOblique || (beltrami != 0 && !(wedge.First.IsDirichlet && wedge.Second.IsDirichlet)))
            return null;
        List<SingularTerm> terms = [];
        for (double exponent = wedge.Exponent; exponent + 1 < highestOrder; exponent += Math.PI / wedge.Angle)
        {
            // A whole exponent gives polynomials, which the basis has already.
            if (Math.Abs(exponent - Math.Round(exponent)) < 0.01)
                continue;
            int least = beltrami == 0 ? 1 : 0;
            for (int rise = least; exponent + rise < highestOrder; rise++)
            {
                int most = isPlain ? rise / 2 : rise == 0 ? 0 : Math.Min(rise + 1, 3);
                terms.AddRange(Enumerable.Range(least, most - least + 1).Select(k => new SingularTerm(k, rise - k, exponent, false)));
            }
        }

        // The cut leaves through the middle of the outside, and stops halfway to the domain if it would meet it again.
        var inward = wedge.Bisector;
        var outward = -(inward - (beltrami * Complex.Conjugate(inward))) / (1 - (beltrami.Magnitude * beltrami.Magnitude));
        double free = FreeLength(position, outward);
        return free < 0.01 ? null : new SingularSite(position, beltrami, Complex.Conjugate(inward), free / 2, new([.. terms]));
    }

    // Each step is shorter than the distance to the rim, so no part of the domain, however thin, is stepped over.
    private double FreeLength(Complex start, Complex direction)
    {
        double length = 1e-7;
        if (region.IsInside(start + (length * direction)))
            return 0;
        while (length * direction.Magnitude < 3)
        {
            double room = region.Nearest(start + (length * direction)).Distance / direction.Magnitude;
            if (room < 0.03 * length)
                return length;
            length += 0.9 * room;
        }

        return double.PositiveInfinity;
    }
}
