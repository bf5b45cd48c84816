using FracBem.Checking;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Hosting.Output.Data;
using FracBem.Hosting.Output.Plots;
using FracBem.Hosting.Output.Report;
using FracBem.Hosting.Output.Sampling;
using FracBem.Studies;

namespace FracBem.Hosting.Output;

/// <summary>Writes a solution in the format that a file's extension names.</summary>
internal static class ResultFiles
{
    public static string[] Extensions => [".csv", ".json", ".pvd", ".vtu", ".vtk", ".png", ".svg", ".html"];

    /// <summary>
    /// Checks a request before the solve, and lists the places and times beyond the probes whose values these files will hold.
    /// A model with faults gives none, and leaves the solve to report them.
    /// </summary>
    /// <exception cref="UsageException">The request cannot be met.</exception>
    public static IReadOnlyList<Sample> Samples(IReadOnlyList<string> paths, Model model, OutputRequest request)
    {
        bool asksForMore = request.HasGrid || request.Times is not null || paths.Any(path => IsVtk(FileFormat.Of(path)));
        if (paths.Count == 0 || !asksForMore || ProblemChecker.Check(model.ToProblem()).Problem is not { } problem)
            return [];
        var selection = new Selection(problem, request);
        var samples = new List<Sample>();
        foreach (string format in paths.Select(FileFormat.Of).Distinct())
        {
            if (format is ".csv" or ".json")
                samples.AddRange(selection.TableRows());
            else if (IsVtk(format))
                samples.AddRange(Selection.Product(selection.VtkMesh().InteriorPoints, selection.VtkTimes(format)));
            else
                selection.RequireDrawable(format);
        }

        return [.. samples.Distinct()];
    }

    public static void Write(
        string path, Model model, Solution solution, OutputRequest request, Verification? verification = null,
        CancellationToken cancellation = default)
    {
        var selection = new Selection(solution.Problem, request);
        var result = new SolvedModel(model, solution, selection, cancellation) { Verification = verification };
        switch (FileFormat.Of(path))
        {
            case ".csv":
                AtomicFile.WriteText(path, writer => TableFile.WriteCsv(writer, result));
                break;
            case ".json":
                AtomicFile.WriteText(path, writer => TableFile.WriteJson(writer, result));
                break;
            case ".pvd" or ".vtu" or ".vtk":
                VtkFiles.Write(path, result);
                break;
            case ".png" or ".svg":
                FieldPicture.Write(path, result);
                break;
            case ".html":
                HtmlReport.Write(path, result);
                break;
            default:
                throw new ArgumentException($"There is no format for `{path}`.", nameof(path));
        }
    }

    private static bool IsVtk(string format) => format is ".pvd" or ".vtu" or ".vtk";
}
