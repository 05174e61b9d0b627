using MathNet.Numerics.LinearAlgebra;

namespace Mse.Inference;

/// <summary>
/// Estimates a dense metric as the geometric mean of the visits' covariance and the inverse of their gradients' covariance. That
/// is the normal of least Fisher divergence from them (Seyboldt, Carlson and Carpenter). For a normal posterior the sampling
/// errors of the two cancel, so few visits serve many parameters. Unseen directions keep the old metric.
/// </summary>
internal static class MetricEstimate
{
    /// <summary>The Cholesky factor of the new covariance, given that of the <paramref name="old"/>.</summary>
    /// <returns>The factor, and a misfit that is 1 for a normal posterior and more for any other.</returns>
    public static (double[][] Lower, double Misfit) Update(double[][] old, Visit[] visits)
    {
        // Whitened by the old metric, with the gradients' scatter R R' and the points' C, the mean is R^-T (R' C R)^(1/2) R^-1.
        double[][] root = Shrunk(visits.Select(visit => visit.Gradient), new TriangularMap(old, transposed: true));
        if (Dense.Cholesky(root) >= 0)
            return (old, double.PositiveInfinity);
        var whiten = new TriangularMap(Dense.InvertLower(old), transposed: false);
        double[][] points = Shrunk(visits.Select(visit => visit.Point), whiten);
        Matrix<double> inner = CreateMatrix.DenseOfRowArrays(new TriangularMap(root, transposed: true).Sandwich(points));
        if (!double.IsFinite(inner.Trace()))
            return (old, double.PositiveInfinity);
        var eigen = ((inner + inner.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        double[] roots = [.. eigen.EigenValues.Select(value => Math.Sqrt(value.Real))];
        double[][] axes = [.. roots.Select((value, k) => (eigen.EigenVectors.Column(k) * Math.Sqrt(value)).ToArray())];
        double[][] whitened = new TriangularMap(Dense.InvertLower(root), transposed: true).MultiplyEach(axes);
        double[][] directions = new TriangularMap(old, transposed: false).MultiplyEach(whitened);
        return (Factor(directions, old.Length) ?? old, roots.Average() / (visits.Length + OldWeight(old.Length)));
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

    // In visits. It steadies the directions that few visits have seen, of which a large model has more.
    private static double OldWeight(int size) => 3 + size / 16.0;

    private static double[][] Shrunk(IEnumerable<double[]> rows, TriangularMap whiten)
    {
        double[][] scatter = Scatter.Of([.. rows], whiten);
        for (int i = 0; i < scatter.Length; i++)
            scatter[i][i] += OldWeight(scatter.Length);
        return scatter;
    }
}
