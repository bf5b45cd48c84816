using FracBem.Diagnostics;
using FracBem.Modeling;
using FracBem.Solving;

namespace FracBem;

/// <summary>The base of every class generated from a <c>.fpde</c> file.</summary>
public abstract class Model
{
    private double[] _values;

    /// <summary>Starts with every param at its default.</summary>
    protected Model(ModelInfo info)
    {
        ArgumentNullException.ThrowIfNull(info);
        Info = info;
        _values = [.. info.Parameters.Select(parameter => parameter.Default)];
    }

    /// <summary>The model's name, text and params.</summary>
    public ModelInfo Info { get; }

    /// <summary>A param, by its name in the model.</summary>
    /// <exception cref="ModelException">The value is outside the param's range.</exception>
    public double this[string name]
    {
        get => _values[IndexOf(name)];
        set => SetParameter(IndexOf(name), value);
    }

    /// <summary>Solves the model with its present params.</summary>
    /// <exception cref="ModelException">The model or its data is wrong.</exception>
    /// <exception cref="ToleranceNotMetException">The tolerance is out of reach.</exception>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellation = default) =>
        Solver.Solve(ToProblem(), options ?? new SolveOptions(), cancellation);

    /// <summary>Every fault and warning that can be found without solving.</summary>
    public IReadOnlyList<ModelDiagnostic> Check() => Checking.ProblemChecker.Check(ToProblem()).Diagnostics;

    // A copy, so that a solution's formulas do not follow later changes to the params.
    internal Problem ToProblem() => Copy().Describe();

    internal Model Copy()
    {
        var copy = (Model)MemberwiseClone();
        copy._values = [.. _values];
        return copy;
    }

    /// <summary>Builds the problem for the present params. It is called on a private copy, whose params never change.</summary>
    protected abstract Problem Describe();

    /// <summary>A param, by its place in <see cref="ModelInfo.Parameters"/>.</summary>
    protected double GetParameter(int index) => _values[index];

    /// <summary>Sets a param after checking its range.</summary>
    protected void SetParameter(int index, double value)
    {
        var parameter = Info.Parameters[index];
        if (!parameter.Range.Contains(value))
        {
            string message = FormattableString.Invariant($"`{parameter.Name}` = {value} is outside its range {parameter.Range}.");
            throw new ModelException(new ModelDiagnostic(Codes.ParameterOutOfRange, true, message, parameter.Span));
        }

        _values[index] = value;
    }

    private int IndexOf(string name)
    {
        for (int i = 0; i < _values.Length; i++)
        {
            if (Info.Parameters[i].Name == name)
                return i;
        }

        throw new ArgumentException($"The model has no param `{name}`.", nameof(name));
    }
}
