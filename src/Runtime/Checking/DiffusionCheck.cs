using System.Numerics;
using FracBem.Diagnostics;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Checks that the second-order terms of an equation in normal form smooth the solution.</summary>
internal static class DiffusionCheck
{
    public static void Run(Problem problem, SampleSet inside, double[] times, Findings findings)
    {
        var equation = problem.Equation;
        double[][] fixedPart = [inside.Evaluate(equation.Uxx, 0), inside.Evaluate(equation.Uxy, 0), inside.Evaluate(equation.Uyy, 0)];
        if (equation.Varying is not { } varying)
        {
            bool varies = equation.Uxx.VariesInSpace || equation.Uxy.VariesInSpace || equation.Uyy.VariesInSpace;
            WarnOfGaps(Judge(fixedPart, i => varies ? $" at {inside.Place(i)}" : "", equation.Span, findings), equation.Span, findings);
            return;
        }

        // Nonlinear terms are judged at the start, the only time at which the state is known.
        double[][] state = InitialState(problem, inside, varying);
        int rank = 0;
        foreach (double t in varying.IsLinear ? times : [1e-9 * times[0]])
        {
            double[] values = new double[inside.Count];
            double[][] partials = [.. state.Select(_ => new double[inside.Count])];
            varying.Kernel(inside.Points, t, AsJet(state), values, AsJet(partials));
            string when = varying.IsLinear ? $" when t = {MessageText.Number(t, 4)}" : " for the initial value of `u`";

            // Where the state is zero, terms such as u log(u) are undefined but have a limit.
            int bad = Enumerable.Range(0, values.Length)
                .FirstOrDefault(i => !double.IsFinite(values[i]) && (varying.IsLinear || state[0][i] != 0), -1);
            if (bad >= 0 && (varying.IsLinear || varying.Reads.All(quantity => quantity == Quantity.U)))
            {
                findings.Error(Codes.NotFinite, equation.Span,
                    "A term of the equation is " + FiniteCheck.Describe(values[bad], $" at {inside.Place(bad)}{when}"));
                return;
            }

            double[][] total = [.. fixedPart.Select((part, k) => part.Zip(partials[3 + k], (a, b) => a + b).ToArray())];
            rank = Math.Max(rank, Judge(total, i => $" at {inside.Place(i)}{when}", equation.Span, findings));
        }

        if (varying.IsLinear || !varying.Reads.Any(quantity => quantity >= Quantity.Uxx))
            WarnOfGaps(rank, equation.Span, findings);
    }

    /// <summary>Reports a negative direction, or else returns the most directions in which any sample diffuses.</summary>
    private static int Judge(double[][] coefficients, Func<int, string> where, SourceSpan span, Findings findings)
    {
        var eigenvalues = new (double Least, double Greatest)[coefficients[0].Length];
        double largest = 0;
        for (int i = 0; i < eigenvalues.Length; i++)
        {
            double a = coefficients[0][i], b = coefficients[1][i] / 2, c = coefficients[2][i], spread = double.Hypot((a - c) / 2, b);
            if (!double.IsFinite(spread))
                continue;
            eigenvalues[i] = (((a + c) / 2) - spread, ((a + c) / 2) + spread);
            largest = Math.Max(largest, Math.Abs((a + c) / 2) + spread);
        }

        double noise = 1e-13 * largest;
        int worst = Array.FindIndex(eigenvalues, pair => pair.Least < -noise && pair.Greatest <= noise);
        if (worst >= 0 && !findings.HasErrorAt(span))
        {
            findings.Error(
                Codes.NegativeDiffusion, span, $"The diffusion is negative{where(worst)}, so the equation runs backward in time and "
                + "is ill-posed. Check the sign of its second derivatives: `D[a](u) = laplace(u)` diffuses.");
        }

        worst = Array.FindIndex(eigenvalues, pair => pair.Least < -noise);
        if (worst >= 0 && !findings.HasErrorAt(span))
        {
            findings.Error(
                Codes.IndefiniteDiffusion, span, $"The diffusion is indefinite{where(worst)}: it is negative in one direction, so the "
                + "equation is ill-posed. In `A*u_xx + B*u_xy + C*u_yy`, A and C must be positive and B^2 at most 4*A*C.");
        }

        return worst >= 0 || Array.Exists(eigenvalues, pair => pair.Least > 1e-15 * pair.Greatest) ? 2 : largest > 0 ? 1 : 0;
    }

    private static void WarnOfGaps(int rank, SourceSpan span, Findings findings)
    {
        if (rank < 2)
        {
            findings.Warn(
                Codes.NoDiffusion, span, $"The equation has no diffusion{(rank == 1 ? " in one direction" : "")}, so conditions on "
                + "the whole rim may ask too much of it, and the tolerance may be out of reach.");
        }
    }

    // The slopes come from differences. The second derivatives enter linearly, so they do not affect the diffusion.
    private static double[][] InitialState(Problem problem, SampleSet inside, VaryingTerms varying)
    {
        double[][] state = [.. Enum.GetValues<Quantity>().Select(_ => new double[inside.Count])];
        if (varying.IsLinear)
            return state;
        var initial = problem.Initial[0].Value;
        state[0] = inside.Evaluate(initial, 0);
        const double Step = 1e-5;
        double[] Shifted(double x, double y) =>
            new SampleSet(inside.Region, inside.Places.ConvertAll(z => z + new Complex(x, y)), []).Evaluate(initial, 0);
        double width = 2 * Step * inside.Region.Frame.AxisX.Real;
        state[1] = [.. Shifted(Step, 0).Zip(Shifted(-Step, 0), (ahead, behind) => (ahead - behind) / width)];
        state[2] = [.. Shifted(0, Step).Zip(Shifted(0, -Step), (ahead, behind) => (ahead - behind) / width)];
        return state;
    }

    private static Jet AsJet(double[][] parts) => new(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
}
