using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Curves;

internal sealed class LineEdge(Complex start, Complex end, int condition) : Edge
{
    public override int Condition => condition;

    public override bool IsStraight => true;

    public override IReadOnlyList<double> Knots => [0, 1];

    public override Complex Start => start;

    public override Complex End => end;

    public override IReadOnlyList<Chord> Chords => [new Chord(this, 0, 1, start, end)];

    public override Complex Position(double s) => s <= 0.5 ? start + (s * (end - start)) : end - ((1 - s) * (end - start));

    public override Complex Tangent(double s) => end - start;

    public override Edge Reversed() => new LineEdge(end, start, condition);

    public override Edge Transformed(Affine map) => new LineEdge(map.Apply(start), map.Apply(end), condition);

    public override Edge Between(Complex start, Complex end) => new LineEdge(start, end, condition);
}
