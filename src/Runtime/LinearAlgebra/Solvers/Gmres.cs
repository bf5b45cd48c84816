namespace FracBem.LinearAlgebra.Solvers;

/// <summary>The products that a solve took, and the factor by which its residual fell.</summary>
internal readonly record struct GmresResult(int Iterations, double Reduction);

/// <summary>Restarted GMRES for unknowns in the shape of a matrix. An instance keeps its workspace between solves.</summary>
internal sealed class Gmres(int rows, int columns, int restart = 60)
{
    private readonly List<Matrix> _basis = [];
    private readonly Matrix _triangle = new(restart + 1, restart);
    private readonly (double Cos, double Sin)[] _rotations = new (double, double)[restart];
    private readonly double[] _projected = new double[restart + 1];

    /// <summary>
    /// Overwrites the right side with the solution, starting from 0. <paramref name="apply"/> writes the operator times its first
    /// argument into its second; a preconditioner goes into both it and the right side.
    /// </summary>
    public GmresResult Solve(Action<Matrix, Matrix> apply, Matrix rightSide, double reduction, int maxIterations)
    {
        rightSide.CopyTo(Vector(0));
        rightSide.Clear();
        double initial = Vectors.Norm(_basis[0].Data), residual = initial, target = reduction * initial;
        int iterations = 0;
        while (residual > target && iterations < maxIterations)
        {
            Vectors.Scale(1 / residual, _basis[0].Data);
            _projected[0] = residual;
            int steps = 0;
            for (; steps < restart && residual > target && iterations < maxIterations; steps++, iterations++)
                residual = Extend(apply, steps);
            AddSolution(steps, rightSide);
            if (steps == restart)
                RecoverResidual(steps);
        }

        return new GmresResult(iterations, initial == 0 ? 0 : residual / initial);
    }

    private Matrix Vector(int index)
    {
        if (index == _basis.Count)
            _basis.Add(new Matrix(rows, columns));
        return _basis[index];
    }

    /// <summary>One Arnoldi step by modified Gram-Schmidt. Returns the norm of the least residual so far.</summary>
    private double Extend(Action<Matrix, Matrix> apply, int k)
    {
        var next = Vector(k + 1);
        apply(_basis[k], next);
        var column = _triangle.Column(k);
        for (int i = 0; i <= k; i++)
        {
            column[i] = Vectors.Dot(_basis[i].Data, next.Data);
            Vectors.AddScaled(-column[i], _basis[i].Data, next.Data);
        }

        double norm = Vectors.Norm(next.Data);
        if (norm > 0)
            Vectors.Scale(1 / norm, next.Data);
        for (int i = 0; i < k; i++)
        {
            var (c, s) = _rotations[i];
            (column[i], column[i + 1]) = ((c * column[i]) + (s * column[i + 1]), (c * column[i + 1]) - (s * column[i]));
        }

        double radius = double.Hypot(column[k], norm);
        _rotations[k] = (column[k] / radius, norm / radius);
        column[k] = radius;
        _projected[k + 1] = -_rotations[k].Sin * _projected[k];
        _projected[k] *= _rotations[k].Cos;
        return Math.Abs(_projected[k + 1]);
    }

    private void AddSolution(int steps, Matrix solution)
    {
        for (int k = steps - 1; k >= 0; k--)
        {
            double weight = _projected[k] / _triangle[k, k];
            Vectors.AddScaled(-weight, _triangle.Column(k)[..k], _projected.AsSpan(0, k));
            for (int j = 0; j < columns; j++)
                Vectors.AddScaled(weight, _basis[k].Column(j), solution.Column(j));
        }
    }

    /// <summary>Leaves the residual in the first basis vector by undoing the rotations, which saves a product.</summary>
    private void RecoverResidual(int steps)
    {
        var residual = _basis[0].Data;
        for (int k = 0; k < steps; k++)
        {
            Vectors.Scale(-_rotations[k].Sin, residual);
            Vectors.AddScaled(_rotations[k].Cos, _basis[k + 1].Data, residual);
        }

        Vectors.Scale(_projected[steps], residual);
    }
}
