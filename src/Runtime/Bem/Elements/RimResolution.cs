using System.Numerics;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Elements;

/// <summary>How finely the boundary elements show some harmonic functions, and how far that detail can be believed.</summary>
internal sealed class RimResolution
{
    private readonly BoundaryMesh _mesh;
    private readonly (Complex Position, Complex Inward)[] _joints;
    private readonly Matrix _tails;

    /// <param name="mesh">The boundary elements.</param>
    /// <param name="densities">The functions, laid out as in <see cref="Lifts"/>.</param>
    public RimResolution(BoundaryMesh mesh, Matrix densities)
    {
        _mesh = mesh;
        _joints = [.. Enumerable.Range(0, mesh.Panels.Count).Select(JointAfter)];
        _tails = new Matrix(mesh.Panels.Count, densities.Columns);
        for (int p = 0; p < mesh.Panels.Count; p++)
        {
            int order = mesh.Panels[p].Order;
            var lastTwo = PanelRule.Of(order).ToLegendre.RowRange(order - 2, 2);
            var real = Dense.Product(lastTwo, densities.RowRange(mesh.FirstNode[p], order));
            var imaginary = Dense.Product(lastTwo, densities.RowRange(mesh.Count + mesh.FirstNode[p], order));
            for (int c = 0; c < densities.Columns; c++)
                _tails[p, c] = double.Hypot(real[0, c], imaginary[0, c]) + double.Hypot(real[1, c], imaginary[1, c]);
        }
    }

    /// <summary>The distance to the second nearest node, which is the finest detail that can be seen from a point.</summary>
    public double Spacing(Complex z)
    {
        double nearest = double.PositiveInfinity, second = nearest;
        for (int j = 0; j < _mesh.Count; j++)
        {
            double square = Square(_mesh.Node(j) - z);
            if (square < second)
                (nearest, second) = (Math.Min(nearest, square), Math.Max(nearest, square));
        }

        return Math.Sqrt(second);
    }

    /// <summary>The nearest place where two elements meet, numbered as the element that ends there.</summary>
    public int NearestJoint(Complex z) => Enumerable.Range(0, _joints.Length).MinBy(p => Square(_joints[p].Position - z));

    public bool IsSingular(int joint) => _mesh.Panels[joint].End is { IsSingular: true };

    /// <summary>The unit vector that halves the domain's angle at a joint.</summary>
    public Complex Inward(int joint) => _joints[joint].Inward;

    /// <summary>How far a function's nodal values may be off about a joint: the last Legendre coefficients of its two elements.</summary>
    public double Noise(int joint, int function) => _tails[joint, function] + _tails[_mesh.Following(joint), function];

    private static double Square(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    private (Complex Position, Complex Inward) JointAfter(int panel)
    {
        Complex before = _mesh.Panels[panel].Even.Tangent(1), after = _mesh.Panels[_mesh.Following(panel)].Even.Tangent(-1);
        return (_mesh.Panels[panel].Position(1), Complex.FromPolarCoordinates(1, before.Phase + (((after / before).Phase + Math.PI) / 2)));
    }
}
