using FracBem.Classic.Nodes;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Classic;

/// <summary>
/// Solves laplace(u) = b under the boundary conditions, for every b and all data at once. b holds the fictitious source's values at
/// the interior nodes, in the model's units. The boundary equations and the conditions are solved together, since H alone is singular.
/// </summary>
internal static class AnalogEquation
{
    /// <summary>The matrix that turns b, followed by the boundary data, into a state of the <see cref="Potentials"/>.</summary>
    public static Matrix Response(Potentials potentials, RimConditions conditions, ClassicFaults faults)
    {
        var (mesh, elements) = (potentials.Mesh, potentials.Mesh.Rim.Elements);
        int m = mesh.Nodes.Length, n = elements.Length;
        var response = new Matrix(potentials.StateSize, m + n);
        var coefficients = response.Block(0, 0, m, m);
        for (int j = 0; j < m; j++)
            coefficients[j, j] = mesh.Region.Frame.Determinant;
        var interpolation = Lu.Factor(potentials.Multiquadrics());
        if (interpolation.IsSingular)
            throw faults.Unsolvable("multiquadric interpolation");
        interpolation.Solve(coefficients);

        // What the conditions leave for the harmonic remainder, each scaled to a unit combination of its value and flux.
        Matrix left = new(n, m + n), particular = Matrix.Uninitialized(m, n);
        var mixes = new (double Value, double Flux)[n];
        for (int k = 0; k < n; k++)
        {
            double size = double.Hypot(conditions.Value[k], conditions.Flux[k]);
            var (value, flux) = mixes[k] = (conditions.Value[k] / size, conditions.Flux[k] / size);
            var normal = flux * elements[k].Normal;
            potentials.Particular(new Functional(elements[k].Node, value, normal.Real, normal.Imaginary), particular.Column(k));
            left[k, m + k] = 1 / size;
        }

        Dense.Multiply(particular, coefficients, left.ColumnRange(0, m), -1, transposeA: true);
        SolveBoundary(potentials, mixes, left, response, faults);
        return response;
    }

    /// <summary>At each node (w, q) is the known mix plus an unknown multiple of the mix at right angles to it.</summary>
    private static void SolveBoundary(
        Potentials potentials, (double Value, double Flux)[] mixes, Matrix left, Matrix response, ClassicFaults faults)
    {
        int n = mixes.Length, m = left.Columns - n;
        bool floats = mixes.All(mix => Math.Abs(mix.Value) < 1e-12);
        int size = floats ? n + 1 : n;
        Matrix system = new(size, size), known = new(size, n);
        double[] layers = new double[2 * n];
        for (int i = 0; i < n; i++)
        {
            potentials.Layers(new Functional(potentials.Mesh.Rim.Elements[i].Node, U: 1), layers);
            layers[i] = -0.5;
            for (int k = 0; k < n; k++)
            {
                system[i, k] = (layers[n + k] * mixes[k].Value) - (layers[k] * mixes[k].Flux);
                known[i, k] = -(layers[k] * mixes[k].Value) - (layers[n + k] * mixes[k].Flux);
            }
        }

        var unknowns = Dense.Product(known, left);
        if (floats)
            Border(system, unknowns, mixes, m, potentials.Mesh.Region.Frame.Determinant);
        var lu = Lu.Factor(system);
        if (lu.PivotRatio < 1e-15)
            throw faults.Unsolvable("boundary equations");
        lu.Solve(unknowns);

        for (int j = 0; j < left.Columns; j++)
        {
            for (int k = 0; k < n; k++)
            {
                response[m + k, j] = (mixes[k].Value * left[k, j]) - (mixes[k].Flux * unknowns[k, j]);
                response[m + n + k, j] = (mixes[k].Flux * left[k, j]) + (mixes[k].Value * unknowns[k, j]);
            }
        }

        if (floats)
            AddUniformSource(response, unknowns.RowRange(n, 1), m, potentials.Mesh.Region.Frame.Determinant);
    }

    /// <summary>
    /// With the flux given all round, the net flux fixes the mean of the source and nothing fixes the mean of u. So a uniform source
    /// becomes one more unknown, and the mean of b, which that makes idle, sets the mean of the harmonic remainder.
    /// </summary>
    private static void Border(Matrix system, Matrix sides, (double Value, double Flux)[] mixes, int m, double unitArea)
    {
        int n = mixes.Length;
        for (int j = 0; j < m; j++)
            Vectors.AddScaled(-1 / unitArea, sides.Column(j), system.Column(n));
        for (int j = 0; j < m; j++)
            sides[n, j] = unitArea * n / m;
        for (int k = 0; k < n; k++)
            system[n, k] = mixes[k].Flux;
    }

    private static void AddUniformSource(Matrix response, Matrix amounts, int m, double unitArea)
    {
        // The unknowns already hold their share of this source, so only the parts that are known in advance are added.
        var uniform = new Matrix(response.Rows, 1);
        for (int j = 0; j < m; j++)
            Vectors.AddScaled(1 / unitArea, response.Column(j), uniform.Data);
        uniform.Data.AsSpan(m, (response.Rows - m) / 2).Clear();
        Dense.Multiply(uniform, amounts, response, 1, 1);
    }
}
