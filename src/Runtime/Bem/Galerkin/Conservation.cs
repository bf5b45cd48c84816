using System.Numerics;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Bem.Galerkin;

/// <summary>
/// What Green's identity makes of an operator L that conserves u: for any function p, and B the scaled boundary operator,
/// <c>integral of L p = sum(RimWeights * B p) - Loss * integral of weight * p</c>.
/// </summary>
/// <param name="RimWeights">For each node of the rim, the inflow that a unit of its data brings.</param>
/// <param name="Loss">The rate of a first-order reaction.</param>
internal sealed record Conservation(double[] RimWeights, double Loss)
{
    /// <summary>The functions exp(k . z) that the identity is tried on. No symmetry of a model can hide a leak from them all.</summary>
    private static readonly Complex[] Trials = [new(0.83, 0.47), new(-0.59, 1.13)];

    /// <summary>Null if the identity fails by more than the share allowed, as it also does on rules that are too coarse to tell.</summary>
    public static Conservation? Of(
        Equation equation, SampledEquation sampled, DomainQuadrature quadrature, BoundaryMesh mesh, LocalCondition[] rim, double allowed)
    {
        if (equation.Varying is not null || sampled.Groups.Count != 1 || rim.Any(condition => condition.Normal == 0))
            return null;
        double[] rimWeights = [.. rim.Select((condition, j) => NormalDiffusion(equation, mesh, j) * mesh.Ds[j] / condition.Normal)];
        (double Leak, double Mass, double Size) Try(Complex k)
        {
            var (table, weight) = (sampled.Operator.Table, sampled.Groups[0].Weight);
            double[] factors = [0, 0, 1, k.Real, k.Imaginary, k.Real * k.Real, k.Real * k.Imaginary, k.Imaginary * k.Imaginary];
            double[] symbols = Dense.Product(table, Matrix.OfColumn(factors)).Data;
            double leak = 0, mass = 0, size = 0;
            for (int i = 0; i < quadrature.Count; i++)
            {
                double p = quadrature.Weights[i] * Math.Exp((k * Complex.Conjugate(quadrature.Position(i))).Real);
                (leak, mass, size) = (leak - (p * symbols[i]), mass + (p * weight[i]), size + Math.Abs(p * symbols[i]));
            }

            for (int j = 0; j < mesh.Count; j++)
            {
                var slope = k * Complex.Conjugate(mesh.Step(j) / mesh.Ds[j]);
                double data = rim[j].Value - (rim[j].Normal * slope.Imaginary) + (rim[j].Tangential * slope.Real);
                leak += rimWeights[j] * data * Math.Exp((k * Complex.Conjugate(mesh.Node(j))).Real);
            }

            return (leak, mass, size);
        }

        var tried = Array.ConvertAll(Trials, Try);
        var constant = Try(0);
        double loss = Math.Abs(constant.Leak) > allowed * tried[0].Size ? constant.Leak / constant.Mass : 0;
        bool holds = tried.All(trial => Math.Abs(trial.Leak - (loss * trial.Mass)) <= allowed * trial.Size);
        return holds ? new Conservation(rimWeights, loss) : null;
    }

    private static double NormalDiffusion(Equation equation, BoundaryMesh mesh, int node)
    {
        var frame = mesh.Region.Frame;
        var (x, y) = frame.ToModel(mesh.Node(node));
        var at = new PointOperator([0], [0]);
        at.SetFromModel(0, frame, [0, 0, 0, equation.Uxx.At(x, y, 0), equation.Uxy.At(x, y, 0), equation.Uyy.At(x, y, 0)]);
        var (nx, ny) = (mesh.Dy[node] / mesh.Ds[node], -mesh.Dx[node] / mesh.Ds[node]);
        double Term(int column, double factor) => at.Table[0, column] * factor;
        return Term(PointOperator.Uxx, nx * nx) + Term(PointOperator.Uxy, nx * ny) + Term(PointOperator.Uyy, ny * ny);
    }
}
