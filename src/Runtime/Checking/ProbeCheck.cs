using FracBem.Diagnostics;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Checks the probes, and lists where to report.</summary>
internal static class ProbeCheck
{
    public const int MostValues = 1_000_000;

    /// <summary>A null region or end time is at fault already, and nothing is measured against it.</summary>
    public static List<Sample> Run(Problem problem, Region? region, double? endTime, Findings findings)
    {
        var reported = new List<Sample>();
        if (problem.Probes.Count == 0 && region is not null)
            reported.AddRange(region.Cover(Region.CoverCount).Select(point => new Sample(point.X, point.Y, problem.EndTime)));
        foreach (var probe in problem.Probes)
        {
            var times = probe.Times.Count == 0 ? [problem.EndTime] : probe.Times;
            if (reported.Count + ((long)probe.Points.Count * times.Count) > MostValues)
            {
                findings.Error(Codes.TooManyProbes, probe.Span,
                    $"The probes ask for more than {MostValues} values. Write a grid with `--out` instead.");
                break;
            }

            var outside = probe.Points.Where(point => region?.Contains(point) == false).ToList();
            if (outside.Count > 0)
            {
                bool inHole = double.IsFinite(outside[0].X + outside[0].Y)
                    && region!.Index.LoopsAround(region.Frame.ToFrame(outside[0])).Count > 1;
                findings.Error(Codes.ProbeOutside, probe.Span,
                    $"The probe {MessageText.Place(outside[0])} is outside the domain{(inHole ? ", in a hole" : "")}."
                    + outside.Count switch { 1 => "", 2 => $" So is {MessageText.Place(outside[1])}.", var n => $" So are {n - 1} more." });
            }

            foreach (double t in times)
            {
                if (endTime is { } end && !(t >= 0 && t <= end * (1 + 1e-14)))
                {
                    findings.Error(Codes.ProbeTimeOutside, probe.Span,
                        $"The probe time {MessageText.Number(t, 15)} is outside the interval 0 .. {MessageText.Number(end, 15)}.");
                }

                reported.AddRange(probe.Points.Select(point => new Sample(point.X, point.Y, Math.Min(t, problem.EndTime))));
            }
        }

        return reported;
    }
}
