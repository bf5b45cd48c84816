using System.Numerics;
using FracBem.Time.Systems;

namespace FracBem.Bem.Refinement;

/// <summary>How much is left of a detail of the initial value that the basis cannot hold.</summary>
internal static class ModeDecay
{
    /// <summary>
    /// The part of a mode that does not show in the residual: all of it for a whole order, and the exponential part otherwise.
    /// </summary>
    /// <param name="terms">The time operator at the place, highest order first.</param>
    /// <param name="stiffness">The space operator's symbol for the mode.</param>
    /// <param name="t">The time.</param>
    public static double Of(OrderTerm[] terms, double stiffness, double t)
    {
        var (order, coefficient) = terms[0];
        if (order <= 1 || coefficient == 0 || stiffness == 0)
            return Math.Exp(-stiffness / (terms.Sum(term => term.Coefficient * Math.Pow(t, -term.Order)) + 1e-300));

        // The mode goes like exp(s t), with s the root of the symbol in the upper half plane. Newton's method runs on log s.
        var logRate = new Complex(Math.Log(stiffness / coefficient), Math.PI) / order;
        for (int step = 0; step < 8 && terms.Length > 1; step++)
        {
            Complex value = stiffness, slope = 0;
            foreach (var term in terms)
            {
                var power = term.Coefficient * Complex.Exp(term.Order * logRate);
                (value, slope) = (value + power, slope + (term.Order * power));
            }

            logRate -= value / slope;
        }

        double decay = Complex.Exp(logRate).Real * t;
        return decay < 0 ? Math.Exp(decay) : 1;
    }
}
