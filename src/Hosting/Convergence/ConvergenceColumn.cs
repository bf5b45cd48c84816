using System.Globalization;
using FracBem.Convergence;
using FracBem.Hosting.Formatting;

namespace FracBem.Hosting.Convergence;

/// <summary>How a column's numbers are printed.</summary>
internal enum NumberKind
{
    Size,
    Norm,
    Order,
}

/// <summary>A column of a convergence table, with its names for a program, a terminal and LaTeX.</summary>
internal sealed record ConvergenceColumn(string Key, string Title, string Latex, NumberKind Kind, Func<ConvergenceRow, double?> Read)
{
    public static IReadOnlyList<ConvergenceColumn> Sizes { get; } =
    [
        new("N", "N", "$N$", NumberKind.Size, row => row.Resolution.N),
        new("M", "M", "$M$", NumberKind.Size, row => row.Resolution.M),
        new("K", "K", "$K$", NumberKind.Size, row => row.Resolution.K),
    ];

    public static ConvergenceColumn Condition { get; } =
        new("condition", "Cond(A)", @"$\mathrm{Cond}(A)$", NumberKind.Norm, row => row.Condition);

    /// <summary>The three norms, and over N the order of Lemma 1.</summary>
    public static IEnumerable<ConvergenceColumn> Errors(Quantity quantity, Refined over)
    {
        yield return new("linf", "L-inf", @"$L_\infty$", NumberKind.Norm, row => row.Errors?[quantity].LInfinity);
        yield return new("mre", "MRE", "MRE", NumberKind.Norm, row => row.Errors?[quantity].MaxRelative);
        yield return new("rms", "RMS", "RMS", NumberKind.Norm, row => row.Errors?[quantity].Rms);
        if (over == Refined.N)
            yield return new("pR", "P_r", "$P_r$", NumberKind.Order, row => row.ErrorOrders?[quantity]);
    }

    /// <summary>The change between levels and its order, which need no exact solution.</summary>
    public static IEnumerable<ConvergenceColumn> Changes(Refined over) => over == Refined.K
        ?
        [
            new("change", "change in b", @"$\|b_i - b_{i-1}\|$", NumberKind.Norm, row => row.Change),
            new("pTau", "P_tau", @"$P_\tau$", NumberKind.Order, row => row.ChangeOrder),
        ]
        :
        [
            new("change", "change in u", @"$\|u_i - u_{i-1}\|$", NumberKind.Norm, row => row.Change),
            new("changeOrder", "order", "order", NumberKind.Order, row => row.ChangeOrder),
        ];

    public string Exact(ConvergenceRow row) => Read(row) is { } value && double.IsFinite(value) ? Numbers.Exact(value) : "";

    public string Rounded(ConvergenceRow row) => Read(row) is { } value && double.IsFinite(value)
        ? value.ToString(
            Kind == NumberKind.Size || value == 0 ? "0" : Kind == NumberKind.Order ? "0.00" : "0.00e0", CultureInfo.InvariantCulture)
        : "-";

    public string Typeset(ConvergenceRow row) => Rounded(row).Split('e') switch
    {
        ["-"] => "--",
        [var mantissa, var exponent] => $@"${mantissa} \times 10^{{{exponent}}}$",
        var plain => $"${plain[0]}$",
    };
}
