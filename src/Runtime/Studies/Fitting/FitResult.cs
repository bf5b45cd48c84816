namespace FracBem.Studies;

/// <summary>What a fit found for one param.</summary>
/// <param name="Name">The param's name in the model.</param>
/// <param name="Value">Its best value.</param>
/// <param name="StandardError">
/// Its standard error, for independent errors of equal size in the measurements. It is infinite if they do not determine the param.
/// </param>
/// <param name="IsOnBound">Whether the value is held by an end of its range, so that the standard error is only a guide.</param>
public sealed record FittedParameter(string Name, double Value, double StandardError, bool IsOnBound);

/// <summary>The outcome of a least-squares fit.</summary>
public sealed class FitResult
{
    internal FitResult()
    {
    }

    /// <summary>Whether the search ended at a minimum. If not, the values are only the best that it met.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The fitted params, in the order asked for.</summary>
    public IReadOnlyList<FittedParameter> Parameters { get; internal init; } = [];

    /// <summary>The correlations of the params' estimates, a row and a column for each.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Correlations { get; internal init; } = [];

    /// <summary>The model's u at each measurement.</summary>
    public IReadOnlyList<double> Predicted { get; internal init; } = [];

    /// <summary>The root mean square of measured minus predicted.</summary>
    public double Residual { get; internal init; }

    /// <summary>The solution at the fitted values.</summary>
    public Solution Solution { get; internal init; } = null!;

    /// <summary>Reasons to doubt the fit, such as params that cannot be told apart.</summary>
    public IReadOnlyList<ModelDiagnostic> Warnings { get; internal init; } = [];

    internal int Solves { get; init; }

    /// <summary>A fitted param, by its name in the model.</summary>
    /// <exception cref="KeyNotFoundException">It was not fitted.</exception>
    public FittedParameter this[string name] =>
        Parameters.FirstOrDefault(parameter => parameter.Name == name) ?? throw new KeyNotFoundException($"`{name}` was not fitted.");
}
