using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Terminals;
using FracBem.Studies;

namespace FracBem.Hosting.Studies;

/// <summary>Tells the user how a sweep is going, and which of its points failed.</summary>
internal sealed class SweepLog(Invocation invocation, IReadOnlyList<SweepAxis> axes, int count)
{
    private readonly HashSet<(string Code, int Line)> _warned = [];
    private int _done, _failed, _unmet;
    private bool _crashed;

    private Terminal Terminal => invocation.Terminal;

    public IEnumerable<SweepPoint> Watch(IEnumerable<SweepPoint> points)
    {
        foreach (var point in points)
        {
            Report(point);
            Terminal.ClearProgress();
            yield return point;
            Terminal.ThrowIfOutputClosed();
            Terminal.Progress($"Sweeping: {++_done} of {count} points");
        }
    }

    public ExitCode Conclude()
    {
        Terminal.Out.Flush();
        if (_failed > 0)
            Terminal.Tell($"{_failed} of {count} points failed, and have no values.");
        if (_unmet > 0)
            Terminal.Tell($"{_unmet} of {count} points did not meet the tolerance; their values are the best found.");
        return _crashed ? ExitCode.Failed : _failed > 0 ? ExitCode.BadModel : _unmet > 0 ? ExitCode.ToleranceNotMet : ExitCode.Done;
    }

    private void Report(SweepPoint point)
    {
        string Place() => $"At {string.Join(", ", axes.Select((axis, i) => $"{axis.Name} = {Numbers.Exact(point.Values[i])}"))}";
        ModelDiagnostic Placed(ModelDiagnostic diagnostic) => diagnostic with { Message = $"{Place()}: {diagnostic.Message}" };

        if (point.Solution is { } solution)
        {
            invocation.Report(solution.Warnings.Where(warning => _warned.Add((warning.Code, warning.Span.Line))).Select(Placed));
            if (point.Verification is { } verification)
                Terminal.Tell($"{Place()}: {verification.Verdict()}");
            if (solution.Status != SolveStatus.ToleranceNotMet)
                return;
            _unmet++;
            Terminal.Tell($"{Place()}: the tolerance was not met. {solution.Limitation}");
            return;
        }

        _failed++;
        _crashed |= point.Failure is not ModelException;
        if (point.Failure is ModelException fault)
            invocation.Report(fault.Diagnostics.Where(diagnostic => diagnostic.IsError).Select(Placed));
        else
            Terminal.Tell($"error: {Place()}: {CommandRunner.Explain(point.Failure!).Message}");
    }
}
