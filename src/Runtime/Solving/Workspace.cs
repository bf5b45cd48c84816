using System.Collections.Concurrent;
using FracBem.Modeling;

namespace FracBem.Solving;

/// <summary>Keeps work between solves of one model in which only some params change. Safe to share between threads.</summary>
/// <param name="varied">Everything that the changing params touch.</param>
internal sealed class Workspace(Influence varied)
{
    private readonly ConcurrentDictionary<object, Lazy<object>> _kept = new();

    public bool Keeps(Influence dependsOn) => (varied & dependsOn) == 0;

    /// <summary>Builds a value, or returns the one built under the same key if no varied param can have changed it.</summary>
    public T GetOrBuild<T>(object key, Influence dependsOn, Func<T> build)
        where T : class =>
        Keeps(dependsOn) ? (T)_kept.GetOrAdd(key, _ => new Lazy<object>(build)).Value : build();
}
