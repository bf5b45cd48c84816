using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Hosting.Output;

namespace FracBem.Hosting.Studies;

/// <summary>The files that a fit is to write, checked before it starts.</summary>
internal sealed class FitFiles
{
    private readonly (string Path, string Format)[] _files;

    public FitFiles(string[] paths, string dataPath)
    {
        if (paths.FirstOrDefault(path => AtomicFile.AreSame(path, dataPath)) is { } same)
            throw new UsageException($"--out `{same}` would overwrite the measurements.");
        _files = Array.ConvertAll(paths, path => (path, Flag.OutputFormat(path, [".csv", ".json", .. ChartFile.Extensions])));
    }

    public bool DrawsCurves => Array.Exists(_files, file => ChartFile.Extensions.Contains(file.Format));

    public void Write(FitReport report)
    {
        foreach (var (path, format) in _files)
        {
            if (format == ".csv")
                AtomicFile.WriteText(path, report.WriteCsv);
            else if (format == ".json")
                AtomicFile.WriteText(path, report.WriteJson);
            else
                ChartFile.Write(path, FitCharts.Of(report));
        }
    }
}
