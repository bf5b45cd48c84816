using System.Collections.Concurrent;
using FracBem.Modeling;

namespace FracBem.Solutions;

/// <summary>
/// Keeps work between solves of one model in which only some params change. Whatever is kept is a pure function of its key,
/// so results do not depend on the order of the solves. Safe to share between threads.
/// </summary>
/// <param name="varied">Everything that the changing params touch.</param>
internal sealed class Workspace(Influence varied)
{
    private const long LargestSize = 200L << 20;
    private readonly ConcurrentDictionary<object, object> _kept = new();
    private long _size;

    /// <summary>Keeps nothing.</summary>
    public static Workspace None { get; } = new(~Influence.None);

    public bool Keeps(Influence dependsOn) => this != None && (varied & dependsOn) == 0;

    /// <summary>Builds a value, or returns the one built under the same key if no varied param can have changed it.</summary>
    /// <param name="key">Everything else that the value depends on.</param>
    /// <param name="dependsOn">The parts of the problem that it depends on.</param>
    /// <param name="build">Builds it.</param>
    /// <param name="bytes">Roughly its size, if that is large. The store starts afresh when it is full.</param>
    public T GetOrBuild<T>(object key, Influence dependsOn, Func<T> build, long bytes = 0)
        where T : class
    {
        if (!Keeps(dependsOn))
            return build();
        if (_kept.TryGetValue(key, out object? kept))
            return (T)kept;
        var value = build();
        if (Interlocked.Add(ref _size, bytes) > LargestSize)
        {
            _kept.Clear();
            Interlocked.Exchange(ref _size, bytes);
        }

        return bytes > LargestSize ? value : (T)_kept.GetOrAdd(key, value);
    }
}
