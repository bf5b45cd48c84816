using System.Text.Json;

namespace FracBem.EndToEnd.Tests.Support;

internal static class Expectations
{
    /// <summary>Asserts the exit status, showing what the program said if it is another.</summary>
    public static ProgramRun Exits(this ProgramRun run, int status)
    {
        Assert.True(run.Status == status, $"Exit {run.Status}, not {status}:\n{run.Error}");
        Assert.DoesNotContain("   at ", run.Error);
        return run;
    }

    public static double Number(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (at, name) => at.GetProperty(name)).GetDouble();

    /// <summary>Infinite if it is withheld.</summary>
    public static double ErrorEstimate(this JsonElement json) =>
        json.GetProperty("errorEstimate") is { ValueKind: JsonValueKind.Number } estimate ? estimate.GetDouble() : double.PositiveInfinity;

    public static Reading[] Readings(this JsonElement json) =>
        [.. json.GetProperty("values").EnumerateArray()
            .Select(v => new Reading(v.Number("x"), v.Number("y"), v.Number("t"), v.Number("u")))];
}
