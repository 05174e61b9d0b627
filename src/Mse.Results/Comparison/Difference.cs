using MathNet.Numerics.Statistics;

namespace Mse.Results;

/// <summary>
/// One figure less another, with the Monte Carlo error of that difference and the harmonic mean of their replicates.
/// </summary>
internal sealed record Difference(double Value, double McSe, double Replicates)
{
    /// <summary>More than two standard errors from zero.</summary>
    public bool Clear => Math.Abs(Value) > 2 * McSe;

    /// <summary>The same in every future.</summary>
    public bool None => Value == 0 && McSe == 0;

    /// <summary>
    /// The replicates at which a difference of this size would be found clear four times in five: 2.84 standard errors.
    /// </summary>
    public double ReplicatesToSettle => Math.Ceiling(Replicates * Math.Pow(2.84 * McSe / Value, 2));

    /// <summary>Where the two share random numbers, replicate by replicate, what they have in common cancels.</summary>
    public static Difference Between(Estimand figure, Estimand baseline, bool paired)
    {
        int n = figure.Replicates;
        int m = baseline.Replicates;
        int common = Math.Min(figure.Shares.Length, baseline.Shares.Length);
        int fewer = Math.Min(n, m);
        double own = figure.Shares.Variance();
        double other = baseline.Shares.Variance();

        // With c paired replicates, var = own / n + other / m - 2 c cov / (n m), and 2 cov = own + other - var(differences).
        double variance = paired
            ? (
                (m - fewer) * own
                + (n - fewer) * other
                + fewer * figure.Shares.Take(common).Zip(baseline.Shares, (a, b) => a - b).Variance()
            )
                / n
                / m
            : own / n + other / m;
        return new Difference(figure.Value - baseline.Value, Math.Sqrt(variance), 2.0 * n * m / (n + m));
    }
}
