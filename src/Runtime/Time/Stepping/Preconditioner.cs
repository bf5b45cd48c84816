using FracBem.LinearAlgebra;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time.Stepping;

/// <summary>
/// The nearest Sylvester equation to a window's system: one mass, of which each operator's is taken to be a multiple, and a stiffness that
/// includes the mean Jacobian. It is exact for one operator with no varying terms.
/// </summary>
internal sealed class Preconditioner
{
    private readonly SemiDiscreteSystem _system;
    private readonly double _endTime;
    private readonly double _slowRate;
    private PencilSolver? _solver;
    private double[] _shares = [];

    public Preconditioner(SemiDiscreteSystem system, double endTime)
    {
        (_system, _endTime, Stiffness) = (system, endTime, system.Stiffness);
        if (system.Varying is not null)
            return;
        var cached = system.Pencil;
        (_shares, _slowRate) = (SharesOf(system.Operators[0].Mass), cached.SlowRate);

        // The cached shift would swamp the time derivatives if the stiffness were negligible, but it is then small itself.
        _solver = cached.SlowRate > 0 ? cached.Solver : cached.Factor(Math.Abs(Symbol(endTime)));
    }

    public bool IsReady => _solver is not null;

    /// <summary>The stiffness of the last refresh.</summary>
    public SpaceMatrix Stiffness { get; private set; }

    /// <summary>The stiffness with the mean Jacobian of the varying terms moved into it.</summary>
    public static SpaceMatrix Linearised(SpaceMatrix stiffness, ILinearisation? linearisation, ReadOnlySpan<double> weights) =>
        linearisation?.Mean(weights) is { } jacobian && double.IsFinite(jacobian.LargestEntry) ? stiffness.Plus(-1, jacobian) : stiffness;

    /// <summary>
    /// The action that overwrites a force with the increment. A stiffness that is a varying multiple of the one held keeps the equation in
    /// Sylvester form: <paramref name="division"/> then takes a series to that of its quotient by the multiple.
    /// </summary>
    public Action<Matrix> For(WindowDerivative[] derivatives, Matrix? division = null)
    {
        var block = new Matrix(derivatives[0].Block.Rows, derivatives[0].Block.Rows);
        for (int g = 0; g < _shares.Length; g++)
            Blocks.AddScaled(_shares[g], derivatives[g].Block, block);
        if (division is not { } divide)
            return _solver!(block);
        var solve = _solver!(Dense.Product(divide, block, transposeA: true));
        var copy = Matrix.Uninitialized(Stiffness.Rows, block.Rows);
        return force =>
        {
            force.CopyTo(copy);
            Dense.Multiply(copy, divide, force);
            solve(force);
        };
    }

    /// <summary>The relative error of a direct solve in a mode that does not decay, such as the mean of an insulated body.</summary>
    public double RoundingOver(double length) => 1e-15 * _slowRate / Math.Abs(Symbol(length));

    /// <summary>Overwrites a force that acts for a time with roughly the change of the unknowns that it brings about.</summary>
    public void Respond(double time, Matrix force) => _solver!(Matrix.OfColumn([Symbol(time)]))(force);

    /// <summary>Fits the mass to windows of this length, and takes a new stiffness.</summary>
    public void Refresh(double length, SpaceMatrix stiffness)
    {
        var operators = _system.Operators;
        var mass = operators[0].Mass;
        double[] weights = [.. operators.Select(op => op.Terms.Sum(term => Math.Abs(term.Coefficient) * Math.Pow(4 / length, term.Order)))];
        for (int g = 1; g < weights.Length; g++)
            mass = mass.Plus(Math.CopySign(weights[g] / weights[0], operators[g].Mass.ShareOf(operators[0].Mass)), operators[g].Mass);
        (_shares, Stiffness) = (SharesOf(mass), stiffness);
        _solver = stiffness.PencilWith(mass).Factor(Math.Abs(Symbol(_endTime)));
    }

    private double[] SharesOf(SpaceMatrix mass) => [.. _system.Operators.Select(op => op.Mass.ShareOf(mass))];

    private double Symbol(double time) => _system.Operators.Select((op, g) => _shares[g] * op.Symbol(1 / time)).Sum();
}
