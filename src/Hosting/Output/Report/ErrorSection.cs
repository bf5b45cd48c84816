using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Plots;
using FracBem.Hosting.Output.Sampling;
using FracBem.Modeling;

namespace FracBem.Hosting.Output.Report;

/// <summary>Where the solution differs from the exact one, if the model gives that.</summary>
internal static class ErrorSection
{
    // Errors span orders of magnitude, so the map shows their logarithm. Least keeps that finite for an exact match.
    private const double Decades = 4, Least = 1e-300;

    public static string Of(SolvedModel result, DisplayMesh mesh, DomainView view)
    {
        if (result.Solution is not { Problem.Problem.Exact: { } exact, Errors: { } norms, ReachedTime: var t })
            return "";
        double[] found = result.Evaluate(Quantity.U, mesh.Points, [t])[0], errors = new double[found.Length];
        exact.U.Evaluate(new Points([.. mesh.Points.Select(point => point.X)], [.. mesh.Points.Select(point => point.Y)]), t, errors);
        errors = [.. errors.Zip(found, (expected, u) => Math.Abs(u - expected))];
        double floor = Math.Max(errors.Where(double.IsFinite).DefaultIfEmpty().Max(), Least) * Math.Pow(10, -Decades);
        errors = [.. errors.Select(error => Math.Log10(Math.Max(error, floor)))];

        string title = FieldPicture.Title("Error", t);
        var range = new ColourRange(Math.Log10(floor), Math.Log10(floor) + Decades, false);
        var panel = new FieldPainter(view, mesh, 1).Paint(title, null, "log₁₀ |u − exact|", errors, range, FieldPainter.ErrorColours);
        var rows = norms.Select(entry => new[]
        {
            entry.Key.Name(), Numbers.Error(entry.Value.LInfinity), Numbers.Error(entry.Value.Rms), Numbers.Error(entry.Value.MaxRelative),
        });
        return $"""
            <h2>Error against the exact solution</h2>
            {Html.Image(new Figure(panel), title)}
            {Html.Table(["", "largest", "rms", "largest relative"], rows)}
            <p class="note">The table is measured at interior points. The map includes the rim, where the error can be larger.</p>
            """;
    }
}
