using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>
/// Tells the delta functions that matter from those whose weight vanishes where they act, as in the derivative of
/// <c>if(x > 0, x^2, 0)</c>. The test is numerical, and one that it cannot settle is taken to matter.
/// </summary>
internal static class Impulses
{
    private static readonly Uses[] Coordinates = [Uses.X, Uses.Y, Uses.T, Uses.U, Uses.Ux, Uses.Uy];

    // The compiler does not know the domain, so it looks for the jump from starts at many scales.
    private static readonly double[] Scales = [1, 0.3, 3, -1, 0.1, 10, -5, 1e-3, 1e3, 1e-6, 1e6];

    public static Expr Without(Expr e) => e.Substitute(Uses.Impulse, e.Algebra.Zero);

    public static Expr WithoutThoseInTime(Expr e) => e.Replace(Uses.Impulse, impulse => impulse.Has(Uses.T) ? e.Algebra.Zero : impulse);

    public static ModelErrorException Refusal(string kindOfJump) => new(
        Codes.DifferentiatedJump,
        $"This differentiates a jump {kindOfJump}, and the delta function that results is not supported yet. Smooth the jump with `tanh`.");

    /// <summary>The arguments of the impulses that matter. One at t = 0 does not: derivatives there are taken from the right.</summary>
    public static IEnumerable<Expr> Surviving(Expr e)
    {
        var form = LinearForm.Of(e, Uses.Impulse);
        var weighted = form.Terms.Where(term => !Vanishes(term.Value, Without(term.Key[0]))).Select(term => term.Key);
        var buried = form.Nonlinear.Nodes(Uses.Impulse).Where(node => node.Op == Op.Impulse);
        return weighted.Concat(buried).Select(impulse => Without(impulse[0])).Where(argument => argument != e.Algebra.T).Distinct();
    }

    private static bool Vanishes(Expr weight, Expr argument)
    {
        bool vanishesSomewhere = false;
        for (int trial = 0; trial < Scales.Length; trial++)
        {
            foreach (var coordinate in Coordinates.Where(argument.Has))
            {
                if (Root(argument, coordinate, trial) is not { } root)
                    continue;

                // A weight that vanishes like the distance shrinks a thousandfold between these two distances.
                double reach = root == 0 ? Math.Abs(Scales[trial]) : Math.Abs(root);
                double near = Largest(1e-9 * reach), far = Largest(1e-6 * reach);
                if (near > 0.1 * far && near > 1e-9 * Largest(1e-2 * reach))
                    return false;
                vanishesSomewhere |= near < Largest(1e-2 * reach);

                double Largest(double distance) =>
                    Math.Max(Size(At(weight, coordinate, root - distance, trial)), Size(At(weight, coordinate, root + distance, trial)));
            }
        }

        return vanishesSomewhere;
    }

    // A branch may be undefined on the side where it is not chosen.
    private static double Size(double value) => double.IsNaN(value) ? 0 : Math.Abs(value);

    // The secant method, along one coordinate.
    private static double? Root(Expr argument, Uses coordinate, int trial)
    {
        double a = Sample((int)coordinate, trial), b = 1.1 * a;
        double atA = At(argument, coordinate, a, trial);
        for (int i = 0; i < 50; i++)
        {
            double atB = At(argument, coordinate, b, trial);
            double next = atB == 0 ? b : b - (atB * (b - a) / (atB - atA));
            if (double.IsNaN(next) || double.IsInfinity(next))
                return null;
            if (Math.Abs(next) < 1e-14 * Math.Abs(Scales[trial]) && At(argument, coordinate, 0, trial) == 0)
                return 0;
            if (Math.Abs(next - b) <= 1e-14 * Math.Abs(next))
                return next;
            (a, atA, b) = (b, atB, next);
        }

        return null;
    }

    private static double Sample(int seed, int trial) => Scales[trial] * (0.6 + (0.39 * Math.Sin((12.9898 * seed) + (78.233 * trial))));

    // Params are moved off their defaults, since the answer must hold for all their values. A special function is
    // replaced by an arbitrary positive one, which keeps equal calls equal and adds no zeros.
    private static double At(Expr e, Uses coordinate, double value, int trial) => new Evaluator((node, operands) => node.Op switch
    {
        Op.Symbol when node.OwnUse == coordinate => value,
        Op.Symbol => node.OwnUse == Uses.T ? Math.Abs(Sample((int)node.Value, trial)) : Sample((int)node.Value, trial),
        Op.Parameter => Nudged(e.Algebra.TypicalValues[node], node.Value + trial),
        _ => 2 + Math.Sin((int)node.Op + operands.Where(operand => !double.IsNaN(operand)).Select((operand, i) => operand * (i + 1)).Sum()),
    }).Of(e);

    private static double Nudged(double typical, double seed) => (typical == 0 ? 0.1 : typical) * (1 + (0.05 * Math.Sin(1 + (7 * seed))));
}
