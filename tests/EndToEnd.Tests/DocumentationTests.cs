using System.Globalization;
using System.Text.RegularExpressions;
using Xunit.Sdk;

namespace FracBem.EndToEnd.Tests;

/// <summary>Runs the models and commands that the manual shows. docs/install.md describes how blocks are marked.</summary>
public sealed partial class DocumentationTests : IDisposable
{
    private readonly Desk _desk = new();

    public static TheoryData<string> Pages =>
        [.. Repository.Find("docs", "*.md").Select(name => $"docs/{name}").Append("README.md")
            .Where(page => File.Exists(Repository.PathOf(page)))];

    public static TheoryData<string> Examples => [.. Repository.Find("examples", "*.fpde")];

    public void Dispose() => _desk.Dispose();

    [Theory]
    [MemberData(nameof(Pages))]
    public void What_a_page_shows_works(string page)
    {
        foreach (string name in Repository.Find("examples", "*"))
            _desk.Take($"examples/{name}", $"examples/{name}");
        string? printed = null;
        foreach (var block in Page.Blocks(page))
        {
            if (block.FileName is not null)
                _desk.Write(block.FileName, block.Text);
            if (block is { Language: "text", Tags: ["output"] })
                ShownOutput.AssertMatches(block.Text, printed ?? throw new InvalidDataException("No command comes before this output."));
            printed = block switch
            {
                { Language: "fpde" } => Check(block),
                { Language: "sh" or "bash", Tags: not ["slow" or "packages"] } =>
                    string.Concat(block.Text.Replace("\\\n", " ").Split('\n').Select(Run)),
                _ => null,
            };
        }
    }

    [Theory]
    [InlineData("absent-program --help")]
    [InlineData("echo | absent-program | cat")]
    public void A_missing_program_is_a_failure_that_names_it(string line) =>
        Assert.Contains("absent-program:", Assert.Throws<FalseException>(() => Run(line)).Message);

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_links_of_a_page_lead_somewhere(string page) =>
        Assert.All(Link().Matches(File.ReadAllText(Repository.PathOf(page))).Select(link => link.Groups[1].Value), target =>
            Assert.True(Path.Exists(Repository.PathOf(Path.Combine(Path.GetDirectoryName(page)!, target))), target));

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_opens_with_a_command_that_names_it(string name) =>
        Assert.Matches($@"(?m)^# Run: fracbem \w+ examples/{name}\b", File.ReadAllText(Repository.PathOf($"examples/{name}")));

    [GeneratedRegex(@"\]\(([\w./-]+\.(?:md|png|svg|fpde|csv|cs))(?:#[^)]*)?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"dotnet run .*--project src/Cli.*? -- ")]
    private static partial Regex ToolFromSource();

    [GeneratedRegex(@"dotnet run .*--project examples.*? -- ")]
    private static partial Regex ExamplesFromSource();

    [GeneratedRegex(@"^(?<command>[^#]*)(# exits (?<status>\d+))?")]
    private static partial Regex Call();

    /// <summary>Returns what the check printed.</summary>
    private string Check(Block model)
    {
        string name = model.FileName ?? "shown.fpde";
        _desk.Write(name, model.Text);
        var run = _desk.Run($"check {name}");
        if (model.Code is not null)
            Assert.Contains(model.Code, run.Error);
        else
            run.Exits(0);
        return run.Error + run.Output;
    }

    /// <summary>Returns what the line printed.</summary>
    private string Run(string line)
    {
        var call = Call().Match(ExamplesFromSource().Replace(ToolFromSource().Replace(line, "fracbem "), "examples "));
        string command = call.Groups["command"].Value.Trim();
        if (command.Length == 0)
            return "";
        int status = call.Groups["status"].Success ? int.Parse(call.Groups["status"].Value, CultureInfo.InvariantCulture) : 0;
        bool isPlain = command.StartsWith("fracbem ", StringComparison.Ordinal) && command.IndexOfAny(['|', '>', '$', '\'', '&', ';']) < 0;
        var run = (isPlain ? _desk.Run(command["fracbem ".Length..]) : InShell(command)).Exits(status);
        return run.Error + run.Output;
    }

    private ProgramRun InShell(string command)
    {
        const int NotFound = 127;
        var run = _desk.Shell($"SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_COUNT=8; {command}");
        Assert.False(run.Status == NotFound, $"`{command}` needs a program that is not installed:\n{run.Error}");
        return run;
    }
}
