using System.Numerics;

namespace FracBem.Geometry.Plane;

/// <summary>A hierarchy of bounding boxes over numbered items. Safe to share between threads.</summary>
internal sealed class BoxTree
{
    private const int MostDepth = 64;

    // A node over n items is followed by its first half, of 2 (n / 2) - 1 nodes, and then its second.
    private readonly Node[] _nodes;

    public BoxTree(Box[] boxes)
    {
        _nodes = new Node[(2 * boxes.Length) - 1];
        int[] items = new int[boxes.Length];
        for (int i = 0; i < items.Length; i++)
            items[i] = i;
        Build(0, items, new double[items.Length], boxes);
    }

    /// <summary>Replaces the list's contents with the items whose boxes meet this one.</summary>
    public void Find(in Box box, List<int> found)
    {
        found.Clear();
        for (int node = 0; node < _nodes.Length;)
        {
            ref readonly var here = ref _nodes[node];
            bool meets = here.Box.Meets(box);
            if (meets && here.Count == 1)
                found.Add(here.Item);
            node += meets ? 1 : (2 * here.Count) - 1;
        }
    }

    /// <summary>Offers the search every item that may be nearer to z than its best so far, the likeliest first.</summary>
    public void Search<TSearch>(Complex z, ref TSearch search)
        where TSearch : struct, INearestSearch
    {
        Span<(int Node, double Distance)> pending = stackalloc (int, double)[MostDepth];
        pending[0] = (0, _nodes[0].Box.DistanceTo(z));
        for (int count = 1; count > 0;)
        {
            var (node, distance) = pending[--count];
            if (distance >= search.Distance)
                continue;
            if (_nodes[node].Count == 1)
            {
                search.Try(_nodes[node].Item);
                continue;
            }

            int first = node + 1, second = node + (2 * (_nodes[node].Count / 2));
            double toFirst = _nodes[first].Box.DistanceTo(z), toSecond = _nodes[second].Box.DistanceTo(z);
            pending[count++] = toFirst < toSecond ? (second, toSecond) : (first, toFirst);
            pending[count++] = toFirst < toSecond ? (first, toFirst) : (second, toSecond);
        }
    }

    private void Build(int node, Span<int> items, Span<double> keys, Box[] boxes)
    {
        var all = Box.Empty;
        foreach (int item in items)
            all = all.With(boxes[item]);
        _nodes[node] = new Node(all, items.Length, items[0]);
        if (items.Length == 1)
            return;
        for (int i = 0; i < items.Length; i++)
            keys[i] = all.Width > all.Height ? boxes[items[i]].Centre.Real : boxes[items[i]].Centre.Imaginary;
        keys[..items.Length].Sort(items);
        int half = items.Length / 2;
        Build(node + 1, items[..half], keys, boxes);
        Build(node + (2 * half), items[half..], keys, boxes);
    }

    private readonly record struct Node(Box Box, int Count, int Item);
}

/// <summary>The state of a search for the nearest item of a <see cref="BoxTree"/>.</summary>
internal interface INearestSearch
{
    /// <summary>The least distance so far.</summary>
    double Distance { get; }

    void Try(int item);
}
