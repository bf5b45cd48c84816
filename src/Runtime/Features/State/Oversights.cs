using FracBem.Bounds;
using FracBem.Features.Triggers;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Time;

namespace FracBem.Features.State;

/// <summary>What a solve may have overlooked of its nonlinear terms.</summary>
/// <param name="Stretches">Those that would show some of it; null if nothing that could spoil the tolerance lay between samples.</param>
/// <param name="BandWidth">That of the narrowest of the <see cref="Barriers"/>.</param>
/// <param name="HasBand">Whether any sample lay in a narrow band.</param>
internal sealed record Oversight(List<Stretch>? Stretches, double BandWidth = double.PositiveInfinity, bool HasBand = false);

/// <summary>
/// Bounds the nonlinear terms along a computed solution, to find what they did between the solver's samples: in a narrow band of u or
/// its derivatives, or past a threshold that was only grazed.
/// </summary>
internal sealed class Oversights
{
    /// <summary>The share of the tolerance that may be overlooked in all.</summary>
    private const double Share = 0.1;

    /// <summary>So many of the solver's nodes clear most windows. The rest are read only where these do not.</summary>
    private const int FirstNodes = 150, NodesAtOnce = 4000, WindowsAtOnce = 32;

    private const int Halvings = 300_000, LeastHalvings = 600, MostHalvings = 6000;

    /// <summary>A window's ends are read this far inside it, where a switch in time is on the window's side.</summary>
    private const double Inset = 1e-9;

    /// <summary>What takes less than this share of a window can be shown to the solver by shorter windows.</summary>
    private const double Brief = 0.3;

    /// <summary>A witness may show only an eighth of the height of a feature, and as little of its width.</summary>
    private const double Understatement = 64;

    private const int MostWitnesses = 8;

    private readonly DiscreteSolution _solution;
    private readonly ModelFeatures _features;
    private readonly Quantity[] _reads;
    private readonly Tape _term;
    private readonly StateMesh _mesh;
    private readonly WindowSeries _basis;
    private readonly SeenStates _seen;
    private readonly UnseenSearch _search;
    private readonly IReadOnlyList<double> _ends;
    private readonly IReadOnlyList<Point> _nodes;
    private readonly int[] _used;
    private readonly double[] _variables = new double[Tape.VariableCount];

    private Oversights(Tape term, IEnumerable<Quantity> reads, ModelFeatures features, DiscreteSolution solution)
    {
        (_term, _features, _solution, _reads) = (term, features, solution, [.. reads.Append(Quantity.U).Distinct()]);
        (_mesh, _basis, _seen) = (new(features.Region), new(solution.Resolution.K), new(term));
        (_search, _ends) = (new(term, _seen), solution.Layout.WindowEnds);
        _nodes = solution.Nodes is { Count: > 0 } nodes ? nodes : features.Region.Cover(FirstNodes);
        _used = [0, 1, Tape.TimeIndex, .. _reads.Select(quantity => Tape.UnknownIndex + (int)quantity)];
    }

    public static Oversight Of(
        Problem problem, ModelFeatures features, DiscreteSolution solution, double tolerance, CancellationToken cancellation)
    {
        if (problem.Equation.Varying is not { IsLinear: false } terms)
            return new(null);
        if (terms.Formula is null)
            return new(SampledBands.MayBeSteppedOver(problem.Equation, features.Region, solution) ? [] : null);
        var term = new Tape(terms.Formula);
        return term.IsPlainInUnknown() ? new(null) : new Oversights(term, terms.Reads, features, solution).Find(tolerance, cancellation);
    }

    private Oversight Find(double tolerance, CancellationToken cancellation)
    {
        _features.Found.Peaks.ForEach(_mesh.AddAround);
        var doubtful = Doubtful(cancellation);
        if (doubtful.Count == 0)
            return new(null);
        foreach (var crest in new Crests(_solution, _reads, _features.Region, cancellation).Of(_term, _mesh))
            _mesh.AddAround(new(crest, _mesh.Spacing));
        Point[] first = [.. Enumerable.Range(1, FirstNodes).Select(k => _nodes[(int)(k * 0.6180339887498949 % 1 * _nodes.Count)])];
        List<Stretch> stretches = [];
        var barriers = new Barriers(_term, _features.Significance.Response, _ends[^1]);
        double spent = 0;
        foreach (var windows in doubtful.Chunk(WindowsAtOnce))
        {
            double[] times = [.. windows.SelectMany(one => Times(one.Window))];
            StateTable corners = new(_solution, _reads, _mesh.Places, times), sampled = new(_solution, _reads, first, times);
            foreach (var (k, (window, peak)) in windows.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                _seen.Clear();
                See(sampled, k * _basis.Length);
                for (int time = 0; time < _basis.Length; time++)
                    barriers.Add(sampled, (k * _basis.Length) + time, peak);
                double allowed = Share * tolerance * peak, slight = allowed / _ends.Count;
                var losses = Losses(Blocks(corners, k * _basis.Length), window, slight);
                spent += losses.Sum(found => found.Loss > 0 ? found.Loss / allowed : 0);
                var weighty = losses.Where(found => found.Loss > slight / MostWitnesses);
                stretches.AddRange(weighty.SelectMany(found => Showing(found.Witness, window)));
            }
        }

        return new(spent > 1 ? stretches : null, barriers.Width, barriers.HasBand);
    }

    /// <summary>The windows to search, each with the largest |u| so far. Errors may grow with u, so later values do not count.</summary>
    private List<(int Window, double Peak)> Doubtful(CancellationToken cancellation)
    {
        List<(int, double)> doubtful = [];
        var (plain, peak) = (new PlainWindows(_term), 0.0);
        foreach (int[] windows in Enumerable.Range(0, _ends.Count - 1).Chunk(WindowsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            StateTable table = new(_solution, [Quantity.U], _mesh.Places, [.. windows.SelectMany(Times)]);
            for (int k = 0; k < windows.Length; k++)
            {
                var box = plain.Hull(table, k * _basis.Length, _basis.Length);
                peak = double.MaxNumber(peak, box[Cuboid.Unknown].Magnitude);
                if (_reads.Length > 1 || !plain.IsPlain(box))
                    doubtful.Add((windows[k], peak));
            }
        }

        return doubtful;
    }

    private Interval During(int window) => new(_ends[window], _ends[window + 1]);

    private double[] Times(int window) => Array.ConvertAll(_basis.Fractions, During(window).At);

    private void See(StateTable table, int column)
    {
        for (int time = 0; time < _basis.Length; time++)
        {
            for (int place = 0; place < table.PlaceCount; place++)
            {
                Read(table, place, column, time);
                _seen.Add(_variables);
            }
        }
    }

    private void Read(StateTable table, int place, int column, int time)
    {
        table.Read(place, column + time, _variables);
        _variables[Tape.TimeIndex] *= time == 0 ? 1 + Inset : time == _basis.Length - 1 ? 1 - Inset : 1;
    }

    private StateBlock[] Blocks(StateTable table, int column)
    {
        int length = _basis.Length;
        double[] samples = new double[_used.Length * length], series = new double[table.PlaceCount * samples.Length];
        for (int place = 0; place < table.PlaceCount; place++)
        {
            for (int time = 0; time < length; time++)
            {
                Read(table, place, column, time);
                for (int v = 0; v < _used.Length; v++)
                    samples[(v * length) + time] = _variables[_used[v]];
            }

            for (int v = 0; v < _used.Length; v++)
                _basis.Fit(samples.AsSpan(v * length, length), series.AsSpan((place * samples.Length) + (v * length), length));
        }

        StateBlock Block(Patch patch)
        {
            var block = new StateBlock(_basis, _used, new double[StateBlock.Corners * samples.Length], StateBlock.Whole);
            for (int index = 0; index < _used.Length * StateBlock.Corners; index++)
            {
                var (v, corner) = Math.DivRem(index, StateBlock.Corners);
                series.AsSpan((patch.Corners[corner] * samples.Length) + (v * length), length).CopyTo(block.Series(v, corner));
            }

            return block;
        }

        return [.. _mesh.Patches.Select(Block)];
    }

    /// <summary>Witnesses on a window, each with how far it could move u.</summary>
    private List<(Witness Witness, double Loss)> Losses(StateBlock[] blocks, int window, double slight)
    {
        int halvings = Math.Clamp(Halvings / _ends.Count, LeastHalvings, MostHalvings);
        var found = _search.In(blocks, halvings).Select(one => (one.Witness, Loss: Loss(one.Witness, _mesh.Patches[one.Index], window)));
        List<(Witness Witness, double Loss)> losses = [];
        double sum = 0;
        losses.AddRange(found.TakeWhile(one => (sum += one.Loss) <= slight));
        if (sum <= slight)
            return losses;
        foreach (var nodes in _nodes.Chunk(NodesAtOnce))
            See(new(_solution, _reads, nodes, Times(window)), 0);
        return [.. found];
    }

    private double Loss(Witness witness, Patch patch, int window)
    {
        var (part, during, significance) = (witness.Extent, During(window), _features.Significance);
        var at = new Point(witness.State[0], witness.State[1]);
        double width = patch.Size * Math.Min(part[0].Width, part[1].Width), duration = during.Width * part[Cuboid.Time].Width;

        // If the push that u gets there alters the term that gives it, u may stall or run away, and no small estimate holds.
        double push = Understatement * witness.Height * significance.Response.Within(at, duration, Math.Sqrt(width * patch.Size));
        int Order(Quantity quantity) => quantity == Quantity.U ? 0 : quantity is Quantity.Ux or Quantity.Uy ? 1 : 2;
        double length = Math.Sqrt(significance.Response.Area);
        bool Alters(Quantity quantity) =>
            witness.IsAlteredBy(_term, Tape.UnknownIndex + (int)quantity, push / Math.Pow(length, Order(quantity)));
        return part[Cuboid.Time].Width < Brief && _reads.Any(Alters)
            ? double.PositiveInfinity
            : witness.Content * significance.Effect(at, patch.Size, width, during);
    }

    private IEnumerable<Stretch> Showing(Witness witness, int window)
    {
        const double Margin = 4, WindowOverPassage = 2;
        var (part, during) = (witness.Extent[Cuboid.Time], During(window));
        double duration = part.Width * during.Width;
        var around = ((Interval)during.At(part.Middle)).Widened(Margin * duration).Clamped(0, _ends[^1]);
        return part.Width < Brief && duration > Inset * around.High ? [new(around.Low, around.High, WindowOverPassage * duration)] : [];
    }
}
