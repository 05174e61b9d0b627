namespace Mse.Inference;

/// <summary>A Hessian, with the least ridge that makes it positive definite.</summary>
internal sealed class Curvature
{
    private readonly double[][] hessian;
    private readonly double[][] factor;
    private readonly double ridge = 1e-4;
    private double[][]? spare;

    /// <param name="hessian">It is kept.</param>
    /// <param name="spare">A matrix of its size that has no further use. Fresh memory costs as much as a factoring does.</param>
    public Curvature(double[][] hessian, double[][]? spare = null)
    {
        this.hessian = hessian;
        this.spare = spare;
        for (; ; ridge *= 10)
        {
            factor = Dense.Triangle(Size);
            if (ridge < 1e30)
                Dense.CopyLower(hessian, factor);
            for (int i = 0; i < factor.Length; i++)
                factor[i][i] += ridge * (1 + 1e-5 * Math.Abs(factor[i][i]));
            if (Dense.Cholesky(factor) < 0)
                return;
        }
    }

    public int Size => hessian.Length;

    /// <summary>Whether the surface curves down in some direction by more than rounding or a flat valley explains.</summary>
    public bool IsSaddle => ridge > 0.5;

    public bool IsFlat(int coordinate) => hessian[coordinate][coordinate] < 0.04;

    public double[][] Inverse() => Dense.InvertFromFactor(Dense.CopyLower(factor, Dense.Square(Size)));

    /// <summary>
    /// A guess at the inverse for a like model, given the place here of each of its coordinates, or -1.
    /// A new coordinate has a variance of 1, and bears on no other.
    /// </summary>
    public double[][] InverseFor(int[] places)
    {
        double[][] lower = Dense.Square(places.Length, 1);
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] < 0)
                continue;
            double[] from = factor[places[i]];
            double[] to = lower[i];
            for (int j = 0; j <= i; j++)
                to[j] = places[j] >= 0 && places[j] <= places[i] ? from[places[j]] : 0;
        }

        return Dense.InvertFromFactor(lower);
    }

    /// <summary>With a quarter added to the diagonal, so that a flat direction counts as an sd of 2 and not as endless.</summary>
    public double LogDeterminant()
    {
        double[][] lower = Dense.CopyLower(hessian, Dense.Triangle(Size));
        for (int i = 0; i < Size; i++)
            lower[i][i] += Math.Max(0.25, ridge);
        return Dense.Cholesky(lower) < 0 ? 2 * lower.Select((row, i) => Math.Log(row[i])).Sum() : double.NaN;
    }

    /// <summary>g' H^-1 g: the squared distance to the optimum, in standard errors.</summary>
    public double Decrement(double[] gradient)
    {
        double[] solved = new double[gradient.Length];
        for (int i = 0; i < solved.Length; i++)
            solved[i] = (gradient[i] - Dense.Dot(solved.AsSpan(0, i), factor[i])) / factor[i][i];
        return Dense.Dot(solved, solved);
    }

    /// <summary>
    /// Directions whose outer products sum to the covariance. They leave out the <paramref name="held"/> coordinates,
    /// to which this adds, worst first, each whose variance would pass its limit.
    /// </summary>
    public double[][] Directions(bool[] held, double[] varianceLimits)
    {
        double[][] lower = Interlocked.Exchange(ref spare, null) ?? Dense.Square(Size);
        while (true)
        {
            Dense.CopyLower(hessian, lower);
            for (int i = 0; i < Size; i++)
            {
                if (!held[i])
                    continue;
                for (int j = 0; j < Size; j++)
                    lower[i][j] = lower[j][i] = i == j ? 1 : 0;
            }

            int worst = Dense.Cholesky(lower);
            if (worst < 0)
            {
                Dense.InvertLowerInPlace(lower);
                double[][] directions = [.. lower.Where((_, i) => !held[i])];
                worst = Loosest(directions, varianceLimits);
                if (worst < 0)
                    return directions;
            }

            held[worst] = true;
        }
    }

    /// <summary>
    /// A unit step in a held coordinate, with the free ones, whose <paramref name="directions"/> these are, following so as to
    /// keep the fit.
    /// </summary>
    public double[] Ridge(int coordinate, double[][] directions)
    {
        double[] along = new double[Size];
        along[coordinate] = 1;
        foreach (double[] direction in directions)
            Dense.AddScaled(along, -Dense.Dot(hessian[coordinate], direction.AsSpan(0, Size)), direction.AsSpan(0, Size));
        return along;
    }

    private int Loosest(double[][] directions, double[] varianceLimits)
    {
        double[] variances = new double[hessian.Length];
        foreach (double[] direction in directions)
        {
            for (int i = 0; i < variances.Length; i++)
                variances[i] += direction[i] * direction[i];
        }

        int worst = -1;
        double most = 1;
        for (int i = 0; i < variances.Length; i++)
        {
            // The second term is the variance inflation at which differences can no longer tell a valley from a flat.
            double excess = Math.Max(variances[i] / varianceLimits[i], variances[i] * hessian[i][i] / 1e9);
            if (excess > most)
            {
                worst = i;
                most = excess;
            }
        }

        return worst;
    }
}
