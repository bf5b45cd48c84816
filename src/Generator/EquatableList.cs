using System.Collections;

namespace FracBem.Generator;

/// <summary>A list that is compared by its items, as the values cached between the steps of a generator must be.</summary>
internal sealed class EquatableList<T>(IEnumerable<T> items) : IEnumerable<T>
{
    private readonly List<T> _items = [.. items];

    public override bool Equals(object? obj) => obj is EquatableList<T> other && _items.SequenceEqual(other._items);

    public override int GetHashCode() => _items.Count;

    public IEnumerator<T> GetEnumerator() => _items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
