using System.CommandLine;
using FracBem.Hosting.Terminals;
using FracBem.Studies;

namespace FracBem.Hosting.Commands;

/// <summary>All that a verb needs.</summary>
/// <param name="Model">The model, with <c>--set</c> applied.</param>
/// <param name="ModelPath">How diagnostics name its file.</param>
/// <param name="Arguments">The command line, for the verb's own options.</param>
/// <param name="Options">The tolerance, scheme and budgets asked for. They accept an unmet tolerance, so look at the status.</param>
/// <param name="Json">Whether to print JSON.</param>
/// <param name="Terminal">Where to print.</param>
internal sealed record Invocation(Model Model, string ModelPath, ParseResult Arguments, SolveOptions Options, bool Json, Terminal Terminal)
{
    public CancellationToken Cancellation => Terminal.Cancellation;

    /// <summary>Whether each result is to be compared with that of the other method.</summary>
    public bool Verifies { get; init; }

    /// <summary>Null unless it was asked for.</summary>
    public Verification? Verify(Solution solution)
    {
        if (!Verifies)
            return null;
        Terminal.Progress("Verifying");
        return Verification.Of(solution, Options, Cancellation);
    }

    /// <summary>Ends a summary with the files that were written.</summary>
    public void Announce(string[] paths)
    {
        if (paths.Length > 0 && !Json)
            Terminal.Out.WriteLine($"Wrote {string.Join(", ", paths)}.");
        Terminal.Out.Flush();
    }

    public void Report(IEnumerable<ModelDiagnostic> diagnostics) => Terminal.Report(diagnostics, ModelPath, Model.Info.Text);
}
