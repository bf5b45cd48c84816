using MathNet.Numerics;

namespace FracBem.EndToEnd.Tests.Support;

/// <summary>The solution of Models/Decay.fpde by its power series, which owes nothing to the solver. It holds for small k.</summary>
internal sealed record DecayCurve(double Alpha, double K, double Kick = 0, double Width = 1)
{
    public const string ModelPath = "tests/EndToEnd.Tests/Models/Decay.fpde";

    public double At(double x, double y, double t)
    {
        double z = -K * Math.PI * Math.PI * (1 + (1 / (Width * Width))) * Math.Pow(t, Alpha);
        double Series(double b) => Enumerable.Range(0, 80).Sum(n => Math.Pow(z, n) / SpecialFunctions.Gamma((Alpha * n) + b));
        return (Series(1) + (Alpha > 1 ? Kick * t * Series(2) : 0)) * Math.Sin(Math.PI * x / Width) * Math.Sin(Math.PI * y);
    }

    public Reading[] Readings() =>
    [
        .. from point in new Point[] { new(0.5, 0.5), new(0.3, 0.6), new(0.6, 0.25) }
           from t in new[] { 0.25, 0.5, 1, 1.5, 2 }
           select new Reading(point.X, point.Y, t, At(point.X, point.Y, t)),
    ];

    public string Csv() =>
        string.Join('\n', ["x,y,t,u", .. Readings().Select(r => FormattableString.Invariant($"{r.X},{r.Y},{r.T},{r.U}"))]);
}
