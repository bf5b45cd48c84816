using System.Globalization;
using System.Text.RegularExpressions;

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
        foreach (var block in Page.Blocks(page))
        {
            if (block.Tag.Contains('.'))
                _desk.Write(block.Tag, block.Text);
            if (block.Language == "fpde")
                Check(block);
            if (block is { Language: "sh" or "bash", Tag: not ("slow" or "packages") })
                Array.ForEach(block.Text.Replace("\\\n", " ").Split('\n'), Run);
        }
    }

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

    [GeneratedRegex(@"^(?<command>[^#]*(?<![\w/.-])fracbem (?!build)[^#]*)(# exits (?<status>\d+))?")]
    private static partial Regex Call();

    private void Check(Block model)
    {
        string name = model.Tag.Contains('.') ? model.Tag : "shown.fpde";
        _desk.Write(name, model.Text);
        var run = _desk.Run($"check {name}");
        if (model.Tag.StartsWith("FPDE", StringComparison.Ordinal))
            Assert.Contains(model.Tag, run.Error);
        else
            run.Exits(0);
    }

    private void Run(string line)
    {
        if (line.Split("--project examples -c Release -- ") is [_, var options])
            _desk.Shell($"examples {options}").Exits(0);
        if (Call().Match(ToolFromSource().Replace(line, "fracbem ")) is not { Success: true } call)
            return;
        string command = call.Groups["command"].Value.Trim();
        int status = call.Groups["status"].Success ? int.Parse(call.Groups["status"].Value, CultureInfo.InvariantCulture) : 0;
        if (command.StartsWith("fracbem ", StringComparison.Ordinal) && command.IndexOfAny(['|', '>', '$', '\'', '&', ';']) < 0)
            _desk.Run(command["fracbem ".Length..]).Exits(status);
        else if (_desk.Shell($"command -v {command.Split(' ')[0]}").Status == 0)
            _desk.Shell($"SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_COUNT=8; {command}").Exits(status);
    }
}
