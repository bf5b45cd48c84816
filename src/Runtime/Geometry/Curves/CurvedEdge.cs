using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Curves;

/// <summary>A trace placed in a frame, and sheared ever so slightly so that it ends exactly where its neighbours do.</summary>
internal sealed class CurvedEdge : Edge
{
    private readonly Trace _trace;
    private readonly Affine _placement;
    private readonly bool _reversed;
    private readonly Complex _startShift, _endShift;
    private IReadOnlyList<double>? _knots;
    private IReadOnlyList<Chord>? _chords;

    public CurvedEdge(Trace trace, Affine placement, int condition)
        : this(trace, placement, condition, false, placement.Apply(trace.Position(0)), placement.Apply(trace.Position(1)))
    {
    }

    private CurvedEdge(Trace trace, Affine placement, int condition, bool reversed, Complex start, Complex end)
    {
        (_trace, _placement, _reversed, Condition, Start, End) = (trace, placement, reversed, condition, start, end);
        (_startShift, _endShift) = (start - Unshifted(0), end - Unshifted(1));
    }

    public override int Condition { get; }

    public override bool IsStraight => false;

    public override IReadOnlyList<double> Knots => _knots ??= EdgeKnots.Of(this);

    public override Complex Start { get; }

    public override Complex End { get; }

    public override IReadOnlyList<Chord> Chords =>
        _chords ??= Chord.Along(this, _reversed ? [.. _trace.Samples.Reverse().Select(s => 1 - s)] : _trace.Samples);

    public override double Noise => base.Noise + (_trace.Noise * Math.Max(Planar.Length(_placement.X), Planar.Length(_placement.Y)));

    public override Complex Position(double s) => s == 0 ? Start : s == 1 ? End : Unshifted(s) + ((1 - s) * _startShift) + (s * _endShift);

    public override Complex Tangent(double s) =>
        _placement.ApplyToVector(_reversed ? -_trace.Tangent(1 - s) : _trace.Tangent(s)) + (_endShift - _startShift);

    public override Edge Reversed() => new CurvedEdge(_trace, _placement, Condition, !_reversed, End, Start);

    public override Edge Transformed(Affine map) =>
        new CurvedEdge(_trace, _placement.Then(map), Condition, _reversed, map.Apply(Start), map.Apply(End));

    public override Edge Between(Complex start, Complex end) => new CurvedEdge(_trace, _placement, Condition, _reversed, start, end);

    private Complex Unshifted(double s) => _placement.Apply(_trace.Position(_reversed ? 1 - s : s));
}
