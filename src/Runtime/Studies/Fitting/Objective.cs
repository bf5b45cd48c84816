using FracBem.Modeling;

namespace FracBem.Studies.Fitting;

/// <summary>A set of values that was tried.</summary>
/// <param name="Values">The free params.</param>
/// <param name="Residuals">Predicted minus measured.</param>
/// <param name="Noise">The error that the solver may have made in each prediction.</param>
internal sealed record Trial(double[] Values, double[] Residuals, double Noise)
{
    /// <summary>The Euclidean norm of the residuals.</summary>
    public double Misfit { get; } = Math.Sqrt(Residuals.Sum(residual => residual * residual));
}

/// <summary>What the search needs of the thing being fitted.</summary>
internal interface IObjective
{
    IReadOnlyList<ParameterInfo> Parameters { get; }

    /// <summary>Solves at each set of values, side by side. A null marks one that failed.</summary>
    Trial?[] Try(params double[][] candidates);

    /// <summary>Whether the values give a valid model. It costs no solve.</summary>
    bool Admits(double[] values);

    /// <summary>Whether no order passes a whole number between two valid sets of values. Where one does, u has a kink or a jump.</summary>
    bool IsSmoothBetween(double[] first, double[] second);
}
