using MathNet.Numerics.LinearAlgebra;

namespace Mse.Tests;

public class DenseTests
{
    // The sizes lie under, on and between whole panels.
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(16)]
    [InlineData(37)]
    public void Inverses_and_outer_sums_are_those_of_MathNet(int size)
    {
        var stream = new RandomStream(1, "matrix", size);
        Matrix<double> rows = CreateMatrix.Dense(size + 9, size, (row, column) => stream.Normal(row * size + column));
        Matrix<double> square = rows.TransposeThisAndMultiply(rows);
        Same(square, Dense.OuterSum(rows.ToRowArrays(), size));

        double[][] factor = square.ToRowArrays();
        Assert.Equal(-1, Dense.Cholesky(factor));
        Same(square.Cholesky().Factor.Inverse(), Dense.InvertLower(factor));
        Same(square.Inverse(), Dense.InvertFromFactor(Dense.CopyLower(factor, Dense.Square(size))));
    }

    [Fact]
    public void Directions_take_nothing_from_the_matrix_that_they_overwrite()
    {
        double[][] hessian = [[4, 1, 0], [1, 3, 1], [0, 1, 2]];
        double[][] spare = [[7, 7, 7], [7, 7, 7], [7, 7, 7]];
        double[][] directions = new Curvature(hessian, spare).Directions(new bool[3], [25, 25, 25]);
        Same(CreateMatrix.DenseOfRowArrays(hessian).Inverse(), Dense.OuterSum(directions, 3));
    }

    private static void Same(Matrix<double> expected, double[][] actual) =>
        Assert.InRange((expected - CreateMatrix.DenseOfRowArrays(actual)).InfinityNorm(), 0, 1e-12 * expected.InfinityNorm());
}
