namespace FracBem.Geometry.Curves;

/// <summary>Measures along edges by their chords, which fall short of the true length by under one per cent.</summary>
internal static class RimWalk
{
    public static double Length(IEnumerable<Edge> edges) => edges.Sum(edge => edge.Chords.Sum(chord => chord.Length));

    /// <summary>Places at even steps along some edges, the first half a step from their start, and none at the end of an edge.</summary>
    public static List<(Edge Edge, double Parameter)> Stations(IEnumerable<Edge> edges, double step)
    {
        var stations = new List<(Edge, double)>();
        double ahead = step / 2;
        foreach (var edge in edges)
        {
            foreach (var chord in edge.Chords)
            {
                for (; ahead < chord.Length; ahead += step)
                    stations.Add((edge, chord.Parameter(Math.Clamp(ahead / chord.Length, 0.02, 0.98))));
                ahead -= chord.Length;
            }
        }

        return stations;
    }
}
