namespace FracBem.Diagnostics;

/// <summary>Faults in a model's data that only the solver's own points reveal.</summary>
internal static class DataFaults
{
    public static void RequireFinite(ReadOnlySpan<double> values, Func<int, Point> pointAt, double? t, string what, SourceSpan span)
    {
        if (double.IsFinite(LinearAlgebra.Vectors.MaxAbs(values)))
            return;
        int i = 0;
        while (double.IsFinite(values[i]))
            i++;
        var (x, y) = pointAt(i);
        string when = t is null ? "" : FormattableString.Invariant($" and t = {t:G6}");
        string message = FormattableString.Invariant($"{what} is not a finite number at ({x:G9}, {y:G9}){when}.");
        throw new ModelException(new ModelDiagnostic(Codes.NotFiniteWhileSolving, true, message, span));
    }
}
