using System.Numerics;
using System.Runtime.CompilerServices;
using FracBem.Classic.Nodes;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Classic;

/// <summary>A combination of u and its derivatives at a point, in frame coordinates.</summary>
internal readonly record struct Functional(
    Complex At, double U = 0, double Ux = 0, double Uy = 0, double Uxx = 0, double Uxy = 0, double Uyy = 0);

/// <summary>
/// The representation u = sum a_j p_j + sum (w_k D_k - q_k S_k). The Laplacian of p_j is the multiquadric at node j. D_k and S_k are the
/// integrals over element k of the outward normal derivative of ln(r) / 2 pi and of that function itself, and w and q are the value and
/// the flux of the harmonic remainder. A state is (a, w, q).
/// </summary>
internal sealed class Potentials(ClassicMesh mesh, double shape)
{
    private readonly double _c = shape * mesh.Spacing;

    /// <summary>Distances are measured in several diameters, since the single layer is singular at one size near a diameter.</summary>
    private readonly double _logUnit = Math.Log(4 * mesh.Region.Bounds.LongerSide);

    public ClassicMesh Mesh => mesh;

    public int StateSize => mesh.Nodes.Length + (2 * mesh.Rim.Elements.Length);

    /// <summary>Every multiquadric at every node.</summary>
    public Matrix Multiquadrics()
    {
        var nodes = mesh.Nodes;
        var values = Matrix.Uninitialized(nodes.Length, nodes.Length);
        for (int j = 0; j < nodes.Length; j++)
        {
            for (int i = 0; i < nodes.Length; i++)
                values[i, j] = Math.Sqrt(Planar.Dot(nodes[i] - nodes[j], nodes[i] - nodes[j]) + (_c * _c));
        }

        return values;
    }

    /// <summary>A column for each functional, which gives its value as a dot product with a state.</summary>
    public Matrix Columns(IReadOnlyList<Functional> functionals)
    {
        var columns = Matrix.Uninitialized(StateSize, functionals.Count);
        Parallelism.For(functionals.Count, i =>
        {
            Particular(functionals[i], columns.Column(i));
            Layers(functionals[i], columns.Column(i)[mesh.Nodes.Length..]);
        });
        return columns;
    }

    /// <summary>With f = sqrt(r^2 + c^2), p = (4 c^2 + r^2) f / 9 - c^3 ln(c + f) / 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Particular(in Functional of, Span<double> values)
    {
        for (int j = 0; j < mesh.Nodes.Length; j++)
        {
            double x = of.At.Real - mesh.Nodes[j].Real, y = of.At.Imaginary - mesh.Nodes[j].Imaginary;
            double f = Math.Sqrt((x * x) + (y * y) + (_c * _c)), inverse = 1 / (f + _c);
            double slope = (f + (_c * _c * inverse)) / 3, bend = (f + (2 * _c)) * inverse * inverse / 3;
            double value = of.U == 0 ? 0 : (((3 * _c * _c) + (f * f)) * f / 9) - (_c * _c * _c * Math.Log(_c + f) / 3);
            values[j] = (of.U * value) + (slope * ((of.Ux * x) + (of.Uy * y) + of.Uxx + of.Uyy))
                + (bend * ((of.Uxx * x * x) + (of.Uxy * x * y) + (of.Uyy * y * y)));
        }
    }

    /// <summary>
    /// Writes every D_k and then every -S_k, in closed form. Each is the real part of an analytic function, built from the logarithm of
    /// (end - z) / (start - z). At an element's own node D_k is 1/2 or -1/2 as rounding falls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Layers(in Functional of, Span<double> values)
    {
        var elements = mesh.Rim.Elements;
        Complex slope = new(of.Ux, of.Uy), bend = new(of.Uxx - of.Uyy, of.Uxy);
        for (int k = 0; k < elements.Length; k++)
        {
            ref readonly var element = ref elements[k];
            Complex a = element.Start - of.At, b = element.End - of.At, back = Complex.Conjugate(element.Tangent), local = a * back;
            double squareA = Planar.Dot(a, a), squareB = Planar.Dot(b, b), logA = Math.Log(squareA) / 2, logB = Math.Log(squareB) / 2;
            var log = new Complex(logB - logA, Planar.Turn(a, b));
            Complex inverseA = Complex.Conjugate(a) / squareA, inverseB = Complex.Conjugate(b) / squareB;
            Complex first = inverseA - inverseB, second = first * (inverseA + inverseB);

            double single = (local * log).Real + (element.Length * (logB - 1 - _logUnit));
            values[k] = ((of.U * log) + (slope * first) + (bend * second)).Imaginary / Math.Tau;
            values[elements.Length + k] = ((back * ((slope * log) + (bend * first))).Real - (of.U * single)) / Math.Tau;
        }
    }
}
