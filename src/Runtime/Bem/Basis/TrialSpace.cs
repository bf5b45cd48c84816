using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Basis;

/// <summary>
/// The function that each unknown multiplies, then the lift of each shape of the boundary data. The change to the unknowns'
/// basis is kept apart, since multiplying it in would spread the rounding of the worst-conditioned functions over all of them.
/// </summary>
/// <param name="lifted">The lifted particular solutions, then the lifts of the data.</param>
/// <param name="change">From the unknowns to coefficients of the former.</param>
internal sealed class TrialSpace(Expansion lifted, Matrix change)
{
    public int Unknowns => change.Columns;

    public int Count => Unknowns + DataShapes;

    public SourceBasis Basis => lifted.Basis;

    public BoundaryMesh Mesh => lifted.Mesh;

    private int DataShapes => lifted.Count - change.Rows;

    /// <summary>The function for each column of states. Rows past <see cref="Count"/> are ignored.</summary>
    public Expansion Combine(Matrix states)
    {
        var coefficients = Matrix.Uninitialized(lifted.Count, states.Columns);
        Dense.Multiply(change, states.RowRange(0, Unknowns), coefficients.RowRange(0, change.Rows));
        states.RowRange(Unknowns, DataShapes).CopyTo(coefficients.RowRange(change.Rows, DataShapes));
        return lifted.Combine(coefficients);
    }

    /// <summary>Applies the operator to every function: a row for each point, a column for each function.</summary>
    public Matrix Apply(PointOperator at) => ChangeColumns(lifted.Apply(at));

    /// <summary>Takes a matrix assembled on the lifted functions to the unknowns' basis, on both sides.</summary>
    public Matrix Project(Matrix assembled) => Dense.Product(change, ChangeColumns(assembled), transposeA: true);

    private Matrix ChangeColumns(Matrix matrix)
    {
        int rest = matrix.Columns - change.Rows;
        var result = Matrix.Uninitialized(matrix.Rows, Unknowns + rest);
        Dense.Multiply(matrix.ColumnRange(0, change.Rows), change, result.ColumnRange(0, Unknowns));
        matrix.ColumnRange(change.Rows, rest).CopyTo(result.ColumnRange(Unknowns, rest));
        return result;
    }
}
