using FracBem.Adaptivity;
using FracBem.Cells.Forms;
using FracBem.Cells.Marching;
using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Cells.Refinement;

/// <summary>Chooses the snapshots of a solution that show its errors in space, and what carries those errors to the reports.</summary>
internal sealed class Judge(SemiDiscreteSystem system, History history, CellErrors errors, Resolvents resolvents)
{
    /// <summary>Errors spread as far within a time t as the response at the frequency of this over t reaches.</summary>
    private const double FrequencyOfTime = 3;

    /// <summary>A shift may be this far below the right one, which overstates the reach, but only a little above it.</summary>
    private const double ShiftBelow = 60, ShiftAbove = 5;

    /// <summary>The share of an error that nonlinear terms are taken to keep alive.</summary>
    private const double KeptByNonlinearity = 0.2;

    private const int CarriedSnapshots = 16;

    public void Add(JudgedTimes times, double carriedArea)
    {
        if (times.Reports.Length == 0)
            return;
        var time = history.Time;
        double last = times.Reports[^1], order = system.Operators[0].Terms.Max(term => term.Order);
        double[] spread = [.. Enumerable.Range(0, CarriedSnapshots).Select(k => last * (k + 0.3) / CarriedSnapshots)];
        var stiffness = (CellMatrix)system.Stiffness;
        double drifted = 0;
        for (var left = times.Reports.Reverse().ToList(); left.Count > 0;)
        {
            if (system.Varying is { } varying)
            {
                var linearisation =
                    varying.Evaluate([left[0]], time.States([left[0]]), new Matrix(stiffness.Rows, 1), new Softening(time.Grain));
                stiffness = (CellMatrix)Preconditioner.Linearised(system.Stiffness, linearisation, [1]);
                resolvents = new Resolvents(stiffness, system.Operators);
            }
            var resolvent = resolvents.Near(FrequencyOfTime / left[0], ShiftBelow, ShiftAbove, keep: false);
            double[] served =
                [left[0], .. left.Skip(1).TakeWhile(t => Math.Pow(FrequencyOfTime / t / resolvent.Frequency, order) <= ShiftBelow)];
            var snapshots = history.Unknowns(Matrix.Beside(time.States(served), Means(served)));
            var layers = new HiddenLayers(resolvent, FrequencyOfTime / served.Min(Age));
            errors.AddLocal(snapshots.ColumnRange(0, served.Length), layers);
            errors.AddRemote(snapshots, resolvent, layers);
            left.RemoveRange(0, served.Length);
            drifted =
                Math.Max(drifted, stiffness.IsSymmetric ? 0 : Math.Pow(Math.Sin(stiffness.PencilWith(system.Operators[0].Mass).Angle), 4));
        }
        drifted *= Math.Min(order * order, 1);
        double kept = Math.Max(Math.Pow(Math.Clamp(order - 1, 0, 1), 3), system.Varying is { IsLinear: false } ? KeptByNonlinearity : 0);
        double Carried(int cell, int axis) => drifted > kept ? Math.Max(kept, drifted * Escaping(stiffness, cell, axis)) : kept;
        if (drifted + kept > 0)
            errors.AddCarried(history.Unknowns(time.States([.. spread, .. times.Reports])), Carried, carriedArea);
    }

    /// <summary>The share of a cell's error along an axis that drift takes out of it before diffusion has smoothed it.</summary>
    private static double Escaping(CellMatrix stiffness, int cell, int axis)
    {
        var (block, across) = (stiffness.Blocks[cell], stiffness.Basis.Links[cell].Across);
        double drift = Math.Abs(block[0, 1] - block[1, 0]) + Math.Abs(block[0, across] - block[across, 0]);
        return double.MinNumber(1, drift / Math.Abs(stiffness.Blocks.Conductance(cell, axis)));
    }

    /// <summary>About how long the latest change in the data has acted. Windows grow in step with that.</summary>
    private double Age(double t)
    {
        var ends = history.Time.WindowEnds;
        int window = Math.Min(ends.Count(end => end < t * Timeline.JustBefore), ends.Count - 1);
        return Math.Min(t, ends[window] - (window == 0 ? 0 : ends[window - 1]));
    }

    /// <summary>The mean state up to each time.</summary>
    private Matrix Means(double[] times)
    {
        // A Krylov basis is far off between the reports, and only an exact mean cancels that.
        var (time, rule) = (history.Time, GaussRule.Legendre((history.Time.Degree / 2) + 1));
        var means = new Matrix(time.States([0]).Rows, times.Length);
        for (int j = 0; j < times.Length; j++)
        {
            double begin = 0;
            foreach (double end in time.WindowEnds.TakeWhile(end => end < times[j]).Append(times[j]))
            {
                var states = time.States(Array.ConvertAll(rule.Nodes, x => double.Lerp(begin, end, (1 + x) / 2)));
                Dense.Multiply(states, Matrix.OfColumn(rule.Weights), means.ColumnRange(j, 1), (end - begin) / times[j] / 2, 1);
                begin = end;
            }
        }
        return means;
    }
}
