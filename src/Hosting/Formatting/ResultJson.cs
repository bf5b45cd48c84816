using System.Text.Json;
using FracBem.Studies;

namespace FracBem.Hosting.Formatting;

/// <summary>The members of the JSON result, and the parts that other verbs share with it.</summary>
internal static class ResultJson
{
    public static void WriteMembers(Utf8JsonWriter json, Model model, Solution solution, Verification? verification)
    {
        WriteModel(json, model);
        json.WriteString("status", Name(solution.Status));
        json.WriteString("limitation", solution.Limitation);
        json.WriteFinite("tolerance", solution.Tolerance);
        WriteValues(json, solution.Values);
        json.WriteFinite("errorEstimate", solution.ErrorEstimate);
        if (solution.Errors is { } errors)
            WriteErrors(json, errors);
        WriteMethod(json, solution, verification);
        json.WriteStartObject("resolution");
        json.WriteNumber("N", solution.Resolution.N);
        json.WriteNumber("M", solution.Resolution.M);
        json.WriteNumber("K", solution.Resolution.K);
        json.WriteNumber("windows", solution.Resolution.Windows);
        json.WriteEndObject();
        json.WriteFinite("reachedTime", solution.ReachedTime);
        WriteDiagnostics(json, "warnings", solution.Warnings);
        json.WriteFinite("solveSeconds", solution.SolveSeconds);
    }

    public static void WriteModel(Utf8JsonWriter json, Model model)
    {
        json.WriteString("model", model.Info.Name);
        json.WriteStartObject("parameters");
        foreach (var parameter in model.Info.Parameters)
            json.WriteFinite(parameter.Name, model[parameter.Name]);
        json.WriteEndObject();
    }

    public static void WriteMethod(Utf8JsonWriter json, Solution? solution, Verification? verification)
    {
        json.WriteString("method", solution?.Method.Key());
        if (verification is null)
            return;
        json.WriteStartObject("verification");
        json.WriteString("method", verification.Method.Key());
        json.WriteString("status", verification.Agrees ? "agrees" : verification.Disagrees ? "disagrees" : "notVerified");
        json.WriteFinite("difference", verification.Difference);
        json.WriteFinite("allowed", verification.Allowed);
        json.WriteString("limitation", verification.Limitation);
        json.WriteEndObject();
    }

    public static void WriteValues(Utf8JsonWriter json, IEnumerable<Reading> values)
    {
        json.WriteStartArray("values");
        foreach (var value in values)
        {
            json.WriteStartObject();
            json.WriteFinite("x", value.X);
            json.WriteFinite("y", value.Y);
            json.WriteFinite("t", value.T);
            json.WriteFinite("u", value.U);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteDiagnostics(Utf8JsonWriter json, string name, IEnumerable<ModelDiagnostic> diagnostics)
    {
        json.WriteStartArray(name);
        foreach (var diagnostic in diagnostics)
        {
            json.WriteStartObject();
            json.WriteString("code", diagnostic.Code);
            json.WriteString("severity", diagnostic.IsError ? "error" : "warning");
            json.WriteString("message", diagnostic.Message);
            json.WriteNumber("line", diagnostic.Span.Line);
            json.WriteNumber("column", diagnostic.Span.Column);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static string Name(SolveStatus status) => status switch
    {
        SolveStatus.ToleranceMet => "toleranceMet",
        SolveStatus.FixedResolution => "fixedResolution",
        _ => "toleranceNotMet",
    };

    private static void WriteErrors(Utf8JsonWriter json, IReadOnlyDictionary<Quantity, ErrorNorms> errors)
    {
        json.WriteStartObject("errors");
        foreach (var (quantity, norms) in errors)
        {
            json.WriteStartObject(quantity.Name());
            json.WriteFinite("linf", norms.LInfinity);
            json.WriteFinite("mre", norms.MaxRelative);
            json.WriteFinite("rms", norms.Rms);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
