using FracBem.Studies.Measuring;

namespace FracBem.Studies;

/// <summary>Measurements read from a table with columns x, y, t and u, as people and spreadsheets save it.</summary>
public sealed class MeasurementFile
{
    internal MeasurementFile(IReadOnlyList<Reading> readings, IReadOnlyList<int> lines, IReadOnlyList<ModelDiagnostic> warnings) =>
        (Readings, Lines, Warnings) = (readings, lines, warnings);

    /// <summary>The measurements, in the file's order.</summary>
    public IReadOnlyList<Reading> Readings { get; }

    /// <summary>The rows that were left out, and why. Their spans refer to the file.</summary>
    public IReadOnlyList<ModelDiagnostic> Warnings { get; }

    /// <summary>The line on which each reading stands.</summary>
    internal IReadOnlyList<int> Lines { get; }

    /// <summary>Reads a file, finding its encoding, separator, decimal mark and header by itself.</summary>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="ModelException">Its content is wrong or ambiguous. The diagnostics' spans refer to the file.</exception>
    public static MeasurementFile Read(string path) => MeasurementParser.Parse(TableText.Read(path));
}
