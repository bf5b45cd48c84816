using FracBem.LinearAlgebra;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace FracBem.Tests.LinearAlgebra;

internal static class Samples
{
    /// <summary>A random block with NaN all round it, so that a stray read spoils the result.</summary>
    public static Matrix Block(this Random random, int rows, int columns)
    {
        var whole = new Matrix(rows + 3, columns + 2);
        Array.Fill(whole.Data, double.NaN);
        var block = whole.Block(2, 1, rows, columns);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
                block[i, j] = (2 * random.NextDouble()) - 1;
        }

        return block;
    }

    public static Oracle ToOracle(this Matrix a, bool transpose = false) =>
        transpose ? Oracle.Build.Dense(a.Columns, a.Rows, (i, j) => a[j, i]) : Oracle.Build.Dense(a.Rows, a.Columns, (i, j) => a[i, j]);

    public static Matrix ToMatrix(this Oracle a) => new(a.ToColumnMajorArray(), 0, a.RowCount, a.ColumnCount, a.RowCount);

    public static void AssertClose(Oracle expected, Oracle actual, double tolerance)
    {
        double error = (expected - actual).Enumerate().Aggregate(0.0, (largest, value) => Math.Max(largest, Math.Abs(value)));
        Assert.True(error <= tolerance, $"{expected.RowCount}x{expected.ColumnCount}: the error {error:E2} exceeds {tolerance:E2}");
    }

    public static void AssertSurroundingsIntact(Matrix block) =>
        Assert.Equal(block.Data.Length - (block.Rows * block.Columns), block.Data.Count(double.IsNaN));
}
