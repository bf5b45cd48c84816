using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Sparse;

namespace FracBem.Tests.Cells;

public class FrontalLuTests
{
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public void A_random_sum_of_elements_is_solved(bool isSymmetric, bool transpose)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var (tree, blocks, whole) = Sum(random, isSymmetric);
            var wanted = new Matrix(whole.Rows, 1 + seed);
            Fill(wanted, random);

            var found = Dense.Product(whole, wanted, transposeA: transpose);
            FrontalLu.Factor(tree, (element, entries) => blocks[element].CopyTo(entries), isSymmetric).Solve(found, transpose);

            Blocks.AddScaled(-1, wanted, found);
            Assert.InRange(Blocks.MaxAbs(found), 0, 1e-11);
        }
    }

    [Fact]
    public void One_negative_direction_is_found()
    {
        var (tree, blocks, _) = Sum(new Random(1), isSymmetric: true);
        bool IsPositive() => FrontalLu.IsPositive(tree, (element, entries) => blocks[element].CopyTo(entries));

        Assert.True(IsPositive());
        blocks[3][0, 0] = -1e4;
        Assert.False(IsPositive());
    }

    [Fact]
    public void The_work_for_a_grid_grows_as_that_of_nested_dissection()
    {
        static double Work(int side)
        {
            var corners = Enumerable.Range(0, side * side).Select(k => k + (k / side));
            var tree =
                new EliminationTree([.. corners.Select(k => new[] { k, k + 1, k + side + 1, k + side + 2 })], (side + 1) * (side + 1));
            return tree.Roots.Sum(root => root.Work);
        }

        // A band would give the fourth power.
        Assert.InRange(Math.Log2(Work(200) / Work(50)) / 2, 2, 3.3);
    }

    private static void Fill(Matrix matrix, Random random)
    {
        for (int k = 0; k < matrix.Data.Length; k++)
            matrix.Data[k] = random.NextDouble() - 0.5;
    }

    // Each element holds a run of unknowns, which covers them all, and a few more at random, some of them beyond the last.
    private static (EliminationTree Tree, Matrix[] Blocks, Matrix Whole) Sum(Random random, bool isSymmetric)
    {
        int count = random.Next(10, 80), size = 4 * count;
        int[] Unknowns(int e) => [.. Enumerable.Range(4 * e, 4).Union(Enumerable.Range(0, e % 6).Select(_ => random.Next(size + 5)))];
        int[][] elements = [.. Enumerable.Range(0, count).Select(Unknowns)];
        var whole = new Matrix(size + 5, size + 5);
        var blocks = Array.ConvertAll(elements, unknowns =>
        {
            var block = new Matrix(unknowns.Length, unknowns.Length);
            Fill(block, random);
            Blocks.AddScaled(isSymmetric ? 1 : 0, block.Transposed(), block);
            Blocks.AddScaled(unknowns.Length, Matrix.Identity(unknowns.Length), block);
            for (int k = 0; k < block.Data.Length; k++)
                whole[unknowns[k % block.Rows], unknowns[k / block.Rows]] += block.Data[k];
            return block;
        });
        return (new EliminationTree(elements, size), blocks, whole.Block(0, 0, size, size));
    }
}
