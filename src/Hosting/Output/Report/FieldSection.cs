using System.Text;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Plots;
using FracBem.Hosting.Output.Sampling;

namespace FracBem.Hosting.Output.Report;

/// <summary>
/// The fields under a time slider. Every frame is in the page, and a script shows one; without scripts the last stays in view.
/// </summary>
internal static class FieldSection
{
    private const string Script = """
        <script>
        {
          const [field, time, scale] = ["field", "time", "scale"].map(id => document.getElementById(id));
          const show = () => {
            const wanted = `${field.value} ${time.value} ${scale.checked ? "own" : "shared"}`;
            for (const frame of document.querySelectorAll("[data-frame]")) {
              frame.hidden = frame.dataset.frame !== wanted;
              if (!frame.hidden) time.setAttribute("aria-valuetext", frame.alt);
            }
          };
          for (const control of [field, time, scale]) control.addEventListener("input", show);
          show();
        }
        </script>
        """;

    public static string Of(SolvedModel result, DisplayMesh mesh, DomainView view)
    {
        double[] times = result.Reached(result.Selection.SliderTimes(result.Solution.ReachedTime));
        var fields = result.Selection.Fields;
        string options = string.Concat(fields.Select(field => $"<option>{field.Name()}</option>"));
        var html = new StringBuilder($"""
            <h2>Solution</h2>
            <div class="controls">
            <label {(fields.Count == 1 ? "hidden" : "")}>Field <select id="field">{options}</select></label>
            <label>Time <input id="time" type="range" min="0" max="{times.Length - 1}" value="{times.Length - 1}"></label>
            <label><input id="scale" type="checkbox" checked> Fit the colours to each time</label>
            </div>

            """);
        foreach (var field in fields)
        {
            var frames = new FieldFrames(result, mesh, field, times);
            var painter = new FieldPainter(view, frames.Mesh, 1) { Marks = ProbeSection.Probes(result) };
            var shared = Enumerable.Range(0, times.Length).Select(frames.Range).Aggregate((all, range) => all.With(range));
            for (int j = 0; j < times.Length; j++)
            {
                result.Cancellation.ThrowIfCancellationRequested();
                string title = FieldPicture.Title(field.Name(), times[j]);
                foreach (var (scale, range) in new[] { ("own", frames.Range(j)), ("shared", shared) })
                {
                    var figure = new Figure(painter.Paint(title, null, field.Name(), frames.Values[j], range, FieldPainter.FieldColours));
                    bool isShown = field == fields[0] && j == times.Length - 1 && scale == "own";
                    html.Append(
                        Html.Image(figure, title, $"data-frame=\"{field.Name()} {j} {scale}\"{(isShown ? "" : " hidden")}")).Append('\n');
                }
            }
        }

        return html.Append(Script).ToString();
    }
}
