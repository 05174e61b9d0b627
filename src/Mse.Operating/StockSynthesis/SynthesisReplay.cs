namespace Mse.Operating;

/// <summary>How far Mse's dynamics are from a report: the largest relative difference in each quantity, and its place.</summary>
internal sealed record Agreement(int Year, Gap Ssb, Gap Catch, Gap Landings, Gap Numbers, Gap Biomass);

/// <summary>A relative difference, with both values and the report's line.</summary>
internal readonly record struct Gap(double Size, double Ours, double Printed, Location Location, string What)
{
    /// <summary>A value under <paramref name="least"/> is judged against that.</summary>
    public static Gap Of(double ours, double printed, ReportRow row, string what, double least = 0)
    {
        double size = ours == printed ? 0 : Math.Abs(ours - printed) / Math.Max(printed, least);
        return new Gap(double.IsNaN(size) ? double.PositiveInfinity : size, ours, printed, row.Location, what);
    }

    public Gap Or(Gap other) => other.Size > Size ? other : this;
}

/// <summary>Steps one of a report's years month by month, from its own numbers, F and recruits.</summary>
internal sealed class SynthesisReplay
{
    private readonly SynthesisRun run;
    private readonly int year;

    public SynthesisReplay(SynthesisRun run, int year, AgeStart? start = null)
    {
        this.run = run;
        this.year = year;
        double recruits = run.Recruits.Recruits(year);
        Stock = new AgePopulation(run.Biology(year), start ?? run.Start(year), _ => recruits);
    }

    public AgePopulation Stock { get; }

    /// <summary>Opens the next month and sets its mortality.</summary>
    public double[] Open()
    {
        Stock.Open();
        double[] f = run.F(year, run.Layout.SeasonOf(Stock.Month));
        Stock.Fish(Stock.Season, f);
        return f;
    }

    public void Close()
    {
        Stock.Die();
        Stock.Close();
    }

    /// <summary>Steps through the whole year. Numbers are compared at the start of each season, and of the next year.</summary>
    public Agreement Compare()
    {
        AgeLayout layout = run.Layout;
        SynthesisSeries series = run.Series;
        Gap numbers = default;
        Gap dead = default;
        Gap landed = default;
        Gap biomass = default;
        for (int season = 0; season < layout.Seasons; season++)
        {
            double[] caught = new double[layout.Fleets];
            double[] kept = new double[layout.Fleets];
            for (int month = 0; month < layout.SeasonMonths[season]; month++)
            {
                double[] f = Open();
                if (Stock.Month == 0)
                    biomass = Gap.Of(
                        Stock.Weigh(Stock.Season.Weight),
                        series.Biomass(year),
                        series.Row(0, year, 0),
                        "the biomass"
                    );
                if (month == 0)
                    numbers = numbers.Or(CompareNumbers(year, season, []));
                for (int fleet = 0; fleet < f.Length; fleet++)
                {
                    caught[fleet] += f[fleet] * Stock.PerF(fleet, Stock.Season.Gears[fleet].KilledWeight);
                    kept[fleet] += f[fleet] * Stock.PerF(fleet, Stock.Season.Gears[fleet].LandedWeight);
                }

                Close();
            }

            for (int fleet = 0; fleet < caught.Length; fleet++)
            {
                ReportRow row = series.Row(layout.FleetAreas[fleet], year, season);
                double least = 1e-6 * caught.Sum() + 1e-9;
                dead = dead.Or(
                    Gap.Of(
                        caught[fleet],
                        series.Dead(fleet, year, season),
                        row,
                        $"the dead catch of {series.Fleets[fleet].Name}",
                        least
                    )
                );
                landed = landed.Or(
                    Gap.Of(
                        kept[fleet],
                        series.Landed(fleet, year, season),
                        row,
                        $"the landings of {series.Fleets[fleet].Name}",
                        least
                    )
                );
            }
        }

        if (run.Numbers.Has(year + 1) && (year > series.LastYear || run.HasForecast))
            numbers = numbers.Or(CompareNumbers(year + 1, 0, Stock.Biology.Arrivals));
        double ssb = Stock.Ssb - run.SsbOfNewRecruits(year, Stock.Biology.Fecundity);
        return new Agreement(
            year,
            Gap.Of(ssb, series.Ssb(year), series.Row(0, year, series.SpawningSeason), "the SSB"),
            dead,
            landed,
            numbers,
            biomass
        );
    }

    private Gap CompareNumbers(int printedYear, int season, Arrival[] toCome)
    {
        AgeLayout layout = run.Layout;
        double[] printed = run.Numbers.In(printedYear, season);
        double least = 1e-12 * printed.Sum();
        Gap largest = default;
        for (int place = 0; place < printed.Length; place++)
        {
            int area = place / layout.Width;
            int cell = place % layout.Width;
            bool isNew =
                toCome.Length > 0
                && (cell % layout.Ages == 0 || toCome.Any(arrival => arrival.Month == 0 && arrival.Cell == cell));
            if (cell >= layout.Morphs * layout.Ages || isNew)
                continue;
            ReportRow row = run.Numbers.Row(area, cell / layout.Ages, printedYear, season);
            largest = largest.Or(
                Gap.Of(Stock.Numbers[place], printed[place], row, Invariant($"the number at age {cell % layout.Ages}"), least)
            );
        }

        return largest;
    }
}
