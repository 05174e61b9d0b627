namespace Mse.Inference;

/// <summary>The covariance of a group of residuals: an sd for each row, by its place in the values, and a correlation.</summary>
internal sealed class Covariance(int[] sds, ICorrelation? correlation = null)
{
    public int Size => sds.Length;

    public double[][] At(ReadOnlySpan<double> values)
    {
        double[][] matrix = Dense.Square(Size, 1);
        correlation?.Fill(values, matrix);
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
                matrix[i][j] *= values[sds[i]] * values[sds[j]];
        }

        return matrix;
    }

    /// <summary>Passes a symmetric derivative by each element, which it overwrites, on to the values.</summary>
    public void AddGradient(ReadOnlySpan<double> values, double[][] matrix, double[][] byElement, Span<double> gradient)
    {
        for (int i = 0; i < Size; i++)
        {
            gradient[sds[i]] += 2 * Dense.Dot(byElement[i], matrix[i]) / values[sds[i]];
            for (int j = 0; j < Size; j++)
                byElement[i][j] *= values[sds[i]] * values[sds[j]];
        }

        correlation?.AddGradient(values, byElement, gradient);
    }
}

internal interface ICorrelation
{
    /// <summary>Writes the elements off the diagonal.</summary>
    void Fill(ReadOnlySpan<double> values, double[][] matrix);

    /// <summary>Passes a symmetric derivative by each element on to the values.</summary>
    void AddGradient(ReadOnlySpan<double> values, double[][] byElement, Span<double> gradient);
}

/// <summary>One correlation for every pair.</summary>
internal sealed class EqualCorrelation(int place) : ICorrelation
{
    public void Fill(ReadOnlySpan<double> values, double[][] matrix)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j < i; j++)
                matrix[i][j] = matrix[j][i] = values[place];
        }
    }

    public void AddGradient(ReadOnlySpan<double> values, double[][] byElement, Span<double> gradient)
    {
        for (int i = 0; i < byElement.Length; i++)
        {
            for (int j = 0; j < i; j++)
                gradient[place] += 2 * byElement[i][j];
        }
    }
}

/// <summary>A correlation for each gap between neighbours. Any pair has the product of those between them.</summary>
internal sealed class NeighbourCorrelation(int[] gaps) : ICorrelation
{
    public void Fill(ReadOnlySpan<double> values, double[][] matrix)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j < i; j++)
                matrix[i][j] = matrix[j][i] = Product(values, j, i);
        }
    }

    public void AddGradient(ReadOnlySpan<double> values, double[][] byElement, Span<double> gradient)
    {
        for (int i = 0; i < byElement.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                for (int gap = j; gap < i; gap++)
                    gradient[gaps[gap]] += 2 * byElement[i][j] * Product(values, j, gap) * Product(values, gap + 1, i);
            }
        }
    }

    private double Product(ReadOnlySpan<double> values, int from, int to)
    {
        double product = 1;
        for (int gap = from; gap < to; gap++)
            product *= values[gaps[gap]];
        return product;
    }
}

/// <summary>
/// Any correlation matrix: the cosines between the rows of a unit lower triangle, whose free elements stand row by row from
/// <paramref name="firstPlace"/>.
/// </summary>
internal sealed class FreeCorrelation(int firstPlace) : ICorrelation
{
    public void Fill(ReadOnlySpan<double> values, double[][] matrix)
    {
        double[][] rows = UnitRows(values, matrix.Length);
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j < i; j++)
                matrix[i][j] = matrix[j][i] = Dense.Dot(rows[i], rows[j]);
        }
    }

    public void AddGradient(ReadOnlySpan<double> values, double[][] byElement, Span<double> gradient)
    {
        double[][] rows = UnitRows(values, byElement.Length);
        for (int i = 0, place = firstPlace; i < rows.Length; i++)
        {
            double[] byRow = new double[rows.Length];
            for (int j = 0; j < rows.Length; j++)
                Dense.AddScaled(byRow, 2 * byElement[i][j], rows[j]);
            Dense.AddScaled(byRow, -Dense.Dot(byRow, rows[i]), rows[i]);

            // The diagonal is 1 over the row's length before scaling.
            for (int j = 0; j < i; j++)
                gradient[place++] += byRow[j] * rows[i][i];
        }
    }

    private double[][] UnitRows(ReadOnlySpan<double> values, int size)
    {
        double[][] rows = Dense.Square(size, 1);
        for (int i = 0, place = firstPlace; i < size; place += i, i++)
        {
            values.Slice(place, i).CopyTo(rows[i]);
            double length = Math.Sqrt(Dense.Dot(rows[i], rows[i]));
            for (int j = 0; j <= i; j++)
                rows[i][j] /= length;
        }

        return rows;
    }
}
