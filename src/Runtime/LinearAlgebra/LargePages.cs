using System.Runtime.InteropServices;

namespace FracBem.LinearAlgebra;

/// <summary>Asks Linux for large pages under large arrays. Touching small ones for the first time takes a sixth of a large solve.</summary>
internal static class LargePages
{
    private const int PageBytes = 2 << 20, Wanted = 14;

    public static double[] Under(double[] fresh)
    {
        if (fresh.Length >= 2 * PageBytes / sizeof(double) && OperatingSystem.IsLinux())
            Advise(fresh);
        return fresh;
    }

    private static unsafe void Advise(double[] array)
    {
        fixed (double* first = array)
        {
            nuint from = ((nuint)first + PageBytes - 1) / PageBytes * PageBytes, to = (nuint)(first + array.Length) / PageBytes * PageBytes;

            // A kernel that declines leaves small pages, which are only slower.
            _ = Advise(from, to - from, Wanted);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nuint address, nuint length, int advice);
}
