using System.Runtime.CompilerServices;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Sampling;

namespace FracBem.Hosting.Output.Plots;

/// <summary>A picture of the fields on the domain: a panel for each field and time.</summary>
internal static class FieldPicture
{
    /// <summary>Not inlined, so that a caller that draws nothing loads no plotting library.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Write(string path, SolvedModel result)
    {
        double[] times = result.Reached(result.Selection.Times);
        int count = times.Length * result.Selection.Fields.Count;
        var mesh = result.Selection.PictureMesh();
        var view = new DomainView(result.Region, mesh.Outlines, count == 1 ? 480 : 320);
        var panels = new List<Panel>();
        foreach (var field in result.Selection.Fields)
        {
            var frames = new FieldFrames(result, mesh, field, times);
            var painter = new FieldPainter(view, frames.Mesh, Figure.PngScale);
            panels.AddRange(times.Select((t, j) =>
                painter.Paint(
                    Title(field.Name(), t), Caption(result), field.Name(), frames.Values[j], frames.Range(j), FieldPainter.FieldColours)));
        }

        // A row for each field where that fits; a long domain is stacked instead.
        int columns = view.Width > 2.5 * view.Height && count <= 6 ? 1
            : times.Length is > 1 and <= 4 ? times.Length
            : count <= 3 ? count : Math.Min(4, (int)Math.Ceiling(Math.Sqrt(count)));
        new Figure(panels, columns).Write(path);
    }

    public static string Title(string name, double t) => $"{name} at t = {Numbers.Rounded(t, 7)}";

    private static string Caption(SolvedModel result) =>
        (result.Solution.Status == SolveStatus.ToleranceNotMet ? "Tolerance NOT met. " : "") + ModelTitle.Of(result.Model);
}
