using System.Globalization;
using System.Text.Json;
using FracBem.Hosting.Formatting;
using FracBem.Studies;

namespace FracBem.Hosting.Studies;

/// <summary>A fit as a summary, as JSON and as CSV.</summary>
internal sealed record FitReport(Model Start, IReadOnlyList<Reading> Measurements, FitResult Fit)
{
    public Verification? Verification { get; init; }

    public IEnumerable<ModelDiagnostic> Warnings => Fit.Solution.Warnings.Concat(Fit.Warnings);

    /// <summary>Why the result is not vouched for; otherwise null.</summary>
    public string? Limitation =>
        !Fit.Converged ? "The fit did not converge; these are the best values met. Try another start, or a tighter --tolerance."
        : Solution.Status == SolveStatus.ToleranceNotMet ? $"The tolerance was not met. {Solution.Limitation}"
        : null;

    private Solution Solution => Verification?.Solution ?? Fit.Solution;

    public void WriteSummary(TextWriter writer)
    {
        writer.WriteLine($"{Start.Info.Name}, fitted to {Measurements.Count} measurements");
        writer.WriteLine();
        TextTable.Write(writer, [["param", "value", "standard error", "start", ""], .. Fit.Parameters.Select(ParameterRow)], 1);
        writer.WriteLine();
        if (Fit.Parameters.Count > 1)
        {
            string[] names = [.. Fit.Parameters.Select(parameter => parameter.Name)];
            var rows = Fit.Correlations.Select((row, j) =>
                (string[])[names[j], .. row.Select(r => r.ToString("F3", CultureInfo.InvariantCulture))]);
            TextTable.Write(writer, [["correlation", .. names], .. rows], 1);
            writer.WriteLine();
        }

        double largest = Measurements.Zip(Fit.Predicted, (reading, u) => Math.Abs(reading.U - u)).Max();
        writer.WriteLine($"Residual: rms {Numbers.Error(Fit.Residual)}, largest {Numbers.Error(largest)}.");
        writer.WriteLine($"{(Fit.Converged ? "Converged" : "NOT converged")} after {Fit.Solves} solves.");
        if (Verification is not null)
            writer.WriteLine(Verification.Verdict());
    }

    public void WriteJson(TextWriter writer) => Json.WriteObject(writer, json =>
    {
        var fitted = Start.Copy();
        foreach (var parameter in Fit.Parameters)
            fitted[parameter.Name] = parameter.Value;
        ResultJson.WriteModel(json, fitted);
        WriteByName(json, "standardErrors", j => Fit.Parameters[j].StandardError);
        json.WriteStartObject("correlations");
        foreach (var (j, parameter) in Fit.Parameters.Index())
            WriteByName(json, parameter.Name, k => Fit.Correlations[j][k]);
        json.WriteEndObject();
        json.WriteFinite("residual", Fit.Residual);
        json.WriteBoolean("converged", Fit.Converged);
        json.WriteString("status", ResultJson.Name(Solution.Status));
        json.WriteString("limitation", Limitation);
        ResultJson.WriteValues(json, Measurements.Zip(Fit.Predicted, (reading, u) => reading with { U = u }));
        json.WriteFinite("errorEstimate", Solution.ErrorEstimate);
        ResultJson.WriteMethod(json, Solution, Verification);
        ResultJson.WriteDiagnostics(json, "warnings", Warnings);
        json.WriteNumber("solves", Fit.Solves);
    });

    public void WriteCsv(TextWriter writer)
    {
        writer.WriteLine("x,y,t,measured,fitted,residual");
        foreach (var ((x, y, t, u), fitted) in Measurements.Zip(Fit.Predicted))
            writer.WriteLine(string.Join(',', Array.ConvertAll([x, y, t, u, fitted, u - fitted], Numbers.Exact)));
    }

    // The value is shown to the second digit of its standard error, or better.
    private string[] ParameterRow(FittedParameter parameter)
    {
        bool isKnown = double.IsFinite(parameter.StandardError);
        int digits = (int)Math.Clamp(Math.Log10(Math.Abs(parameter.Value) / parameter.StandardError) + 3, 5, 12);
        string error = isKnown ? Numbers.Error(parameter.StandardError) : "undetermined";
        string value = Numbers.Rounded(parameter.Value, Math.Max(5, digits));
        return [parameter.Name, value, error, Numbers.Rounded(Start[parameter.Name], 12), parameter.IsOnBound ? "on a bound" : ""];
    }

    private void WriteByName(Utf8JsonWriter json, string name, Func<int, double> value)
    {
        json.WriteStartObject(name);
        foreach (var (j, parameter) in Fit.Parameters.Index())
            json.WriteFinite(parameter.Name, value(j));
        json.WriteEndObject();
    }
}
