namespace Mse.Assessment;

/// <summary>A symmetric band matrix and its factors L D L'. Element (i, i - d) stands at [i x (bandwidth + 1) + d].</summary>
internal sealed class BandMatrix(int size, int bandwidth)
{
    // L below the diagonal, and 1 / D on it.
    private readonly double[] factors = new double[size * (bandwidth + 1)];

    public double[] Elements { get; } = new double[size * (bandwidth + 1)];

    /// <summary>Factors the matrix with its diagonal raised by a share. Returns the log determinant, or NaN if it is not positive definite.</summary>
    public double Factor(double ridge = 0)
    {
        int width = bandwidth + 1;
        double[] elements = Elements, l = factors;
        Span<double> scaled = stackalloc double[width];
        double logDeterminant = 0, product = 1;
        for (int i = 0, row = 0; i < size; i++, row += width)
        {
            double pivot = elements[row] + ridge * (1 + Math.Abs(elements[row]));
            for (int d = Math.Min(i, bandwidth), reach = d; d > 0; d--)
            {
                double sum = elements[row + d];
                for (int e = d + 1; e <= reach; e++) sum -= scaled[e] * l[row - d * width + e - d];
                scaled[d] = sum;
                pivot -= sum * (l[row + d] = sum * l[row - d * width]);
            }

            if (!(pivot > 0)) return double.NaN;
            l[row] = 1 / pivot;
            product *= pivot;
            if (product is < 1e-100 or > 1e100) (logDeterminant, product) = (logDeterminant + Math.Log(product), 1);
        }

        return logDeterminant + Math.Log(product);
    }

    /// <summary>Overwrites a vector with the inverse times it.</summary>
    public void Solve(Span<double> vector)
    {
        int width = bandwidth + 1;
        for (int i = 1; i < size; i++)
        {
            for (int d = Math.Min(i, bandwidth); d > 0; d--) vector[i] -= factors[i * width + d] * vector[i - d];
        }

        for (int i = 0; i < size; i++) vector[i] *= factors[i * width];
        SolveUpper(vector, size - 1);
    }

    /// <summary>Fills a zeroed vector with one of the directions whose outer products sum to the inverse.</summary>
    public void Direction(int index, Span<double> vector)
    {
        vector[index] = Math.Sqrt(factors[index * (bandwidth + 1)]);
        SolveUpper(vector, index);
    }

    private void SolveUpper(Span<double> vector, int last)
    {
        for (int i = last; i > 0; i--)
        {
            for (int d = Math.Min(i, bandwidth); d > 0; d--) vector[i - d] -= factors[i * (bandwidth + 1) + d] * vector[i];
        }
    }
}
