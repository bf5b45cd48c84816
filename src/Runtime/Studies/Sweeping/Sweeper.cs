namespace FracBem.Studies.Sweeping;

/// <summary>Solves one shard of a grid of params.</summary>
internal sealed class Sweeper
{
    private readonly VariedModel _model;
    private readonly SweepAxis[] _axes;
    private readonly SweepOptions _options;
    private readonly long _first;

    public Sweeper(Model model, IReadOnlyList<SweepAxis> axes, SweepOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Shard);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Shard, options.ShardCount);
        _model = new VariedModel(model, [.. axes.Select(axis => axis.Name)]);
        _axes = [.. axes.Select(axis => axis with { Values = [.. axis.Values] })];
        _options = options with { Solve = options.Solve with { Workspace = _model.Workspace } };

        long total = 1;
        foreach (var axis in _axes)
        {
            if (axis.Values.Count == 0 || (total *= axis.Values.Count) > int.MaxValue)
                throw new ArgumentException($"A sweep has from 1 to {int.MaxValue} points.", nameof(axes));
        }

        _first = total * (options.Shard - 1) / options.ShardCount;
        Count = (int)((total * options.Shard / options.ShardCount) - _first);
    }

    /// <summary>The number of points in the shard.</summary>
    public int Count { get; }

    public IEnumerable<SweepPoint> Run(CancellationToken cancellation) =>
        OrderedWork.Map(Count, _options.Threads, (index, stop) => Solve(ValuesAt(_first + index), stop), cancellation);

    private double[] ValuesAt(long index)
    {
        double[] values = new double[_axes.Length];
        for (int i = _axes.Length - 1; i >= 0; i--)
        {
            (index, long place) = Math.DivRem(index, _axes[i].Values.Count);
            values[i] = _axes[i].Values[(int)place];
        }

        return values;
    }

    private SweepPoint Solve(double[] values, CancellationToken cancellation)
    {
        try
        {
            var solution = _model.At(values).Solve(_options.Solve, cancellation);
            var verification = _options.Verifies ? Verification.Of(solution, _options.Solve, cancellation) : null;
            return new SweepPoint(values, verification?.Solution ?? solution, null) { Verification = verification };
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            return new SweepPoint(values, null, failure);
        }
    }
}
