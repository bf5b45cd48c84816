using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Time.Systems;

/// <summary>A matrix with every entry stored, as a global basis or a projection onto a few vectors gives.</summary>
internal sealed class DenseSpaceMatrix(Matrix entries) : SpaceMatrix
{
    public override int Rows => entries.Rows;

    public override int Columns => entries.Columns;

    public override double LargestEntry => Blocks.MaxAbs(Square);

    private Matrix Square => entries.ColumnRange(0, Rows);

    public override void AddProduct(double factor, Matrix block, Matrix result, int first = 0) =>
        Dense.Multiply(entries.ColumnRange(first, block.Rows), block, result, factor, beta: 1);

    public override SpaceMatrix Plus(double factor, SpaceMatrix other)
    {
        var sum = Square.Clone();
        Blocks.AddScaled(factor, SquareOf(other), sum);
        return sum;
    }

    public override double Dot(SpaceMatrix other) => Blocks.Dot(Square, SquareOf(other));

    public override Action<Matrix> Factor(double regularisation)
    {
        var square = Square.Clone();
        for (int i = 0; i < Rows; i++)
            square[i, i] += Math.CopySign(regularisation, square[i, i]);
        var factors = Lu.Factor(square);
        return block => factors.Solve(block);
    }

    protected override Pencil NewPencil(SpaceMatrix mass) => new DensePencil(SquareOf(mass), Square);

    private static Matrix SquareOf(SpaceMatrix matrix) => ((DenseSpaceMatrix)matrix).Square;
}
