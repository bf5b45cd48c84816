using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Geometry;
using FracBem.Solutions;

namespace FracBem.Features.State;

/// <summary>
/// Finds where the arguments of a term's functions are highest and lowest on a solution. A threshold that is only just reached is
/// reached there, and interpolation between other places would fall short of it.
/// </summary>
internal sealed class Crests(DiscreteSolution solution, IReadOnlyList<Quantity> reads, Region region, CancellationToken cancellation)
{
    private const int ClimbersAtOnce = 24, ForEachArgument = 3, Times = 48, Steps = 22, Around = 9, During = 3;

    /// <summary>Climbs start at least this many patches apart.</summary>
    private const double Apart = 2.5;

    private readonly double[] _variables = new double[Tape.VariableCount];

    public List<Complex> Of(Tape term, StateMesh mesh)
    {
        var ends = solution.Layout.WindowEnds;
        double[] times = [.. Enumerable.Range(1, Times)
            .SelectMany(k => new[] { ends[1 + (k * (ends.Count - 2) / Times)], ends[^1] * k / Times }).Distinct().Order()];
        var table = new StateTable(solution, reads, mesh.Places, times);
        static bool IsFunction(Term term) => term.Operation > Operation.Multiply && term is not { Operation: Operation.Power, Number: 2 };
        var starts = term.Steps.Where(step => IsFunction(step.Term))
            .Select(step => step.Term.Operands[0]).Where(z => z.Has(Variables.Unknown)).Distinct()
            .SelectMany(z => new[] { new Tape(z), new Tape(-z) })
            .SelectMany(height => Starts(height, table, mesh, times));
        List<Complex> crests = [];
        foreach (var climbers in starts.Chunk(ClimbersAtOnce))
        {
            for (int step = 0; step < Steps; step++)
                Advance(climbers, ends[^1]);
            crests.AddRange(climbers.Select(climber => climber.Place));
        }

        return [.. crests.Distinct()];
    }

    private static Complex Offset(int index) => new(((index + 1) % 3) - 1, (((index / 3) + 1) % 3) - 1);

    private double Height(Tape height, StateTable table, int place, int time)
    {
        table.Read(place, time, _variables);
        return double.MaxNumber(height.At(_variables), double.NegativeInfinity);
    }

    private List<Climber> Starts(Tape height, StateTable table, StateMesh mesh, double[] times)
    {
        List<Climber> starts = [];
        var tops = Enumerable.Range(0, table.PlaceCount).Select(place =>
            (Place: place, Top: Enumerable.Range(0, times.Length).Max(time => (Height: Height(height, table, place, time), Time: time))));
        foreach (var (place, (_, time)) in tops.OrderByDescending(top => top.Top.Height).TakeWhile(_ => starts.Count < ForEachArgument))
        {
            var z = region.Frame.ToFrame(mesh.Places[place]);
            double gap = times[time] - (time > 0 ? times[time - 1] : 0);
            if (!starts.Exists(start => (start.Place - z).Magnitude < Apart * mesh.Spacing))
                starts.Add(new(height, z, times[time], mesh.Spacing / 2, gap / 2));
        }

        return starts;
    }

    // One step of a compass search for each, with the solution evaluated for all at once.
    private void Advance(Climber[] climbers, double end)
    {
        cancellation.ThrowIfCancellationRequested();
        Point[] places = [.. climbers.SelectMany(climber => Enumerable.Range(0, Around).Select(k =>
            region.Clamp(region.Frame.ToModel(climber.Place + (climber.Step * Offset(k))))))];
        double[] times = [.. climbers.SelectMany(climber => Enumerable.Range(0, During).Select(k =>
            Math.Clamp(climber.Time + (climber.Pause * Offset(k).Real), climber.Time / 2, end)))];
        var table = new StateTable(solution, reads, places, times);
        foreach (var (index, climber) in climbers.Index())
        {
            var (place, time) = Enumerable.Range(0, Around * During).Select(k => (Place: k % Around, Time: k / Around))
                .MaxBy(k => Height(climber.Height, table, (index * Around) + k.Place, (index * During) + k.Time));
            climbers[index] = new(
                climber.Height,
                region.Frame.ToFrame(places[(index * Around) + place]),
                times[(index * During) + time],
                place == 0 ? climber.Step / 3 : climber.Step,
                time == 0 ? climber.Pause / 3 : climber.Pause);
        }
    }

    private sealed record Climber(Tape Height, Complex Place, double Time, double Step, double Pause);
}
