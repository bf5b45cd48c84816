using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FracBem.Dsl.Tests.Architecture;

/// <summary>Holds each project to the order of folders that the architecture page shows. Use is found by binding names.</summary>
public partial class LayerTests
{
    private const int MostFiles = 15;
    private const string Root = ".";

    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    public static TheoryData<string> Projects => [.. Repository.Files("src", "*.csproj").Select(Path.GetDirectoryName)
        .Select(folder => "src/" + Path.GetFileName(folder)).Where(project => Repository.Files(project, "*.cs").Any())];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_listed_above_it(string project)
    {
        var order = Listed(project);
        string FolderOf(SyntaxTree tree) => Folder(project, tree.FilePath);
        SyntaxTree[] trees =
            [.. Repository.Files(project, "*.cs").Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))];
        var compilation = CSharpCompilation.Create("Layers", [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], Framework());

        var upward =
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let found = model.GetSymbolInfo(name)
            let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
            where symbol is not (null or INamespaceSymbol)
            let home = symbol.Locations.FirstOrDefault()?.SourceTree
            where home is not null && order.IndexOf(FolderOf(home)) > order.IndexOf(FolderOf(tree))
            select $"{FolderOf(tree)}/{Path.GetFileName(tree.FilePath)} uses {symbol.Name} of {FolderOf(home)}";

        Assert.Equal(trees.Select(FolderOf).Distinct().Order(), order.Order());
        Assert.Empty(upward.Distinct());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Subfolders_stand_together_so_that_their_parents_form_no_circle_either(string project)
    {
        string[] parents = [.. Listed(project).Select(folder => folder.Split('/')[0])];

        Assert.Equal(parents.Distinct(), parents.Where((parent, i) => i == 0 || parent != parents[i - 1]));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folder_is_too_large_to_take_in(string project) =>
        Assert.DoesNotContain(Repository.Files(project, "*.cs").CountBy(path => Folder(project, path)), folder => folder.Value > MostFiles);

    [Fact]
    public void The_adaptive_loop_and_the_time_solver_come_before_any_geometry()
    {
        var order = Listed("src/Runtime");

        int geometry = order.FindIndex(folder => folder.StartsWith("Geometry", StringComparison.Ordinal));

        Assert.All(["Time", "Adaptivity"], folder => Assert.InRange(order.IndexOf(folder), 0, geometry - 1));
    }

    private static string Folder(string project, string file) =>
        Path.GetRelativePath(Repository.PathOf(project), Path.GetDirectoryName(file)!).Replace('\\', '/');

    /// <summary>The first column of the project's table. A project with no table is one folder.</summary>
    private static List<string> Listed(string project) =>
    [
        .. Repository.Read("docs/architecture.md").Split('\n')
            .SkipWhile(line => !line.StartsWith($"| Folder of `{project}`", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'))
            .Select(line => FirstCell().Match(line))
            .Where(match => match.Success)
            .Select(match => match.Groups[1].Value)
            .DefaultIfEmpty(Root),
    ];

    private static IEnumerable<MetadataReference> Framework() =>
        Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));

    [GeneratedRegex(@"^\| `([^`]+)` \|")]
    private static partial Regex FirstCell();
}
