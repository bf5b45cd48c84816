using FracBem.Bounds;
using FracBem.Features.Effects;

namespace FracBem.Features.State;

/// <summary>
/// Finds the narrow bands of u in which a term acts on much of the domain at once. Such a band can hold u back for good, while an error
/// as small as its width lets u through. A front that crosses a band gradually is not at risk.
/// </summary>
internal sealed class Barriers(Tape term, Response response, double end)
{
    /// <summary>The share of the places that must be in a band together.</summary>
    private const int OneIn = 6;

    /// <summary>Distances in u, beside its peak: any tolerance keeps errors well below the first, and rounding hides the second.</summary>
    private const double Widest = 0.1, Narrowest = 1e-10;

    /// <summary>Beyond a band, the term has made this share of its change at an eighth of the distance. Beside a cusp it has not.</summary>
    private const double Levelled = 0.75;

    private const int HalvingsToAnEighth = 3;

    private readonly double[] _state = new double[Tape.VariableCount];

    /// <summary>The least width in u so far; infinite while there is none.</summary>
    public double Width { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether any place has been in a narrow band, alone or with others.</summary>
    public bool HasBand { get; private set; }

    /// <summary>Looks at the states where u is most nearly level and where the term is extreme, at one time of a table.</summary>
    public void Add(StateTable table, int time, double peak)
    {
        double[] values = new double[table.PlaceCount], terms = new double[table.PlaceCount];
        int[] places = [.. Enumerable.Range(0, values.Length)];
        foreach (int place in places)
        {
            table.Read(place, time, _state);
            (values[place], terms[place]) = (_state[Tape.UnknownIndex], term.At(_state));
        }

        Array.Sort(values, places);
        int run = values.Length / OneIn, first = Enumerable.Range(0, values.Length - run).MinBy(k => values[k + run] - values[k]);
        double spread = Math.Max(values[first + run] - values[first], Narrowest * peak);
        Width = Math.Min(Width, WidthAt(table, places[first + (run / 2)], time, spread, peak));
        bool IsInBand(int place) => double.IsFinite(WidthAt(table, place, time, Narrowest * peak, peak));
        HasBand = HasBand || double.IsFinite(Width) || IsInBand(places.MinBy(k => terms[k])) || IsInBand(places.MaxBy(k => terms[k]));
    }

    /// <summary>That of the narrowest band round a place's state, down to a least one; infinite if there is none.</summary>
    private double WidthAt(StateTable table, int place, int time, double least, double peak)
    {
        table.Read(place, time, _state);
        double yield = response.After(new(_state[0], _state[1]), end), width = double.PositiveInfinity;
        List<double> depths = [];
        for (double distance = Widest * peak; distance > least; distance /= 2)
        {
            double depth = Depth(distance), further = depths.Count < HalvingsToAnEighth ? 0 : depths[^HalvingsToAnEighth];
            if (further * yield > distance && depth >= Levelled * further)
                width = distance;
            depths.Add(depth);
        }

        return width;
    }

    /// <summary>How much the term differs at a distance on both sides, if it does so in the same direction.</summary>
    private double Depth(double distance)
    {
        double below = term.Change(_state, Tape.UnknownIndex, -distance), above = term.Change(_state, Tape.UnknownIndex, distance);
        return below * above > 0 ? Math.Min(Math.Abs(below), Math.Abs(above)) : 0;
    }
}
