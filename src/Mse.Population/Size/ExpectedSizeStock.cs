namespace Mse.Population;

/// <summary>A size-structured stock whose recruits follow their curve and their season.</summary>
/// <param name="biology">Its rates.</param>
/// <param name="recruitment">Its curve, season and delay.</param>
/// <param name="month">The coming month.</param>
/// <param name="numbers">Females, then males.</param>
/// <param name="earlierSsb">The SSB of the months of the delay, oldest first.</param>
internal sealed class ExpectedSizeStock(
    SizeBiology biology,
    SizeRecruitment recruitment,
    Month month,
    double[] numbers,
    double[] earlierSsb
) : IExpectedStock
{
    private readonly int bins = biology.Bins.Count;

    public Month Month => month;

    public double Ssb
    {
        get
        {
            double grams = 0;
            for (int bin = 0; bin < bins; bin++)
                grams += numbers[bin] * biology.Bins.MidWeight[bin] * biology.Maturity[bin];
            return grams * SizeBiology.KilogramsPerGram;
        }
    }

    public double CatchAt(double f)
    {
        double grams = 0;
        for (int bin = 0; bin < bins; bin++)
            grams +=
                (numbers[bin] + numbers[bins + bin])
                * biology.Bins.MidWeight[bin]
                * Baranov.CaughtShare(f * biology.Selectivity[bin], biology.MPerMonth);
        return grams * SizeBiology.KilogramsPerGram;
    }

    // The arrays are replaced and never written to, so that a copy can share them.
    public double Step(double f)
    {
        double landed = CatchAt(f);
        double[] spawners = [.. earlierSsb, Ssb];
        double[] next = new double[2 * bins];
        next[0] = next[bins] = recruitment.Curve.Recruits(spawners[0]) * recruitment.Season[month.Number - 1] / 2;
        for (int from = 0; from < bins; from++)
        {
            double survival = Math.Exp(-biology.MPerMonth - f * biology.Selectivity[from]);
            SizeBiology.AddScaled(
                next.AsSpan(from, bins - from),
                survival * numbers[from],
                biology.FemaleGrowth.AsSpan(from * bins + from)
            );
            SizeBiology.AddScaled(
                next.AsSpan(bins + from),
                survival * numbers[bins + from],
                biology.MaleGrowth.AsSpan(from * bins + from)
            );
        }

        numbers = next;
        earlierSsb = spawners[1..];
        month += 1;
        return landed;
    }

    public IExpectedStock Copy() => (IExpectedStock)MemberwiseClone();
}

/// <summary>
/// A month's recruits are the curve's, from the SSB <paramref name="Delay"/> months before, times that calendar month's season.
/// </summary>
internal sealed record SizeRecruitment(BevertonHolt Curve, double[] Season, int Delay);
