namespace Mse.Population;

/// <summary>A length-structured stock whose coming years bring their expected recruits.</summary>
/// <param name="biology">The year that repeats.</param>
/// <param name="recruits">A year's, expected from a spawning stock.</param>
/// <param name="parents">The SSB at spawning of the years whose young have yet to join, oldest first.</param>
/// <param name="laterMScale">Multiplies M from next January on.</param>
internal sealed class ExpectedLengthStock(
    LengthBiology biology,
    Func<double, double> recruits,
    double[] parents,
    double laterMScale = 1
) : IExpectedStock
{
    public required Month Month { get; set; }

    public required double[] Numbers { get; set; }

    /// <summary>At the last spawning.</summary>
    public required double Ssb { get; set; }

    public int MonthsToSpawning => Month.MonthsUntil(biology.SpawningMonth);

    /// <summary>This calendar year's, of which its later seasons bring their share.</summary>
    public double YearRecruits { get; set; }

    /// <summary>Multiplies M until next January.</summary>
    public double MScale { get; set; } = 1;

    /// <summary>The mean over the exploitable biomass.</summary>
    public double? MPerYear
    {
        get
        {
            double[] selectivity = biology.Seasons[Season].Selectivity;
            double[] deaths = [.. selectivity.Select((selected, bin) => selected * biology.Seasons.Sum(season => season.M[bin]))];
            double exploitable = biology.Weigh(Numbers, selectivity);
            return exploitable > 0 ? MScale * biology.Weigh(Numbers, deaths) / exploitable : 0;
        }
    }

    private int Season => biology.Grid.Locate(Month.Number - 1).Season;

    private double MonthMScale => MScale / biology.Grid.SeasonMonths[Season];

    public double CatchAt(double f) => biology.Seasons[Season].Catch(Numbers, biology.Weight, f, MonthMScale);

    public double Step(double f)
    {
        if (Month.Number == biology.SpawningMonth)
            parents = [.. parents, Ssb];
        int season = Season;
        Span<double> caught = stackalloc double[Numbers.Length];
        biology.Seasons[season].Fish(Numbers, caught, f, MonthMScale);
        Month += 1;
        bool seasonEnded = Month.Number == 1 || Season != season;
        if (seasonEnded)
            biology.Seasons[season].Grow(Numbers);
        OpenMonth(seasonEnded);
        return biology.Weigh(caught);
    }

    /// <summary>A new season's recruits join, and in the spawning month the stock is weighed.</summary>
    public void OpenMonth(bool newSeason)
    {
        if (Month.Number == 1)
        {
            YearRecruits = recruits(parents[0]);
            parents = parents[1..];
            MScale = laterMScale;
        }

        if (newSeason)
            biology.AddRecruits(Numbers, YearRecruits * biology.Seasons[Season].RecruitShare);
        if (Month.Number == biology.SpawningMonth)
            Ssb = biology.Weigh(Numbers, biology.Spawners);
    }

    public IExpectedStock Copy()
    {
        var copy = (ExpectedLengthStock)MemberwiseClone();
        copy.Numbers = [.. Numbers];
        return copy;
    }
}
