using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Galerkin;

/// <summary>
/// The strong form of the equation, tested against the lifted functions. Testing the strong form makes every error of the
/// quadrature proportional to the residual. The points are taken a block at a time, so memory does not grow with their number.
/// </summary>
/// <remarks>Columns are the test functions, the lifts of the boundary data, the source's shapes, then the initial functions.</remarks>
internal sealed class Assembly
{
    private readonly Expansion _trial;
    private readonly SampledEquation _equation;
    private readonly DomainQuadrature _quadrature;
    private readonly Matrix _source, _laplacian, _mean;
    private readonly double? _uniformDiffusion;
    private readonly int _tests;

    /// <param name="trial">The test functions, then the lifts.</param>
    /// <param name="tests">The number of test functions.</param>
    /// <param name="equation">The coefficients.</param>
    /// <param name="source">The source's shapes.</param>
    /// <param name="quadrature">The points.</param>
    /// <param name="cancellation">Checked after each block.</param>
    public Assembly(
        Expansion trial, int tests, SampledEquation equation, Matrix source, DomainQuadrature quadrature, CancellationToken cancellation)
    {
        (_trial, _tests, _equation, _source, _quadrature) = (trial, tests, equation, source, quadrature);
        int columns = trial.Count + source.Columns + equation.Initial.Length;
        Masses = [.. equation.Groups.Select(_ => new Matrix(trial.Count, columns))];
        (Stiffness, _laplacian, _mean) = (new Matrix(tests, columns), new Matrix(tests, trial.Count), new Matrix(tests, 1));
        var at = equation.Operator;
        var diffusion = at.Table.Column(PointOperator.Uxx);
        bool isLaplacian = !at.HasValue && !at.HasGradient && !at.IsAnisotropic && diffusion.IndexOfAnyExcept(diffusion[0]) < 0;
        _uniformDiffusion = isLaplacian ? diffusion[0] : null;

        int block = trial.Count > 300 ? 1536 : 768;
        for (int first = 0; first < quadrature.Count; first += block)
        {
            cancellation.ThrowIfCancellationRequested();
            AddBlock(first, Math.Min(block, quadrature.Count - first));
        }

        for (int c = 0; c < trial.Count && _uniformDiffusion is { } a; c++)
            Vectors.AddScaled(a, _laplacian.Column(c), Stiffness.Column(c));
        Masses = [.. Masses.Select(mass => mass.RowRange(0, tests))];
    }

    public Matrix[] Masses { get; }

    public Matrix Stiffness { get; }

    /// <summary>The energy matrix of the test functions, given its part from the rim.</summary>
    public Matrix Energy(Matrix? onRim)
    {
        var energy = _laplacian.ColumnRange(0, _tests).Clone();
        if (onRim is not { } rim)
            return energy;
        for (int c = 0; c < _tests; c++)
            Vectors.AddScaled(1, rim.Column(c), energy.Column(c));

        // Where the rim does not hold u, a constant has no gradient but must still count.
        Dense.Multiply(_mean, _mean, energy, alpha: Math.Pow(_quadrature.Weights.Sum(), -2), beta: 1, transposeB: true);
        return energy;
    }

    // Both factors of each product carry the square root of the weight.
    private void AddBlock(int first, int count)
    {
        using Scratch values = Scratch.Rent(count, _trial.Count), work = Scratch.Rent(count, _trial.Count);
        double[] roots = [.. _quadrature.Weights.AsSpan(first, count)];
        foreach (ref double root in roots.AsSpan())
            root = Math.Sqrt(root);
        var at = new PointOperator(_quadrature.X.AsSpan(first, count), _quadrature.Y.AsSpan(first, count));
        roots.CopyTo(at.Table.Column(PointOperator.U));
        var test = values.Matrix.ColumnRange(0, _tests);
        _trial.Apply(at, values.Matrix);
        Dense.Multiply(test, Matrix.OfColumn(roots), _mean, beta: 1, transposeA: true);
        AddMasses(first, roots, values.Matrix, work.Matrix);

        at.Table.Column(PointOperator.U).Clear();
        roots.CopyTo(at.Table.Column(PointOperator.Uxx));
        roots.CopyTo(at.Table.Column(PointOperator.Uyy));
        _trial.Apply(at, work.Matrix);
        Dense.Multiply(test, work.Matrix, _laplacian, alpha: -1, beta: 1, transposeA: true);
        if (_uniformDiffusion is null)
        {
            ApplyOperator(_equation.Operator.Range(first, count), roots, values.Matrix, work.Matrix);
            Dense.Multiply(test, work.Matrix, Stiffness.ColumnRange(0, _trial.Count), alpha: -1, beta: 1, transposeA: true);
        }

        using var source = Scratch.Rent(count, _source.Columns);
        Scaling.ScaleRows(roots, _source.RowRange(first, count), source.Matrix);
        Dense.Multiply(test, source.Matrix, Stiffness.ColumnRange(_trial.Count, _source.Columns), alpha: -1, beta: 1, transposeA: true);
    }

    private void AddMasses(int first, double[] roots, Matrix values, Matrix work)
    {
        var initial = new Matrix(roots.Length, _equation.Initial.Length);
        for (int g = 0; g < Masses.Length; g++)
        {
            var (group, mass) = (_equation.Groups[g], Masses[g]);
            var weight = group.Weight.AsSpan(first, roots.Length);
            if (group.IsUniform)
            {
                Dense.Gram(values, mass.ColumnRange(0, values.Columns), beta: 1);
            }
            else
            {
                Scaling.ScaleRows(weight, values, work);
                Dense.Multiply(values, work, mass.ColumnRange(0, values.Columns), beta: 1, transposeA: true);
            }

            for (int k = 0; k < initial.Columns; k++)
                Vectors.Multiply(roots, _equation.Initial[k].AsSpan(first, roots.Length), initial.Column(k));
            Scaling.ScaleRows(weight, initial);
            Dense.Multiply(values, initial, mass.ColumnRange(mass.Columns - initial.Columns, initial.Columns), beta: 1, transposeA: true);
        }
    }

    /// <summary>Turns the functions' Laplacians into the operator's action on them.</summary>
    private void ApplyOperator(PointOperator at, double[] roots, Matrix values, Matrix laplacians)
    {
        if (at.HasGradient || at.IsAnisotropic)
        {
            _trial.Apply(at, laplacians);
            Scaling.ScaleRows(roots, laplacians);
            return;
        }

        Scaling.ScaleRows(at.Table.Column(PointOperator.Uxx), laplacians);
        for (int c = 0; c < values.Columns; c++)
            Vectors.MultiplyAdd(at.Table.Column(PointOperator.U), values.Column(c), laplacians.Column(c));
    }
}
