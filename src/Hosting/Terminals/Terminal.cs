using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Formatting;

namespace FracBem.Hosting.Terminals;

/// <summary>The program's two streams, its progress line and its Ctrl-C.</summary>
/// <param name="output">Takes results.</param>
/// <param name="error">Takes diagnostics and progress.</param>
/// <param name="isInteractive">Whether a person is watching <paramref name="error"/>.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive = false) : IDisposable
{
    private const int ProgressWidth = 79;
    private static readonly TimeSpan QuietStart = TimeSpan.FromSeconds(0.25), RedrawInterval = TimeSpan.FromSeconds(0.05);

    private readonly CancellationTokenSource _cancellation = new();
    private readonly Lock _gate = new();
    private readonly long _opened = Stopwatch.GetTimestamp();
    private PosixSignalRegistration[] _signals = [];
    private long _drawn;
    private int _progressLength;

    /// <summary>Standard output, buffered until it is flushed or the command ends. Taking it clears the progress line.</summary>
    public TextWriter Out
    {
        get
        {
            ClearProgress();
            return output;
        }
    }

    public CancellationToken Cancellation => _cancellation.Token;

    public bool ShowsProgress => isInteractive;

    public static Terminal OfProcess()
    {
        bool interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var terminal = new Terminal(Open(Console.OpenStandardOutput()), Open(Console.OpenStandardError()), interactive);
        terminal._signals = [terminal.CancelOn(PosixSignal.SIGINT), terminal.CancelOn(PosixSignal.SIGTERM)];
        return terminal;
    }

    public void Cancel() => _cancellation.Cancel();

    /// <summary>Ends the command quietly if no one is reading its results any more, as after <c>| head</c>.</summary>
    public void ThrowIfOutputClosed()
    {
        if (_signals.Length > 0 && OutputPipe.IsOutputClosed())
            throw new CommandException(ExitCode.OutputClosed);
    }

    /// <summary>Writes a line to standard error.</summary>
    public void Tell(string message)
    {
        lock (_gate)
        {
            ClearProgress();
            error.WriteLine(message);
            error.Flush();
        }
    }

    public void Report(IEnumerable<ModelDiagnostic> diagnostics, string path, string text)
    {
        foreach (var diagnostic in diagnostics)
            Tell(DiagnosticText.Format(diagnostic, path, text));
    }

    /// <summary>Replaces the progress line. It shows only on a terminal, and only once the work has proved slow.</summary>
    public void Progress(string message)
    {
        if (!isInteractive || Stopwatch.GetElapsedTime(_opened) < QuietStart)
            return;
        lock (_gate)
        {
            if (_progressLength > 0 && Stopwatch.GetElapsedTime(_drawn) < RedrawInterval)
                return;
            output.Flush();
            string line = message[..Math.Min(message.Length, ProgressWidth)];
            error.Write($"\r{line.PadRight(_progressLength)}");
            error.Flush();
            (_progressLength, _drawn) = (Math.Max(_progressLength, line.Length), Stopwatch.GetTimestamp());
        }
    }

    public void ClearProgress()
    {
        lock (_gate)
        {
            if (_progressLength == 0)
                return;
            error.Write($"\r{new string(' ', _progressLength)}\r");
            error.Flush();
            _progressLength = 0;
        }
    }

    public void Dispose()
    {
        foreach (var signal in _signals)
            signal.Dispose();
        _cancellation.Dispose();
    }

    private static StreamWriter Open(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 12) { NewLine = "\n" };

    // The first signal asks the work to stop; a second ends the process at once.
    private PosixSignalRegistration CancelOn(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = !_cancellation.IsCancellationRequested;
        Cancel();
    });
}
