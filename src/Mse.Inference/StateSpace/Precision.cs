using MathNet.Numerics;

namespace Mse.Inference;

/// <summary>The inverse covariance of the rows that some groups of residuals have. The others are missing.</summary>
internal sealed class Precision(Covariance covariance, int[] rows)
{
    private double[][] whole = [];

    public int Size { get; } = rows.Length;

    /// <summary>How many groups have it.</summary>
    public int Uses { get; set; }

    /// <summary>Row by row.</summary>
    public double[] Elements { get; } = new double[rows.Length * rows.Length];

    /// <summary>The sum of the derivatives by each element. It need not be symmetric.</summary>
    public double[] ByElement { get; } = new double[rows.Length * rows.Length];

    /// <summary>½ ln det(2πΣ), or NaN if Σ is not positive definite.</summary>
    public double Constant { get; private set; }

    public double CovarianceOf(int one, int other) => whole[rows[one]][rows[other]];

    /// <summary>The covariance's Cholesky factor. Its first element is NaN if there is none.</summary>
    public double[][] Lower()
    {
        double[][] lower = Dense.Square(Size);
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
                lower[i][j] = CovarianceOf(i, j);
        }

        if (Dense.Cholesky(lower) >= 0)
            lower[0][0] = double.NaN;
        return lower;
    }

    public void Refresh(ReadOnlySpan<double> values)
    {
        whole = covariance.At(values);
        double[][] lower = Lower();
        Constant = Size * Constants.LogSqrt2Pi;
        for (int i = 0; i < Size; i++)
            Constant += Math.Log(lower[i][i]);
        double[][] inverse = Dense.InvertFromFactor(lower);
        for (int i = 0; i < Size; i++)
            inverse[i].CopyTo(Elements, i * Size);
    }

    /// <summary>By Σ the derivative is ½ uses × P − P B P, where B is <see cref="ByElement"/>, which this clears.</summary>
    public void AddGradient(ReadOnlySpan<double> values, Span<double> gradient)
    {
        double[][] byCovariance = Dense.Square(covariance.Size);
        Span<double> row = stackalloc double[Size];
        for (int i = 0; i < Size; i++)
        {
            row.Clear();
            for (int k = 0; k < Size; k++)
                Dense.AddScaled(row, Elements[i * Size + k], ByElement.AsSpan(k * Size));
            for (int j = 0; j < Size; j++)
            {
                double half = (Uses * Elements[i * Size + j] / 2 - Dense.Dot(row, Elements.AsSpan(j * Size))) / 2;
                byCovariance[rows[i]][rows[j]] += half;
                byCovariance[rows[j]][rows[i]] += half;
            }
        }

        covariance.AddGradient(values, whole, byCovariance, gradient);
        Array.Clear(ByElement);
    }
}
