using FracBem.LinearAlgebra;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>Cheap, rough answers about what is to come, from the present state and the linearised system.</summary>
internal sealed class Lookahead(SemiDiscreteSystem system, WindowStepper stepper)
{
    private readonly int _unknowns = system.Stiffness.Rows;

    /// <summary>The spectrum of the system, with any varying terms linearised about the present u at a later time.</summary>
    public Spectrum SpectrumAt(double t)
    {
        if (system.Varying is null)
            return system.Pencil.Spectrum;
        var linearisation = system.Varying.Evaluate([t], StateHeldUntil(t), new Matrix(_unknowns, 1));
        var stiffness = Preconditioner.Linearised(system.Stiffness, linearisation, [1]);
        if (!stepper.Preconditioner.IsReady)
            stepper.Preconditioner.Refresh(10 * t, stiffness);
        return stiffness.PencilWith(system.Operators[0].Mass).Spectrum;
    }

    /// <summary>A state with the signals of a later time that stands for about the present u.</summary>
    public Matrix StateHeldUntil(double t)
    {
        var state = SignalsAt(t);
        Blocks.AddScaled(-1, stepper.State, state);
        stepper.Predictor.Compensate(state);
        Blocks.AddScaled(1, stepper.State, state);
        return state;
    }

    /// <summary>How large the data of one time would make u if it acted for a while; 0 if that is not finite.</summary>
    public double Forecast(double t, double duration)
    {
        var force = new Matrix(_unknowns, 1);
        system.Varying?.Evaluate([t], StateHeldUntil(t), force);
        double size = Response(force, SignalsAt(t).RowRange(_unknowns, system.Stiffness.Columns - _unknowns), duration);
        return double.IsFinite(size) ? size : 0;
    }

    /// <summary>
    /// How far quadrature errors on the window just tried have moved u, a time later. Unlike the error of the polynomials,
    /// they are not orthogonal to anything, and act as an impulse.
    /// </summary>
    public double QuadratureEffect(double length, double time)
    {
        var (varying, signals) = stepper.Defects;
        return system.Varying is null && Blocks.MaxAbs(signals) == 0 ? 0 : Response(varying.Clone(), signals, time) * length / time;
    }

    private Matrix SignalsAt(double t)
    {
        var state = new Matrix(system.Stiffness.Columns, 1);
        system.Signals(t, state.Column(0)[_unknowns..]);
        return state;
    }

    private double Response(Matrix force, Matrix signals, double time)
    {
        system.Stiffness.AddProduct(-1, signals, force, first: _unknowns);
        foreach (var op in system.Operators)
            op.Mass.AddProduct(-op.Symbol(1 / time), signals, force, first: _unknowns);
        stepper.Preconditioner.Respond(time, force);
        return stepper.Gauge.Largest(force);
    }
}
