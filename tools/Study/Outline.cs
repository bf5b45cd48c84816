using FracBem.Modeling;

namespace FracBem.Study;

/// <summary>A domain of about unit size. Each piece has its own boundary condition, numbered in order.</summary>
/// <param name="Name">Its kind.</param>
/// <param name="Rim">The outer pieces.</param>
/// <param name="Inside">Maps a direction in [0, 1) and a depth in (0, 1) to a point inside, in unit coordinates.</param>
internal sealed record Outline(string Name, IReadOnlyList<Piece> Rim, Func<double, double, (double X, double Y)> Inside)
{
    /// <summary>Disks cut out, in unit coordinates.</summary>
    public List<(double X, double Y, double Radius)> Holes { get; } = [];

    public int PieceCount => Rim.Count + Holes.Count;

    public static Outline Draw(Random random, Units units)
    {
        switch (random.Next(5))
        {
            case 0:
                return Rectangle(units, 1, random.Chance(0.2) ? random.LogBetween(0.03, 0.3) : random.Between(0.4, 1));
            case 1:
                double b = random.Chance(0.4) ? 1 : random.Between(0.4, 1);
                return new Outline(
                    "ellipse", [new Arc(units.Place(0, 0), units.Length, b * units.Length, 0, Math.Tau)], Radial((c, s) => (c, b * s)));
            case 2:
                return Lobed(units, random.Next(2, 7), random.Between(0.05, 0.25));
            default:
                int count = random.Next(3, 10);
                double jitter = count > 4 ? random.Between(0, 0.55) : 0.2;
                var corners = Enumerable.Range(0, count).Select(k => Math.Tau * (k + random.Between(-0.15, 0.15)) / count);
                return Polygon(
                    "polygon",
                    units,
                    [.. corners.Select(a => 1 - random.Between(0, jitter) is var r ? (r * Math.Cos(a), r * Math.Sin(a)) : default)]);
        }
    }

    public static Outline Rectangle(Units units, double a, double b) => Polygon("rectangle", units, [(-a, -b), (a, -b), (a, b), (-a, b)]);

    /// <summary>A polygon that can be seen whole from the origin, which may be one of its corners.</summary>
    public static Outline Polygon(string name, Units units, (double X, double Y)[] corners)
    {
        var sides = corners.Select((from, k) => (From: from, To: corners[(k + 1) % corners.Length])).ToList();
        var facing = sides.FindAll(side => side.From != (0, 0) && side.To != (0, 0));
        Piece[] rim = [.. sides.Select(s => new Polyline([units.Place(s.From.X, s.From.Y), units.Place(s.To.X, s.To.Y)]))];
        return new Outline(name, rim, (direction, depth) =>
        {
            var (from, to) = facing[(int)(direction * facing.Count)];
            double along = 0.05 + (0.9 * (direction * facing.Count % 1));
            return (depth * (from.X + (along * (to.X - from.X))), depth * (from.Y + (along * (to.Y - from.Y))));
        });
    }

    public static Outline Sector(Units units, double opening) => new(
        "sector",
        [
            new Polyline([units.Place(0, 0), units.Place(1, 0)]),
            new Arc(units.Place(0, 0), units.Length, units.Length, 0, opening),
            new Polyline([units.Place(Math.Cos(opening), Math.Sin(opening)), units.Place(0, 0)]),
        ],
        (direction, depth) =>
            (depth * Math.Cos(opening * (0.02 + (0.96 * direction))), depth * Math.Sin(opening * (0.02 + (0.96 * direction)))));

    /// <summary>Cuts up to so many holes, well apart from each other and from the rim.</summary>
    public void CutHoles(Random random, int count, double smallest)
    {
        var rim = Enumerable.Range(0, 720).Select(k => Inside(k / 720.0, 1)).ToList();
        for (int k = 0; k < count; k++)
        {
            var (x, y) = Inside(random.NextDouble(), random.Between(0.1, 0.7));
            double room =
                rim.Select(p => double.Hypot(p.X - x, p.Y - y)).Concat(Holes.Select(h => double.Hypot(h.X - x, h.Y - y) - h.Radius)).Min();
            if (room > 0.15)
                Holes.Add((x, y, random.LogBetween(smallest, 0.5 * room)));
        }
    }

    public (double X, double Y) Probe(Random random)
    {
        var (x, y) =
            Inside(random.NextDouble(), random.Chance(0.2) ? 1 - random.LogBetween(1e-3, 0.1) : Math.Sqrt(random.Between(0.003, 0.8)));
        return Holes.Exists(hole => double.Hypot(hole.X - x, hole.Y - y) < 1.01 * hole.Radius) ? Probe(random) : (x, y);
    }

    public Shape Domain() => new([.. Rim.Select((piece, k) => piece with { Condition = k })], default);

    public Shape[] HoleShapes(Units units) =>
    [
        .. Holes.Select((h, k) =>
            new Shape(
                [
                    new Arc(
                        units.Place(h.X, h.Y), h.Radius * units.Length, h.Radius * units.Length, 0, Math.Tau) { Condition = Rim.Count + k },
                ],
                default)),
    ];

    private static Func<double, double, (double, double)> Radial(Func<double, double, (double X, double Y)> rim) => (direction, depth) =>
        rim(Math.Cos(Math.Tau * direction), Math.Sin(Math.Tau * direction)) is var p ? (depth * p.X, depth * p.Y) : default;

    private static Outline Lobed(Units units, int lobes, double height)
    {
        double Radius(double angle) => 0.8 + (0.8 * height * Math.Cos(lobes * angle));
        (Point, Point) Trace(double s)
        {
            double r = Radius(s), slope = -0.8 * height * lobes * Math.Sin(lobes * s), c = Math.Cos(s), n = Math.Sin(s);
            return (units.Place(r * c, r * n), new Point(units.Length * ((slope * c) - (r * n)), units.Length * ((slope * n) + (r * c))));
        }

        return new Outline(
            "lobed",
            [new ParametricCurve(Trace, 0, Math.Tau, [])],
            Radial((c, s) => (c * Radius(Math.Atan2(s, c)), s * Radius(Math.Atan2(s, c)))));
    }
}
