using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Diagnostics;
using FracBem.Functions;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Looks for places and times at which a formula is not a finite number.</summary>
internal static class FiniteCheck
{
    /// <summary>Reports the first fault, and returns whether there was none.</summary>
    public static bool Passes(Field field, string what, SourceSpan span, SampleSet samples, double[] times, Findings findings)
    {
        if (field.IsZero || Fault(field, samples, field.VariesInTime ? times : times[..1]) is not { } fault)
            return true;
        findings.Error(Codes.NotFinite, span, $"{what} is {fault}");
        return false;
    }

    public static string Describe(double value, string where) => double.IsNaN(value)
        ? $"not a number{where}. Look for a root, logarithm or power of a negative number, or for 0/0."
        : $"infinite{where}. Look for a division by zero or an overflow.";

    private static string? Fault(Field field, SampleSet samples, double[] times)
    {
        foreach (double t in times)
        {
            double[] values = samples.Evaluate(field, t);
            int bad = Array.FindIndex(values, value => !double.IsFinite(value));
            if (bad >= 0)
                return Describe(values[bad], Where(field, samples, samples.Places[bad], t));
        }

        foreach (var denominator in Denominators(field))
        {
            if (Pole(field, denominator, samples, times) is { } where)
                return Describe(double.PositiveInfinity, where);
        }

        return null;
    }

    private static IEnumerable<Field> Denominators(Field field) => field.Formula is { } formula
        ? new Tape(formula).Denominators.Select(AsField)
        : field.Triggers.Where(trigger => trigger.Kind is TriggerKind.Steep or TriggerKind.Kink).Select(trigger => trigger.Argument);

    private static Field AsField(Term term)
    {
        var tape = new Tape(term);
        void Evaluate(in Points points, double t, Span<double> values)
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = tape.At(points.X[i], points.Y[i], t);
        }

        return new(Evaluate, (term.Has(Variables.Space) ? Dependence.Space : 0) | (term.Has(Variables.Time) ? Dependence.Time : 0));
    }

    // No sample lands on a pole, but a denominator changes sign across one.
    private static string? Pole(Field field, Field argument, SampleSet samples, double[] times)
    {
        if (argument.VariesInSpace)
        {
            double t = times[times.Length / 2];
            double[] values = samples.Evaluate(argument, t);
            for (int i = 1, tried = 0; i < values.Length && tried < 2 && !samples.IsOnRim; i++)
            {
                Complex a = samples.Places[i - 1], b = samples.Places[i];
                if (!(values[i - 1] * values[i] < 0))
                    continue;
                double root = Roots.Between(s => samples.Evaluate(argument, a + (s * (b - a)), t, 0), 0, 1);
                var z = a + (root * (b - a));
                if (!samples.Region.IsInside(z) || samples.Region.Nearest(z).Distance < 1e-3)
                    continue;
                tried++;
                if (BlowsUp(step => samples.Evaluate(field, z + (step * (b - a)), t, 0)))
                    return Where(field, samples, z, t);
            }
        }
        else if (argument.VariesInTime && times.Length > 1)
        {
            var z = samples.Places[samples.Count / 3];
            foreach (double t in Roots.Scan(t => argument.At(0, 0, t), times[0], times[^1], 16).SignChanges.Take(2))
            {
                if (BlowsUp(step => samples.Evaluate(field, z, t * (1 + step), samples.Count / 3)))
                    return $" at t = {MessageText.Number(t)}";
            }
        }

        return null;
    }

    // It must grow as 1/distance or faster over six decades, which no steep but bounded formula of practical use does.
    private static bool BlowsUp(Func<double, double> near)
    {
        double far = Math.Abs(near(1e-4)), nearer = Math.Abs(near(1e-7)), nearest = Math.Abs(near(1e-10));
        return far > 0 && nearer > 800 * far && nearest > 800 * nearer && nearest < 1e9 * nearer;
    }

    private static string Where(Field field, SampleSet samples, Complex z, double t) =>
        (field.VariesInSpace ? $" at {samples.Region.Frame.Describe(z)}" : "")
            + (field.VariesInTime ? $" when t = {MessageText.Number(t, 4)}" : "");
}
