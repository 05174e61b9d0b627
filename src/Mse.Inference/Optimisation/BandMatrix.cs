namespace Mse.Inference;

/// <summary>A symmetric band matrix and its factors L D L'. Element (i, i - d) stands at [i x (bandwidth + 1) + d].</summary>
internal sealed class BandMatrix(int size, int bandwidth)
{
    // L below the diagonal, and 1 / D on it.
    private readonly double[] factors = new double[size * (bandwidth + 1)];

    public double[] Elements { get; } = new double[size * (bandwidth + 1)];

    /// <summary>
    /// Factors the matrix with its diagonal raised by a share.
    /// Returns the log determinant, or NaN if it is not positive definite.
    /// </summary>
    public double Factor(double ridge = 0)
    {
        int width = bandwidth + 1;
        double[] elements = Elements;
        double[] l = factors;
        Span<double> scaled = stackalloc double[width];
        double logDeterminant = 0;
        double product = 1;
        for (int i = 0, row = 0; i < size; i++, row += width)
        {
            double pivot = elements[row] + ridge * (1 + Math.Abs(elements[row]));
            for (int d = Math.Min(i, bandwidth), reach = d; d > 0; d--)
            {
                double sum = elements[row + d];
                for (int e = d + 1; e <= reach; e++)
                    sum -= scaled[e] * l[row - d * width + e - d];
                scaled[d] = sum;
                pivot -= sum * (l[row + d] = sum * l[row - d * width]);
            }

            if (!(pivot > 0))
                return double.NaN;
            l[row] = 1 / pivot;
            product *= pivot;
            if (product is < 1e-100 or > 1e100)
            {
                logDeterminant = logDeterminant + Math.Log(product);
                product = 1;
            }
        }

        return logDeterminant + Math.Log(product);
    }

    /// <summary>Overwrites a vector with the inverse times it.</summary>
    public void Solve(Span<double> vector)
    {
        int width = bandwidth + 1;
        for (int i = 1; i < size; i++)
        {
            for (int d = Math.Min(i, bandwidth); d > 0; d--)
                vector[i] -= factors[i * width + d] * vector[i - d];
        }

        for (int i = 0; i < size; i++)
            vector[i] *= factors[i * width];
        SolveUpper(vector, size - 1);
    }

    /// <summary>Fills a zeroed vector with one of the directions whose outer products sum to the inverse.</summary>
    public void Direction(int index, Span<double> vector)
    {
        vector[index] = Math.Sqrt(factors[index * (bandwidth + 1)]);
        SolveUpper(vector, index);
    }

    /// <summary>
    /// Fills bandwidth + 1 vectors whose outer products sum to the inverse within the band.
    /// Under the inverse, a state is a regression on the next few plus noise of its own.
    /// Here each is a point in bandwidth + 1 dimensions, and its noise a step at right angles to those next few.
    /// </summary>
    public void Probes(double[][] probes)
    {
        int width = bandwidth + 1;
        Span<double> across = stackalloc double[width * width];
        for (int i = size - 1; i >= 0; i--)
        {
            // The projection away from the next states, by Gram and Schmidt.
            across.Clear();
            for (int k = 0; k < width; k++)
            {
                across[k * width + k] = 1;
                probes[k][i] = 0;
            }
            for (int d = 1; d <= Math.Min(bandwidth, size - 1 - i); d++)
            {
                for (int k = 0; k < width; k++)
                    probes[k][i] -= factors[(i + d) * width + d] * probes[k][i + d];
                ProjectAway(across, probes, i + d);
            }

            int longest = 0;
            for (int k = 1; k < width; k++)
                longest = across[k * width + k] > across[longest * width + longest] ? k : longest;
            double scale = Math.Sqrt(factors[i * width] / across[longest * width + longest]);
            for (int k = 0; k < width; k++)
                probes[k][i] += scale * across[longest * width + k];
        }
    }

    private static void ProjectAway(Span<double> projection, double[][] probes, int state)
    {
        int width = probes.Length;
        Span<double> rest = stackalloc double[width];
        double square = 0;
        for (int k = 0; k < width; k++)
        {
            for (int j = 0; j < width; j++)
                rest[k] += projection[k * width + j] * probes[j][state];
            square += rest[k] * rest[k];
        }

        for (int k = 0; k < width; k++)
        {
            for (int j = 0; j < width; j++)
                projection[k * width + j] -= rest[k] * rest[j] / square;
        }
    }

    private void SolveUpper(Span<double> vector, int last)
    {
        for (int i = last; i > 0; i--)
        {
            for (int d = Math.Min(i, bandwidth); d > 0; d--)
                vector[i - d] -= factors[i * (bandwidth + 1) + d] * vector[i];
        }
    }
}
