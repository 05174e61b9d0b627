using MathNet.Numerics.LinearAlgebra;

namespace Mse.Inference;

/// <summary>
/// Estimates a dense metric as the geometric mean of the draws' covariance and the inverse of their gradients' covariance.
/// For a normal posterior the sampling errors of the two cancel, so few draws serve many parameters.
/// Unseen directions keep the old metric.
/// </summary>
internal static class MetricEstimate
{
    // The weight of the old metric, in draws.
    private const double Shrinkage = 3;

    /// <summary>The Cholesky factor of the new covariance, from draws whitened by the <paramref name="old"/> factor.</summary>
    /// <returns>The factor, and a misfit that is 1 for a normal posterior and more for any other.</returns>
    public static (double[][] Lower, double Misfit) Update(
        double[][] old,
        IReadOnlyList<(double[] Position, double[] Gradient)> draws
    )
    {
        // With the gradients' scatter R R' and the draws' C, the mean is R^-T (R' C R)^(1/2) R^-1.
        int size = old.Length;
        double[][] root = Scatter([.. draws.Select(draw => draw.Gradient)], size);
        if (Dense.Cholesky(root) >= 0)
            return (old, double.PositiveInfinity);
        Matrix<double> r = CreateMatrix.DenseOfRowArrays(root).LowerTriangle();
        Matrix<double> inner =
            r.TransposeThisAndMultiply(CreateMatrix.DenseOfRowArrays(Scatter([.. draws.Select(draw => draw.Position)], size)))
            * r;
        if (!double.IsFinite(inner.Trace()))
            return (old, double.PositiveInfinity);
        var eigen = ((inner + inner.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        Matrix<double> half =
            CreateMatrix.DenseOfRowArrays(old).TransposeAndMultiply(CreateMatrix.DenseOfRowArrays(Dense.InvertLower(root)))
            * eigen.EigenVectors;
        double[] roots = [.. eigen.EigenValues.Select(value => Math.Sqrt(value.Real))];
        return (
            Factor(roots.Select((value, k) => (half.Column(k) * Math.Sqrt(value)).ToArray()), size) ?? old,
            roots.Average() / (draws.Count + Shrinkage)
        );
    }

    /// <summary>
    /// The Cholesky factor, with zeros above the diagonal, of the sum of these directions' outer products. Null if there is none.
    /// </summary>
    public static double[][]? Factor(IEnumerable<double[]> directions, int size)
    {
        double[][] lower = Dense.OuterSum(directions, size);
        if (Dense.Cholesky(lower) >= 0)
            return null;
        for (int i = 0; i < size; i++)
            lower[i].AsSpan(i + 1).Clear();
        return lower;
    }

    private static double[][] Scatter(double[][] rows, int size)
    {
        double[] mean = new double[size];
        foreach (double[] row in rows)
            Dense.AddScaled(mean, 1.0 / rows.Length, row);
        foreach (double[] row in rows)
            Dense.AddScaled(row, -1, mean);
        double[][] scatter = Dense.OuterSum(rows, size);
        for (int i = 0; i < size; i++)
            scatter[i][i] += Shrinkage;
        return scatter;
    }
}
