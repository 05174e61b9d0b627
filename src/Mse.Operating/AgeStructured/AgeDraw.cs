namespace Mse.Operating;

/// <summary>One replicate of an age-structured stock. Lists by year start with the timeline's first.</summary>
internal sealed record AgeDraw(Draw Draw, IAgeSource Source, AgeCycles Cycles, RecruitmentDraw Recruitment, FleetSetDraw Fleets)
    : IStockDraw
{
    public required AgeStart Start { get; init; }

    public required double StartF { get; init; }

    /// <summary>By year.</summary>
    public required AgeBiology[] Biology { get; init; }

    /// <summary>[year][age]: multiplies the survivors that reach an age on its first of January. Null without noise.</summary>
    public required double[][]? SurvivalLuck { get; init; }

    public double Catchability => Fleets.Catchability;

    public Func<double, Equilibrium> EquilibriumUnder(Pressures pressures) =>
        f =>
        {
            Equilibrium perRecruit = Cycles.PerRecruit(f, pressures.NaturalMortality);
            double ssb = perRecruit.Ssb * pressures.Weight;
            double recruits = pressures.Recruitment * Recruitment.AtEquilibrium(ssb * pressures.Recruitment);
            return perRecruit.Times(recruits * pressures.Weight) with { SsbPerRecruit = ssb };
        };

    public double PastMeasure(Measure measure, int yearsBack, int month, Span<double> sizes) =>
        AgePast.See(this, (AgeMeasure)measure, yearsBack, month, sizes);

    public AgeSummary ByAge() => AgeSummary.Of(Cycles.Usual, Cycles.Mix, Start.Numbers);

    public double SettledMeasure(Series series, double f)
    {
        AgeDraw settled = this with
        {
            Start = Cycles.Settled(f, Recruitment.AtEquilibrium(Cycles.PerRecruit(f).Ssb)),
            Biology = [Cycles.Usual, Cycles.Usual],
            SurvivalLuck = null,
            Recruitment = Recruitment with { Multipliers = [1, 1] },
            Fleets = Fleets with { Creep = null, Overrun = null },
        };
        var january = new Month(1, 1);
        var stock = new AgeStock(settled, new Timeline(january, 12), keepsCatchAtAge: false);
        List<double> values = [];
        double landings = 0;
        double effort = 0;
        for (int month = 0; month < 12; month++)
        {
            double monthF = f * Cycles.Pattern[month];
            stock.Fleets.Share(month, default(Fishing) with { F = monthF }, new FleetAim(1, double.PositiveInfinity));
            if (!series.Measure.IsFlow && series.IsTakenIn(january + month))
                values.Add(stock.Measure(series.Measure, []));
            stock.Step(month, monthF);
            foreach (FleetMonth fleet in series.Measure.Fleet is { } only ? stock.Fleets.Months.Slice(only, 1) : [])
            {
                landings += fleet.Landings;
                effort += fleet.Effort;
            }
        }

        return series.Measure.Name == "catch_rate" ? landings / effort : values.DefaultIfEmpty(double.NaN).Average();
    }
}
