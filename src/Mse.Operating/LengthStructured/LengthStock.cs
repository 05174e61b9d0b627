namespace Mse.Operating;

/// <summary>
/// Animals die month by month. They grow at the end of each season, and the next season's recruits then join.
/// SSB is that of the last spawning, as in the assessment: between steps of growth the spawners only dwindle, which says nothing
/// of status.
/// </summary>
internal sealed class LengthStock : IStock
{
    private readonly LengthDraw draw;
    private readonly LengthBiology biology;
    private readonly Timeline timeline;
    private readonly double[] numbers;
    private readonly double[] caught;

    // The SSB at spawning of the years whose young have yet to join, oldest first.
    private readonly Queue<double> parents;
    private double yearRecruits;
    private double growthPressure;
    private int season;
    private int monthsIntoSeason;
    private int monthsPassed;

    public LengthStock(LengthDraw draw, Timeline timeline, int recruitAge)
    {
        this.draw = draw;
        this.timeline = timeline;
        biology = draw.Biology;
        numbers = [.. draw.StartNumbers];
        caught = new double[biology.Grid.Bins];
        parents = new Queue<double>(
            draw.Recruitment.EarlierSsb.Length > 0 ? draw.Recruitment.EarlierSsb : new double[recruitAge]
        );
        Recruit(0);
        State = Weigh(draw.LastSsb);
    }

    public StockState State { get; private set; }

    private LengthSeason Season => biology.Seasons[season];

    private int SeasonMonths => biology.Grid.SeasonMonths[season];

    public double CatchAt(int month, double f) => Season.Catch(numbers, biology.Weight, f, MScale(month));

    public StockFlow Step(int month, double f)
    {
        if (month % 12 + 1 == biology.SpawningMonth)
            parents.Enqueue(State.Ssb);
        LengthSeason now = Season;
        double recruits = 0;
        double naturalMortality = draw.NaturalMortalityUnder(timeline[month]) * draw.Predation[month / 12];
        now.Fish(numbers, caught, f, MScale(month));
        growthPressure = growthPressure + timeline[month].Growth;
        monthsPassed = (month + 1) % 12;
        if (++monthsIntoSeason == SeasonMonths)
        {
            double pace = growthPressure / SeasonMonths;
            (pace == 1 ? now : now with { Growth = draw.GrowthAt(season, pace) }).Grow(numbers);
            season = (season + 1) % biology.Seasons.Length;
            monthsIntoSeason = 0;
            growthPressure = 0;
            recruits = Recruit(month + 1);
        }

        State = Weigh(State.Ssb);
        return new StockFlow(biology.Weigh(caught), recruits, naturalMortality);
    }

    public double Measure(Measure measure, Span<double> sizes)
    {
        var length = (LengthMeasure)measure;
        (int first, int count) = length.Counted.GetOffsetAndLength(numbers.Length);
        double total = 0;
        sizes.Clear();
        for (int bin = first; bin < first + count; bin++)
        {
            double seen =
                (length.IsFlow ? caught : numbers)[bin] * (length.Selectivity is null ? 1 : draw.Source[length.Selectivity[bin]]);
            if (!sizes.IsEmpty)
                sizes[bin] = seen;
            total += length.Name == "weight" ? seen * biology.Weight[bin] : seen;
        }

        return total;
    }

    public IExpectedStock Expect(int month)
    {
        Pressures pressures = timeline.Before(month);
        double Expected(double parentSsb) => draw.Recruitment.Expected(parentSsb) * pressures.Recruitment;
        return new ExpectedLengthStock(draw.BiologyUnder(pressures), Expected, [.. parents], draw.ExpectedPredation)
        {
            Month = timeline.Start + month,
            Numbers = [.. numbers],
            Ssb = State.Ssb,
            YearRecruits = yearRecruits * pressures.Recruitment,
            MScale = monthsPassed == 0 ? draw.ExpectedPredation : draw.Predation[month / 12],
        };
    }

    private double MScale(int month) =>
        draw.Predation[month / 12] * timeline[month].Predators * timeline[month].NaturalMortality / SeasonMonths;

    // An event acts on the recruits of the season whose first month it covers.
    private double Recruit(int month)
    {
        if (season == 0)
            yearRecruits = draw.Recruitment.Expected(parents.Dequeue()) * draw.Recruitment.Multipliers[month / 12];
        double recruits = yearRecruits * Season.RecruitShare * timeline[month].Recruitment;
        biology.AddRecruits(numbers, recruits);
        return recruits;
    }

    private StockState Weigh(double lastSsb)
    {
        double ssb = 0;
        double biomass = 0;
        double exploitable = 0;
        double[] selectivity = Season.Selectivity;
        for (int bin = 0; bin < numbers.Length; bin++)
        {
            double weight = numbers[bin] * biology.Weight[bin];
            ssb = ssb + weight * biology.Spawners[bin];
            biomass = biomass + weight;
            exploitable = exploitable + weight * selectivity[bin];
        }

        return new StockState(
            monthsPassed + 1 == biology.SpawningMonth || double.IsNaN(lastSsb) ? ssb : lastSsb,
            biomass,
            exploitable
        );
    }
}
