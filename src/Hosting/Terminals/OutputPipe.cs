using System.Runtime.InteropServices;

namespace FracBem.Hosting.Terminals;

/// <summary>Finds out whether the reader of standard output has gone. The console's own stream hides that.</summary>
internal static class OutputPipe
{
    private const int StandardOutput = 1;
    private const short PollOut = 0x4, PollError = 0x8, PollHangUp = 0x10;

    public static bool IsOutputClosed()
    {
        var request = new PollRequest { Descriptor = StandardOutput, Events = PollOut, Found = 0 };
        return !OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Found & (PollError | PollHangUp)) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Found;
    }
}
