namespace FracBem.Adaptivity;

internal static class Lists
{
    /// <summary>At most so many items, evenly spread, the first and the last among them.</summary>
    public static T[] Spread<T>(this IReadOnlyList<T> items, int count) =>
        items.Count <= count
            ? [.. items]
            : [.. Enumerable.Range(0, count).Select(k => items[(int)((long)k * (items.Count - 1) / (count - 1))])];
}
