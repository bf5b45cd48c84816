using System.Runtime;

namespace FracBem.Cli.Loading;

/// <summary>
/// Most of a short run goes on compiling the solver's generic methods. The .NET runtime can list those that one run needed, and compile
/// them ahead on another core in later runs. It does not share that list safely, so it gets a private copy,
/// and the cache holds the original.
/// </summary>
internal sealed class JitProfile(ModelCache cache)
{
    private const string Name = "profile";
    private static readonly InputFile Key = new("", Name);

    private DirectoryInfo? _recording;
    private string _recorded = Name;

    /// <summary>Plays the list. If there is none yet, and this is a plain solve that draws nothing, it records one.</summary>
    public void Start(string[] args) => ModelCache.Attempt(() =>
    {
        byte[]? list = cache.Find(Key)?.Image;
        bool isPlainSolve = args is ["run", ..] && !Array.Exists(args, word => word.StartsWith("--out", StringComparison.Ordinal));
        if (list is null && !(isPlainSolve && cache.IsOn))
            return;
        var folder = Directory.CreateTempSubdirectory("fracbem-");
        if (list is not null)
            File.WriteAllBytes(Path.Join(folder.FullName, Name), list);
        ProfileOptimization.SetProfileRoot(folder.FullName);
        ProfileOptimization.StartProfile(Name);
        if (list is not null)
        {
            folder.Delete(recursive: true);
            return;
        }

        _recording = folder;
        cache.Keeping += RecordAfresh;
    });

    /// <summary>Keeps what was recorded.</summary>
    public void Finish(bool solved) => ModelCache.Attempt(() =>
    {
        if (_recording is null)
            return;
        cache.Keeping -= RecordAfresh;
        ProfileOptimization.StartProfile(null);
        string path = Path.Join(_recording.FullName, _recorded);
        byte[]? list = solved && File.Exists(path) ? File.ReadAllBytes(path) : null;
        _recording.Delete(recursive: true);
        if (list is not null)
            cache.Keep(Key, new CacheEntry(list, [], []));
    });

    // A list that covered the compiling of a model would load the compilers into every run.
    private void RecordAfresh() => ProfileOptimization.StartProfile(_recorded = $"{Name}-after-compiling");
}
