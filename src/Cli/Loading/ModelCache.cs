using FracBem.Dsl;
using FracBem.Hosting;
using FracBem.Hosting.Files;

namespace FracBem.Cli.Loading;

/// <summary>
/// Keeps compiled models on disk, one file each. Files appear whole and are never changed, so runs can share the folder.
/// Whatever goes wrong with it only costs a compilation.
/// </summary>
/// <param name="folder">Where to keep them; null keeps nothing.</param>
/// <param name="toolIdentity">Changes whenever the tool does.</param>
/// <param name="capacity">The bytes beyond which the entries used longest ago are dropped.</param>
internal sealed class ModelCache(string? folder, string toolIdentity, long capacity = 64 << 20)
{
    private const string Extension = ".fpdec";

    /// <summary>The builds of the tool's own assemblies and of the .NET runtime.</summary>
    public static string ToolIdentity
    {
        get
        {
            Type[] parts = [typeof(ModelCache), typeof(ModelCompiler), typeof(ModelProgram), typeof(Model), typeof(object)];
            return string.Join(' ', Array.ConvertAll(parts, part => part.Module.ModuleVersionId.ToString()));
        }
    }

    public bool IsOn => folder is not null;

    /// <summary>Raised when an entry is stored, as it is after a model is compiled.</summary>
    public event Action? Keeping;

    public static ModelCache OfUser() => new(UserFolder(), ToolIdentity);

    public static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A cache that cannot be read or written is a cache that misses.
        }
    }

    public CacheEntry? Find(InputFile model)
    {
        if (folder is null || PathOf(model) is var path && !File.Exists(path))
            return null;
        CacheEntry? entry = null;
        Attempt(() =>
        {
            entry = CacheEntry.Read(File.ReadAllBytes(path));
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        });
        return entry is not null && entry.Outlines.All(outline => outline.IsCurrent()) ? entry : null;
    }

    public void Keep(InputFile model, CacheEntry entry)
    {
        Keeping?.Invoke();
        if (folder is null)
            return;
        Attempt(() =>
        {
            // It holds code that will be run, so no one else may write to it.
            var directory = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            AtomicFile.Write(PathOf(model), entry.Write);
            Trim(directory);
        });
    }

    private static string? UserFolder()
    {
        if (Environment.GetEnvironmentVariable("FRACBEM_CACHE") is { Length: > 0 } chosen)
            return chosen == "off" ? null : chosen;
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } caches)
            return Path.Join(caches, "fracbem");
        if (OperatingSystem.IsWindows())
            return Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData), "fracbem");
        return Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } home
            ? Path.Join(home, ".cache", "fracbem")
            : null;
    }

    // The path as typed is part of the key: the class is named after the file, and outlines are found from its folder.
    private string PathOf(InputFile model) =>
        Path.Join(folder, InputFile.DigestOf($"{toolIdentity}\0{model.Path}\0{model.Text}") + Extension);

    private void Trim(DirectoryInfo directory)
    {
        long total = 0;
        foreach (var file in directory.GetFiles($"*{Extension}*").OrderByDescending(file => file.LastWriteTimeUtc))
        {
            total += file.Length;
            if (total > capacity)
                file.Delete();
        }
    }
}
