using System.Globalization;
using System.Text.RegularExpressions;
using FracBem.Studies;

namespace FracBem.EndToEnd.Tests;

/// <summary>Each model under Cases ends with what must happen to it. Its reference values, found by other means, lie beside it.</summary>
public sealed class AcceptanceTests : IDisposable
{
    private const string Folder = "tests/EndToEnd.Tests/Cases";

    private readonly Desk _desk = new();

    public static TheoryData<string> Cases(string kind) =>
        [.. Repository.Find(Folder, "*.fpde").Where(name => Read(name).Expected[0] == kind)];

    public static TheoryData<string> ForCells =>
        [.. Repository.Find(Folder, "*.fpde")
            .Where(name => name.Split('/')[0] is "core" or "hard" or "beyond" && Read(name).Expected[0] == "within")];

    public void Dispose() => _desk.Dispose();

    [Theory]
    [MemberData(nameof(Cases), "within")]
    public void A_model_is_solved_within_its_limit(string name)
    {
        string method = AssertSolved(name, "auto");

        Assert.True(method == "boundary" || name.Split('/')[0] is not ("paper" or "core" or "speed"));
    }

    [Theory]
    [MemberData(nameof(ForCells))]
    public void A_model_is_solved_on_cells_too(string name) => Assert.Equal("cells", AssertSolved(name, "cells"));

    [Theory]
    [MemberData(nameof(Cases), "fit")]
    public void A_fit_recovers_the_params(string name)
    {
        string[] expected = Prepare(name);
        var wanted = expected.Select(word => word.Split('=')).Where(pair => pair.Length == 2)
            .ToDictionary(pair => pair[0], pair => Parse(pair[1]));

        var json = _desk.Run($"fit model.fpde --json --data \"{DataPath(name)}\" --free {string.Join(',', wanted.Keys)}").Exits(0).Json;

        Assert.All(wanted, entry => Assert.Equal(entry.Value, json.Number("parameters", entry.Key), Parse(expected[^2]) * entry.Value));
    }

    [Theory]
    [MemberData(nameof(Cases), "error")]
    public void A_mistake_gives_one_located_message(string name)
    {
        string[] expected = Prepare(name);

        string told = _desk.Run("run model.fpde").Exits(1).Error;

        var error = Assert.Single(Regex.Matches(told, @"^model\.fpde\((\d+),\d+\): error FPDE\d{4}: (.*)$", RegexOptions.Multiline));
        string[] causes = string.Join(' ', expected.SkipWhile(word => word != "naming").Skip(1)).Split('|');
        Assert.Matches($"(?i){string.Join('|', causes.Select(Regex.Escape))}", error.Groups[2].Value);
        if (expected is [_, "on", "line", var line, ..])
            Assert.Equal(line, error.Groups[1].Value);
    }

    private static (string Model, string[] Expected) Read(string name)
    {
        string[] parts = File.ReadAllText(Repository.PathOf($"{Folder}/{name}")).Split("# expect: ");
        return (parts[0], parts[1].Trim().Split(' '));
    }

    private static string DataPath(string name) => Repository.PathOf(Path.ChangeExtension($"{Folder}/{name}", ".csv"));

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static bool IsClose(double a, double b) => Math.Abs(a - b) <= Math.Max(1e-11 * Math.Abs(b), 1e-14);

    /// <summary>Returns the method that ran.</summary>
    private string AssertSolved(string name, string method)
    {
        double limit = Parse(Prepare(name)[1]);

        var json = _desk.Run($"run model.fpde --json --method {method}").Exits(0).Json;

        Assert.All(MeasurementFile.Read(DataPath(name)).Readings, reference =>
        {
            var value = json.Readings().First(v => IsClose(v.X, reference.X) && IsClose(v.Y, reference.Y) && IsClose(v.T, reference.T));
            Assert.Equal(reference.U, value.U, limit);
        });
        return json.GetProperty("method").GetString()!;
    }

    private string[] Prepare(string name)
    {
        var (model, expected) = Read(name);
        _desk.Write("model.fpde", model);
        return expected;
    }
}
