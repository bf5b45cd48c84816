using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>Space derivatives that are left as they were written, so that the flux under them can be read off.</summary>
internal static class HeldDerivatives
{
    public static Expr Hold(Expr flux, Uses axis)
    {
        flux = Release(flux);
        var derivative = flux.Derivative(axis);
        bool isWorthKeeping = flux.Op != Op.Symbol && (flux.Has(Uses.Unknown) || derivative.Has(Uses.Impulse));
        return isWorthKeeping ? flux.Algebra.Apply(axis == Uses.X ? Op.AlongX : Op.AlongY, flux) : derivative;
    }

    /// <summary>Works out every held derivative.</summary>
    public static Expr Release(Expr e) => e.Replace(Uses.Held, held => held[0].Derivative(AxisOf(held)));

    public static Uses AxisOf(Expr held) => held.Op == Op.AlongX ? Uses.X : Uses.Y;
}
