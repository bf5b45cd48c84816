namespace FracBem.LinearAlgebra.Sparse;

/// <summary>One dense step of a sparse elimination.</summary>
/// <param name="Unknowns">Those that it eliminates, then those that it passes on.</param>
/// <param name="Pivots">How many it eliminates.</param>
/// <param name="Elements">The elements whose matrices enter here.</param>
/// <param name="Children">The fronts whose remainders enter here.</param>
internal sealed record Front(int[] Unknowns, int Pivots, int[] Elements, Front[] Children)
{
    public int Passed => Unknowns.Length - Pivots;

    /// <summary>The floating-point operations of this front and all below it.</summary>
    public double Work { get; } = (2.0 * Pivots * Unknowns.Length * Unknowns.Length) + Children.Sum(child => child.Work);

    /// <summary>Its place in <see cref="EliminationTree.Fronts"/>.</summary>
    public int Index { get; set; }
}

/// <summary>
/// The order in which to eliminate the unknowns of a sum of dense elements. The group of elements with the fewest open unknowns is
/// joined to its best neighbour until one is left. That needs no geometry, so grading, stretching and winding channels do not mislead it.
/// </summary>
internal sealed class EliminationTree
{
    /// <summary>Fronts with fewer pivots cost more in bookkeeping than in arithmetic, and are merged into their parents.</summary>
    private const int FewPivots = 16;

    private readonly int[] _firstUser, _users, _leader, _tally, _held;
    private readonly Group?[] _groups;
    private readonly List<Front> _fronts = [];

    /// <param name="elements">The distinct unknowns of each element. Numbers from <paramref name="size"/> on are ignored.</param>
    /// <param name="size">The number of unknowns.</param>
    public EliminationTree(IReadOnlyList<int[]> elements, int size)
    {
        (Size, Elements) = (size, elements);
        (_firstUser, _users) = Users(elements, size);
        (_leader, _tally, _held) = ([.. Enumerable.Range(0, elements.Count)], new int[elements.Count], new int[size]);
        _groups = new Group?[elements.Count];
        PriorityQueue<(int Leader, Group Group), (int, int)> queue = new();
        for (int e = 0; e < elements.Count; e++)
        {
            var group = _groups[e] = Close([.. elements[e].Where(unknown => unknown < size).Select(unknown => (unknown, 1))]);
            group.Elements.Add(e);
            queue.Enqueue((e, group), (group.Open.Count, e));
        }
        while (queue.TryDequeue(out var next, out _))
        {
            if (_groups[next.Leader] != next.Group)
                continue;
            if (next.Group.Open.Count == 0)
                Roots.Add(next.Group.ToFront());
            else if (Join(next.Leader, BestNeighbour(next.Leader)) is var joined)
                queue.Enqueue((next.Leader, joined), (joined.Open.Count, next.Leader));
        }
        Roots.ForEach(Number);
    }

    public int Size { get; }

    public IReadOnlyList<int[]> Elements { get; }

    public List<Front> Roots { get; } = [];

    /// <summary>Each after all that are below it.</summary>
    public IReadOnlyList<Front> Fronts => _fronts;

    private static (int[] First, int[] Users) Users(IReadOnlyList<int[]> elements, int size)
    {
        int[] first = new int[size + 1];
        foreach (int[] element in elements)
        {
            foreach (int unknown in element)
                first[Math.Min(unknown, size)]++;
        }
        first[size] = 0;
        for (int i = 1; i <= size; i++)
            first[i] += first[i - 1];
        int[] users = new int[first[size]];
        for (int e = 0; e < elements.Count; e++)
        {
            foreach (int unknown in elements[e])
            {
                if (unknown < size)
                    users[--first[unknown]] = e;
            }
        }
        return (first, users);
    }

    private void Number(Front front)
    {
        Array.ForEach(front.Children, Number);
        front.Index = _fronts.Count;
        _fronts.Add(front);
    }

    private int LeaderOf(int element)
    {
        while (_leader[element] != element)
            element = _leader[element] = _leader[_leader[element]];
        return element;
    }

    private int BestNeighbour(int own)
    {
        List<int> neighbours = [];
        foreach (var (unknown, _) in _groups[own]!.Open)
        {
            for (int k = _firstUser[unknown], last = own; k < _firstUser[unknown + 1]; k++)
            {
                int other = LeaderOf(_users[k]);
                if (other != own && other != last && _tally[last = other]++ == 0)
                    neighbours.Add(other);
            }
        }
        int best = neighbours.MinBy(other => _groups[other]!.Open.Count - (2 * _tally[other]));
        neighbours.ForEach(other => _tally[other] = 0);
        return best;
    }

    private Group Join(int own, int other)
    {
        Group[] parts = [_groups[own]!, _groups[other]!];
        List<(int Unknown, int Held)> all = new(parts[0].Open.Count + parts[1].Open.Count);
        foreach (var (unknown, held) in parts[0].Open.Concat(parts[1].Open))
        {
            if (_held[unknown] == 0)
                all.Add((unknown, 0));
            _held[unknown] += held;
        }
        for (int k = 0; k < all.Count; k++)
            (all[k], _held[all[k].Unknown]) = ((all[k].Unknown, _held[all[k].Unknown]), 0);
        var joined = Close(all);
        foreach (var part in parts)
        {
            if (part.Pivots.Count > 0 && part.Pivots.Count + Math.Min(joined.Pivots.Count, FewPivots / 2) > FewPivots)
            {
                joined.Children.Add(part.ToFront());
                continue;
            }
            joined.Pivots.AddRange(part.Pivots);
            joined.Elements.AddRange(part.Elements);
            joined.Children.AddRange(part.Children);
        }
        (_leader[other], _groups[other]) = (own, null);
        return _groups[own] = joined;
    }

    /// <summary>An unknown can be eliminated once the group holds every element that uses it.</summary>
    private Group Close(List<(int Unknown, int Held)> unknowns)
    {
        Group group = new();
        foreach (var (unknown, held) in unknowns)
        {
            if (held == _firstUser[unknown + 1] - _firstUser[unknown])
                group.Pivots.Add(unknown);
            else
                group.Open.Add((unknown, held));
        }
        return group;
    }

    private sealed class Group
    {
        public List<(int Unknown, int Held)> Open { get; } = [];

        public List<int> Pivots { get; } = [];

        public List<int> Elements { get; } = [];

        public List<Front> Children { get; } = [];

        public Front ToFront() => new([.. Pivots, .. Open.Select(entry => entry.Unknown)], Pivots.Count, [.. Elements], [.. Children]);
    }
}
