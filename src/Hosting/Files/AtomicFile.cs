using System.Text;
using FracBem.Hosting.Exits;

namespace FracBem.Hosting.Files;

/// <summary>Writes a file whole or not at all: beside its place first, then renamed over it.</summary>
internal static class AtomicFile
{
    private const int MostLinks = 40;

    private static StringComparison NameComparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>Finds out, before any long work, whether the file could be written. It leaves nothing behind.</summary>
    /// <exception cref="UsageException">It could not.</exception>
    public static void RequireWritable(string path)
    {
        string? draft = null;
        try
        {
            if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
                throw new UsageException($"Cannot write `{path}`: it names a folder, not a file.");
            string target = Resolve(path);
            if (!Directory.Exists(Path.GetDirectoryName(target)))
                throw new UsageException($"Cannot write `{path}`: the folder `{Path.GetDirectoryName(path)}` does not exist.");
            if (File.Exists(target) && new FileInfo(target).IsReadOnly)
                throw new UsageException($"Cannot write `{path}`: the file is read-only.");
            draft = DraftPath(target);
            File.Create(draft, 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (UnauthorizedAccessException)
        {
            throw new UsageException($"Cannot write `{path}`: permission denied.");
        }
        catch (FileNotFoundException)
        {
            throw new UsageException($"Cannot write `{path}`: its folder takes no new files.");
        }
        catch (PathTooLongException)
        {
            throw new UsageException($"Cannot write `{path}`: the name is too long.");
        }
        catch (Exception fault) when (fault is IOException or ArgumentException)
        {
            throw new UsageException($"Cannot write `{path}`: {(draft is null ? fault.Message : fault.Message.Replace(draft, path))}");
        }
    }

    public static void Write(string path, Action<Stream> write) => Replace(path, (draft, target) =>
    {
        using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            write(stream);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
    });

    public static void Copy(string source, string path) => Replace(path, (draft, _) => File.Copy(source, draft));

    /// <summary>Writes UTF-8 with no byte-order mark and with LF line ends.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static bool AreSame(string path, string other) => Existing(path)?.Equals(Existing(other), NameComparison) ?? false;

    /// <summary>Whether the file has this name, itself or at the end of its links.</summary>
    public static bool IsNamed(string path, string name) =>
        name.Equals(Path.GetFileName(path), NameComparison) || name.Equals(Path.GetFileName(Existing(path)), NameComparison);

    private static string? Existing(string path)
    {
        try
        {
            return File.Exists(path) ? Resolve(path) : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static void Replace(string path, Action<string, string> makeDraft)
    {
        string target = Resolve(path), draft = DraftPath(target);
        try
        {
            makeDraft(draft, target);
            File.Move(draft, target, overwrite: true);
        }
        catch (IOException fault) when (fault.Message.Contains(draft))
        {
            throw new IOException(fault.Message.Replace(draft, path), fault);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    // A link is written through, not replaced. Links to folders are followed too, so that a file has one path.
    private static string Resolve(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path));

        string Follow(string rooted)
        {
            if (Path.GetDirectoryName(rooted) is not { } parent)
                return rooted;
            string folder = Follow(parent), file = Path.GetFullPath(Path.Join(folder, Path.GetFileName(rooted)));
            if (!Path.Exists(file) || new FileInfo(file).LinkTarget is not { } target)
                return file;
            return ++links <= MostLinks ? Follow(Path.Combine(folder, target)) : throw new IOException("its links form a loop.");
        }
    }

    // It holds the target's name, so a name that the file system refuses is refused here too.
    private static string DraftPath(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".{Path.GetFileName(target)}.{Random.Shared.Next():x}.tmp");
}
