namespace FracBem.Studies.Fitting;

/// <summary>The params at a minimum, with their standard errors and correlations from the covariance s^2 (J'J)^-1.</summary>
internal sealed class Estimates
{
    // A bound this many solver errors away cannot be told from the value found.
    private const double BoundMargin = 10;

    public Estimates(IObjective objective, Minimum minimum)
    {
        var (best, norms) = (minimum.Best, minimum.Model.Norms);
        var (covariance, undetermined) = minimum.Model.Uncertainty();
        int count = norms.Length, spare = best.Residuals.Length - count;

        // With exact data the solver's own error is what limits the params.
        double scatter = spare > 0 ? Math.Max(best.Misfit / Math.Sqrt(spare), best.Noise) : double.PositiveInfinity;
        Undetermined = undetermined;
        Parameters = new FittedParameter[count];
        Correlations = new double[count][];
        for (int j = 0; j < count; j++)
        {
            var (value, range) = (best.Values[j], objective.Parameters[j].Range);
            double error = undetermined[j] ? double.PositiveInfinity : scatter * Math.Sqrt(covariance[j, j]) / norms[j];
            bool touches = norms[j] > 0 && Math.Min(value - range.Lower, range.Upper - value) * norms[j] <= BoundMargin * best.Noise;
            Parameters[j] = new FittedParameter(objective.Parameters[j].Name, value, error, minimum.Held[j] || touches);
            Correlations[j] =
                [.. Enumerable.Range(0, count).Select(k => covariance[j, k] / Math.Sqrt(covariance[j, j] * covariance[k, k]))];
        }
    }

    public FittedParameter[] Parameters { get; }

    public double[][] Correlations { get; }

    /// <summary>Which params have no effect, or one that the others can cancel.</summary>
    public bool[] Undetermined { get; }
}
