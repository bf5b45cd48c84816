using FracBem.Cells.Forms;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Marching;

/// <summary>One matrix of a system on a basis that grows.</summary>
internal sealed class Projection
{
    /// <summary>The functions that are multiplied at once.</summary>
    private const int Width = 48;

    private readonly CellMatrix _matrix;

    /// <summary>The signals' columns, and then those of the basis.</summary>
    private Matrix _entries;

    public Projection(CellMatrix matrix, Matrix lifts)
    {
        (_matrix, Loads) = (matrix, new Matrix(matrix.Rows, matrix.Columns - matrix.Rows));
        matrix.AddSquareProduct(1, lifts, Loads.ColumnRange(0, lifts.Columns));
        matrix.CopySignalsTo(Loads, lifts.Columns);
        _entries = new Matrix(0, Loads.Columns);
    }

    /// <summary>The signals' columns on the whole mesh, once the lifts stand in for the given unknowns.</summary>
    public Matrix Loads { get; }

    public Matrix Square => _entries.ColumnRange(Loads.Columns, _entries.Rows);

    /// <summary>The matrix for other combinations of the basis, with the signals' columns last.</summary>
    public Matrix In(Matrix change) =>
        Dense.Product(change, Matrix.Beside(Dense.Product(Square, change), _entries.ColumnRange(0, Loads.Columns)), transposeA: true);

    /// <summary>Takes in the functions that have joined the basis.</summary>
    public void Extend(Matrix basis)
    {
        var (known, grown) = (_entries.Rows, new Matrix(basis.Columns, Loads.Columns + basis.Columns));
        _entries.CopyTo(grown);
        _entries = grown;
        int added = basis.Columns - known;
        Dense.Multiply(basis.ColumnRange(known, added), Loads, grown.Block(known, 0, added, Loads.Columns), transposeA: true);
        for (int first = known; first < basis.Columns; first += Width)
        {
            int count = Math.Min(Width, basis.Columns - first);
            using var product = Scratch.Rent(basis.Rows, count);
            Matrix fresh = basis.ColumnRange(first, count), column = Square.Block(0, first, first + count, count);
            product.Matrix.Clear();
            _matrix.AddSquareProduct(1, fresh, product.Matrix);
            Dense.Multiply(basis.ColumnRange(0, first + count), product.Matrix, column, transposeA: true);
            if (_matrix.IsSymmetric)
            {
                column.RowRange(0, first).Transposed().CopyTo(Square.RowRange(first, count));
                continue;
            }

            product.Matrix.Clear();
            _matrix.AddSquareProduct(1, fresh, product.Matrix, transpose: true);
            Dense.Multiply(product.Matrix, basis.ColumnRange(0, first), Square.Block(first, 0, count, first), transposeA: true);
        }
    }
}
