using System.Runtime.CompilerServices;
using FracBem.Hosting.Files;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Plots;
using FracBem.Hosting.Output.Sampling;

namespace FracBem.Hosting.Output.Report;

/// <summary>One page that says what was solved, what came out, and how far to trust it.</summary>
internal static class HtmlReport
{
    /// <summary>Not inlined, so that a caller that draws nothing loads no plotting library.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Write(string path, SolvedModel result)
    {
        var info = result.Model.Info;
        var mesh = result.Selection.PictureMesh();
        var view = new DomainView(result.Region, mesh.Outlines, 440);
        var settings = info.Parameters.Select(parameter => $"{parameter.Name} = {Numbers.Rounded(result.Model[parameter.Name], 12)}");
        string[] parts =
        [
            $"<h1>{Html.Text(info.Name)}</h1>",
            $"<p class=\"note\">{Html.Text(string.Join(", ", settings.Prepend(info.FileName)))}</p>",
            $"<div class=\"equation\">{info.EquationMathML}</div>",
            Status(result.Solution),
            result.Verification is { } verification ? $"<p class=\"note\">{Html.Text(verification.Verdict())}</p>" : "",
            FieldSection.Of(result, mesh, view),
            ProbeSection.Of(result),
            ErrorSection.Of(result, mesh, view),
            LayoutSection.Of(result.Solution, view),
            $"<h2>Model</h2>\n<pre>\n{Html.Text(info.Text)}</pre>",
        ];
        AtomicFile.WriteText(path, writer => writer.Write(Html.Page(info.Name, string.Join('\n', parts))));
    }

    private static string Status(Solution solution)
    {
        string estimate = solution.ErrorEstimate is { } error && double.IsFinite(error)
            ? $"The largest error of the reported values is estimated at {Numbers.Error(error)}."
            : "The error is not known.";
        estimate += solution.Tolerance is null ? "" : " The tolerance is relative to the largest |u|.";
        string tolerance = Numbers.Rounded(solution.Tolerance ?? 0, 3), verdict = solution.Status switch
        {
            SolveStatus.ToleranceMet => $"Tolerance {tolerance} met.",
            SolveStatus.FixedResolution => "Fixed resolution, with no promise of tolerance.",
            _ => $"Tolerance {tolerance} NOT met.",
        };
        var warnings = solution.Warnings.Select(warning =>
            $"\n<p class=\"status\">Warning {warning.Code}, line {warning.Span.Line}: {Html.Text(warning.Message)}</p>");
        return $"<p class=\"status {ResultJson.Name(solution.Status)}\"><strong>{verdict}</strong> "
            + $"{estimate} {Html.Text(solution.Limitation ?? "")}</p>" + string.Concat(warnings);
    }
}
