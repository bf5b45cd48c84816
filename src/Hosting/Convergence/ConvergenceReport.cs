using FracBem.Convergence;
using FracBem.Hosting.Formatting;

namespace FracBem.Hosting.Convergence;

/// <summary>A finished study in each text format. Quantities are those whose errors the tables show; JSON always has all six.</summary>
internal sealed record ConvergenceReport(
    Model Model, ConvergencePlan Plan, IReadOnlyList<ConvergenceRow> Rows, IReadOnlyList<Quantity> Quantities)
{
    public IReadOnlyList<ModelDiagnostic> Warnings { get; init; } = [];

    public string? Limitation { get; init; }

    public bool HasErrors => Rows.Any(row => row.Errors is not null);

    public string Scheme => Plan.Classic is null ? "default" : "classic";

    private IEnumerable<Quantity> Shown => HasErrors ? Quantities : [];

    private IEnumerable<ConvergenceColumn> Overall => Rows.Any(row => row.Condition is not null)
        ? ConvergenceColumn.Changes(Plan.Over).Append(ConvergenceColumn.Condition)
        : ConvergenceColumn.Changes(Plan.Over);

    private string Settings =>
        string.Concat(Model.Info.Parameters.Select(parameter => $", {parameter.Name} = {Numbers.Exact(Model[parameter.Name])}"));

    public void WriteTable(TextWriter writer)
    {
        writer.WriteLine($"{Model.Info.Name}{Settings}: the {Scheme} scheme over {Plan.Over}, at the end time");
        foreach (var quantity in Shown)
            WriteBlock($"Errors in {quantity.Name()}", ConvergenceColumn.Errors(quantity, Plan.Over));
        WriteBlock("From level to level", Overall);

        void WriteBlock(string title, IEnumerable<ConvergenceColumn> own)
        {
            ConvergenceColumn[] columns = [.. ConvergenceColumn.Sizes, .. own];
            writer.WriteLine();
            writer.WriteLine(title);
            var cells = Rows.Select(row => Array.ConvertAll(columns, column => column.Rounded(row)));
            TextTable.Write(writer, [Array.ConvertAll(columns, column => column.Title), .. cells]);
        }
    }

    public void WriteCsv(TextWriter writer)
    {
        var errors = Shown.SelectMany(quantity =>
            ConvergenceColumn.Errors(quantity, Plan.Over).Select(column => column with { Key = $"{quantity.Name()}_{column.Key}" }));
        ConvergenceColumn[] columns = [.. ConvergenceColumn.Sizes, .. errors, .. Overall];
        writer.WriteLine(string.Join(',', columns.Select(column => column.Key)));
        foreach (var row in Rows)
            writer.WriteLine(string.Join(',', columns.Select(column => column.Exact(row))));
    }

    public void WriteJson(TextWriter writer) => Json.WriteObject(writer, json =>
    {
        void WriteAll(IEnumerable<ConvergenceColumn> columns, ConvergenceRow row)
        {
            foreach (var column in columns)
                json.WriteFinite(column.Key, column.Read(row));
        }

        ResultJson.WriteModel(json, Model);
        json.WriteString("scheme", Scheme);
        json.WriteString("method", Rows is [.., var last] ? last.Method.Key() : null);
        json.WriteString("over", Plan.Over == Refined.N ? "N" : "K");
        json.WriteString("limitation", Limitation);
        json.WriteStartArray("rows");
        foreach (var row in Rows)
        {
            json.WriteStartObject();
            WriteAll(ConvergenceColumn.Sizes, row);
            json.WriteNumber("windows", row.Resolution.Windows);
            if (row.Errors is not null)
            {
                json.WriteStartObject("errors");
                foreach (var quantity in row.Errors.Keys)
                {
                    json.WriteStartObject(quantity.Name());
                    WriteAll(ConvergenceColumn.Errors(quantity, Plan.Over), row);
                    json.WriteEndObject();
                }

                json.WriteEndObject();
            }

            WriteAll(Overall, row);
            json.WriteFinite("solveSeconds", row.Seconds);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        ResultJson.WriteDiagnostics(json, "warnings", Warnings);
    });

    /// <summary>Floats that need no package: the errors, with a block of rows for each quantity, and then the changes.</summary>
    public void WriteLatex(TextWriter writer)
    {
        string subject = $"{Latex.Escape(Model.Info.Name + Settings)}: the {Scheme} scheme over ${Plan.Over}$";
        if (HasErrors)
        {
            ConvergenceColumn[] Columns(Quantity quantity) =>
                [.. ConvergenceColumn.Sizes, .. ConvergenceColumn.Errors(quantity, Plan.Over)];
            string Symbol(Quantity quantity) => quantity == Quantity.U ? "$u$" : $"$u_{{{quantity.Name()[2..]}}}$";
            var blocks = Quantities.Select(quantity =>
                Rows.Select((row, i) => Columns(quantity).Select(column => column.Typeset(row)).Prepend(i == 0 ? Symbol(quantity) : "")));
            Latex.WriteTable(
                writer, $"Errors at the end time. {subject}.", [.. Columns(Quantity.U).Select(column => column.Latex).Prepend("")], blocks);
            writer.WriteLine();
        }

        ConvergenceColumn[] overall = [.. ConvergenceColumn.Sizes, .. Overall];
        Latex.WriteTable(
            writer,
            $"Changes from level to level. {subject}.",
            [.. overall.Select(column => column.Latex)],
            [Rows.Select(row => overall.Select(column => column.Typeset(row)))]);
    }
}
