using System.Runtime.InteropServices;

namespace FracBem.Hosting;

/// <summary>
/// Asks Linux to back the managed heap with huge pages. A short run touches each page of its heap once, and on a virtual machine
/// those faults can cost more than the solve. The collector opens its reserved addresses 64 KB at a time, too little for a huge page,
/// so the start of them is opened here at once. No memory is used until it is touched, and a refusal changes nothing.
/// </summary>
internal static class HeapPages
{
    private const int ReadAndWrite = 3, AdviseHugePages = 14, AdviseDump = 17, AdviseCollapse = 25;
    private const long HugePage = 2 << 20, Opened = 256 << 20, Advised = 1 << 30;

    public static void PreferHuge()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess || !IsAtStartOfLargeReserve())
            return;
        nint young = PageOf(new byte[1]), pinned = PageOf(GC.AllocateArray<byte>(1, pinned: true)), start = Math.Min(young, pinned);

        // The collector gives the second advice for each piece that it opens, which would split the mapping again if the rest lacked it.
        // The last two are for the pages that are in use already.
        _ = Advise(start, (nint)Advised, AdviseHugePages) == 0
            && Advise(start, (nint)Opened, AdviseDump) == 0
            && Protect(start, (nint)Opened, ReadAndWrite) == 0
            && Advise(young, (nint)HugePage, AdviseCollapse) == 0
            && Advise(pinned, (nint)HugePage, AdviseCollapse) == 0;
    }

    private static nint PageOf(byte[] array) => (nint)(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & ~(HugePage - 1));

    // Only then are all the addresses after a new object surely the collector's own.
    private static bool IsAtStartOfLargeReserve() =>
        GC.CollectionCount(0) == 0
        && !System.Runtime.GCSettings.IsServerGC
        && GC.GetConfigurationVariables().TryGetValue("GCRegionRange", out object? range)
        && range is long and >= 4 * Advised;

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int Protect(nint start, nint length, int protection);
}
