using System.Numerics;
using System.Runtime.InteropServices;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Elements;

/// <summary>
/// Green's identity <c>H v = G q</c> in Cauchy's form. With F = v + i w analytic, where w is the integral of the flux q along the rim,
/// the integral of <c>(F(s) - F(z)) / (s - z) ds</c> round the rim vanishes. Its imaginary part is collocated at each node z. The
/// integrand has no singularity, so plain Gauss quadrature serves even where two parts of the rim nearly touch across the domain.
/// </summary>
/// <remarks>
/// The rows are: one for each node; one for each hole, where Cauchy's theorem at its core fixes the constant in w;
/// one for each loop, whose net flux is zero once the holes' logarithms are taken out; and the mean of v.
/// </remarks>
internal sealed class BoundaryEquations
{
    private const int Chunk = 128;
    private readonly BoundaryMesh _mesh;
    private readonly double _perimeter;
    private readonly double[] _realSums, _imaginarySums;

    public BoundaryEquations(BoundaryMesh mesh)
    {
        _mesh = mesh;
        _perimeter = mesh.Ds.Sum();
        (_realSums, _imaginarySums) = (new double[mesh.Count], new double[mesh.Count]);
        double[] real = new double[mesh.Count], imaginary = new double[mesh.Count];
        for (int j = 0; j < mesh.Count; j++)
        {
            OffDiagonal(j, real, imaginary);
            Vectors.AddScaled(1, real, _realSums);
            Vectors.AddScaled(1, imaginary, _imaginarySums);
        }
    }

    public int FirstFluxRow => _mesh.Count + _mesh.Cores.Length;

    public int MeanRow => FirstFluxRow + _mesh.LoopCount;

    public int Rows => MeanRow + 1;

    /// <summary>The equations' residuals for traces given by their values, conjugates and fluxes.</summary>
    public Matrix Residuals(Matrix values, Matrix conjugates, Matrix flux)
    {
        var result = new Matrix(Rows, values.Columns);
        using var ofValues = Scratch.Rent(Rows, Chunk);
        using var ofConjugates = Scratch.Rent(Rows, Chunk);
        for (int first = 0; first < _mesh.Count; first += Chunk)
        {
            int count = Math.Min(Chunk, _mesh.Count - first);
            for (int k = 0; k < count; k++)
                Columns(first + k, ofValues.Matrix.Column(k), ofConjugates.Matrix.Column(k));
            Dense.Multiply(ofValues.Matrix.ColumnRange(0, count), values.RowRange(first, count), result, beta: 1);
            Dense.Multiply(ofConjugates.Matrix.ColumnRange(0, count), conjugates.RowRange(first, count), result, beta: 1);
        }

        for (int c = 0; c < flux.Columns; c++)
        {
            Vectors.AddScaled(1, flux.Column(c), result.Column(c)[.._mesh.Count]);
            for (int loop = 0; loop < _mesh.LoopCount; loop++)
            {
                var (first, count) = _mesh.NodesOfLoop(loop);
                foreach (double part in flux.Column(c).Slice(first, count))
                    result[FirstFluxRow + loop, c] += part;
            }
        }

        return result;
    }

    /// <summary>Adds to the first N columns of a matrix the equations' dependence on the nodal unknowns.</summary>
    public void AddNodalColumns(Elimination elimination, Matrix system)
    {
        var oblique = elimination.Oblique.ToLookup(term => term.Flux);
        using var buffers = Scratch.Rent(Rows, 3 * Panel.LargestOrder);
        Span<double> later = new double[Rows];
        for (int p = _mesh.Panels.Count - 1; p >= 0; p--)
        {
            int first = _mesh.FirstNode[p], order = _mesh.Panels[p].Order, loop = _mesh.Panels[p].Side.Loop;
            Matrix ofValues = buffers.Matrix.ColumnRange(0, order), ofConjugates = buffers.Matrix.ColumnRange(order, order);
            var ofFlux = buffers.Matrix.ColumnRange(2 * order, order);
            if (p + 1 == _mesh.FirstPanel[loop + 1])
                later.Clear();
            for (int k = 0; k < order; k++)
            {
                Columns(first + k, ofValues.Column(k), ofConjugates.Column(k));
                later.CopyTo(ofFlux.Column(k));
                ofFlux[first + k, k] += 1;
                ofFlux[FirstFluxRow + loop, k] += 1;
            }

            // A flux raises w at every later node of its loop.
            Dense.Multiply(ofConjugates, PanelRule.Of(order).Accumulation, ofFlux, beta: 1);
            for (int k = 0, j = first; k < order; k++, j++)
            {
                Vectors.AddScaled(1, ofConjugates.Column(k), later);
                Vectors.AddScaled(elimination.ValueOfUnknown[j], ofValues.Column(k)[..system.Rows], system.Column(j));
                Vectors.AddScaled(elimination.FluxOfUnknown[j], ofFlux.Column(k)[..system.Rows], system.Column(j));
                foreach (var (_, value, factor) in oblique[j])
                    Vectors.AddScaled(factor, ofFlux.Column(k)[..system.Rows], system.Column(value));
            }
        }
    }

    private void Columns(int j, Span<double> ofValue, Span<double> ofConjugate)
    {
        int n = _mesh.Count;
        OffDiagonal(j, ofConjugate, ofValue);
        (ofValue[j], ofConjugate[j]) = (-_imaginarySums[j], -_realSums[j]);
        ofValue[n..].Clear();
        ofConjugate[n..].Clear();
        for (int hole = 0; hole < _mesh.Cores.Length; hole++)
        {
            var kernel = _mesh.Step(j) / (_mesh.Node(j) - _mesh.Cores[hole]);
            (ofValue[n + hole], ofConjugate[n + hole]) = (kernel.Real, -kernel.Imaginary);
        }

        ofValue[MeanRow] = _mesh.Ds[j] / _perimeter;
    }

    /// <summary>dz_j / (z_j - z_i) for every node i, with 0 for i = j.</summary>
    private void OffDiagonal(int j, Span<double> real, Span<double> imaginary)
    {
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(_mesh.X);
        ReadOnlySpan<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(_mesh.Y);
        Span<Vector<double>> re = MemoryMarshal.Cast<double, Vector<double>>(real);
        Span<Vector<double>> im = MemoryMarshal.Cast<double, Vector<double>>(imaginary);
        Vector<double> xj = new(_mesh.X[j]), yj = new(_mesh.Y[j]), dx = new(_mesh.Dx[j]), dy = new(_mesh.Dy[j]);
        for (int i = 0; i < x.Length; i++)
        {
            Vector<double> a = xj - x[i], b = yj - y[i], inverse = Vector<double>.One / ((a * a) + (b * b));
            re[i] = ((dx * a) + (dy * b)) * inverse;
            im[i] = ((dy * a) - (dx * b)) * inverse;
        }

        for (int i = x.Length * Vector<double>.Count; i < _mesh.Count; i++)
        {
            var kernel = _mesh.Step(j) / (_mesh.Node(j) - _mesh.Node(i));
            (real[i], imaginary[i]) = (kernel.Real, kernel.Imaginary);
        }

        real[j] = imaginary[j] = 0;
    }
}
