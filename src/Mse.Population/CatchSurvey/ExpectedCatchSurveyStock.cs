namespace Mse.Population;

/// <summary>A catch-survey stock whose coming years bring their expected recruits.</summary>
/// <param name="later">The biology from next January on.</param>
/// <param name="recruits">Expected from a spawning stock.</param>
/// <param name="parents">The SSB of the years whose young have yet to join, oldest first.</param>
internal sealed class ExpectedCatchSurveyStock(CatchSurveyBiology later, Func<double, double> recruits, double[] parents)
    : IExpectedStock
{
    public required Month Month { get; set; }

    public required double Numbers { get; set; }

    /// <summary>The biomass that the year began with.</summary>
    public required double Ssb { get; set; }

    /// <summary>M a year, until next January.</summary>
    public required double CurrentM { get; set; }

    public double? MPerYear => CurrentM;

    public double CatchAt(double f) => Numbers * Baranov.CaughtShare(f, CurrentM / 12) * later.CatchWeight;

    public double Step(double f)
    {
        double landed = CatchAt(f);
        Numbers *= Math.Exp(-f - CurrentM / 12);
        Month += 1;
        if (Month.Number == 1)
            StartYear();
        return landed;
    }

    /// <summary>January's recruits join.</summary>
    public void StartYear()
    {
        Numbers += recruits(parents[0]);
        Ssb = Numbers * later.Weight;
        CurrentM = later.MPerYear;
        parents = [.. parents.AsSpan(1), Ssb];
    }

    public IExpectedStock Copy() => (IExpectedStock)MemberwiseClone();
}
