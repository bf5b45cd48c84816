using FracBem.Diagnostics;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Checks that each boundary condition says something about the solution.</summary>
internal static class BoundaryCheck
{
    public static void Run(BoundaryCondition condition, SampleSet rim, double[] times, Findings findings)
    {
        (Field Field, string Name)[] terms = [(condition.U, "u"), (condition.Un, "u_n"), (condition.Ux, "u_x"), (condition.Uy, "u_y")];
        if (!terms.All(term =>
            FiniteCheck.Passes(term.Field, $"The boundary condition's coefficient of `{term.Name}`", condition.Span, rim, [0], findings))
            || !FiniteCheck.Passes(condition.Data, "The boundary value", condition.Span, rim, times, findings))
        {
            return;
        }

        double[] u = rim.Evaluate(condition.U, 0), un = rim.Evaluate(condition.Un, 0);
        double[] ux = rim.Evaluate(condition.Ux, 0), uy = rim.Evaluate(condition.Uy, 0);
        for (int i = 0; i < rim.Count; i++)
        {
            double across = un[i] + (ux[i] * rim.NormalX[i]) + (uy[i] * rim.NormalY[i]);
            double along = (uy[i] * rim.NormalX[i]) - (ux[i] * rim.NormalY[i]);
            double noise = 1e-10 * (Math.Abs(un[i]) + Math.Abs(ux[i]) + Math.Abs(uy[i]));
            if (u[i] != 0 || Math.Abs(across) > noise)
                continue;
            if (Math.Abs(along) > noise)
            {
                findings.Error(
                    Codes.TangentialCondition, condition.Span, $"At {rim.Place(i)} the boundary condition gives only the derivative "
                    + "along the rim, which does not settle the solution. Give `u`, or a derivative across the rim such as `u_n`.");
            }
            else
            {
                findings.Error(Codes.VanishingCondition, condition.Span,
                    $"At {rim.Place(i)} the boundary condition says nothing about `u`: its coefficients vanish or cancel.");
            }

            return;
        }
    }
}
