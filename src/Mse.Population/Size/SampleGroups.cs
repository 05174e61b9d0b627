namespace Mse.Population;

/// <summary>
/// How samplers sort a catch into mature females, identified males and immatures (Medley 2019, equations 4 and 5).
/// Both sexes share one logistic in tail weight, and whatever is not recognised counts as immature.
/// </summary>
internal readonly record struct SampleGroups(
    double MaturityWeight,
    double MaturitySlope,
    double MatureFemaleShare,
    double MaleIdentification
)
{
    public const int Count = 3;

    public double Maturity(double grams) => Selectivity.Logistic(grams, MaturityWeight, MaturitySlope);

    /// <summary>The share of females that are recorded as mature.</summary>
    public double OfFemales(double maturity) => MatureFemaleShare * maturity;

    /// <summary>The share of males that are recorded as male.</summary>
    public double OfMales(double maturity) => MaleIdentification + (1 - MaleIdentification) * maturity;

    /// <summary>Fills <paramref name="groups"/> with the bins of mature females, then of males, then of immatures.</summary>
    public void Sort(double[] grams, ReadOnlySpan<double> females, ReadOnlySpan<double> males, Span<double> groups)
    {
        for (int bin = 0, bins = grams.Length; bin < bins; bin++)
        {
            double maturity = Maturity(grams[bin]);
            double ofFemales = OfFemales(maturity);
            double ofMales = OfMales(maturity);
            groups[bin] = females[bin] * ofFemales;
            groups[bins + bin] = males[bin] * ofMales;
            groups[2 * bins + bin] = females[bin] * (1 - ofFemales) + males[bin] * (1 - ofMales);
        }
    }
}
