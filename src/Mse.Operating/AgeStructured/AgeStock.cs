using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>The true stock: the expected one, with each month's events and each year's luck.</summary>
internal sealed class AgeStock : IStock
{
    private readonly AgeDraw draw;
    private readonly Timeline timeline;
    private readonly AgeLayout layout;
    private readonly ExpectedAgeStock stock;
    private readonly AgePopulation population;
    private readonly AgeFleets fleets;
    private readonly Dictionary<AgeMeasure, AgeSurvey> surveys = new(ReferenceEqualityComparer.Instance);

    // [fleet][age], of the month just stepped. Empty unless a series needs it.
    private readonly double[][] caughtAtAge = [];

    private SeasonWeights? weights;

    public AgeStock(AgeDraw draw, Timeline timeline, bool keepsCatchAtAge)
    {
        this.draw = draw;
        this.timeline = timeline;
        layout = draw.Cycles.Usual.Layout;
        population = new AgePopulation(draw.Biology[0], draw.Start, draw.Recruitment.Expected);
        stock = new ExpectedAgeStock(population, draw.Cycles.Usual, new Regulation(draw.Cycles.Mix)) { Month = timeline.Start };
        fleets = new AgeFleets(draw, timeline, stock);
        if (keepsCatchAtAge)
            caughtAtAge = [.. layout.FleetAreas.Select(_ => new double[layout.Ages])];
        Open(0);
    }

    public StockState State { get; private set; }

    public IFleets Fleets => fleets;

    public double CatchAt(int month, double f) => stock.CatchAt(f);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StockFlow Step(int month, double f)
    {
        double caught = fleets.Fish(month, f);
        if (caughtAtAge.Length > 0)
            CountAtAge();
        population.Die();
        population.Close();
        stock.Month += 1;
        return new StockFlow(caught, Open(month + 1));
    }

    public double Measure(Measure measure, Span<double> sizes)
    {
        if (measure is not AgeMeasure byAge)
            return measure.Name switch
            {
                "ssb" => State.Ssb,
                "biomass" => State.Biomass,
                _ => State.ExploitableBiomass,
            };
        if (byAge.IsFlow)
            return Removed(byAge, sizes);
        if (!surveys.TryGetValue(byAge, out AgeSurvey? survey))
            surveys[byAge] = survey = byAge.Survey(draw);
        stock.Fish(fleets.F);
        return survey.See(population, weighs: byAge.Name == "weight", byAge.Ages, sizes);
    }

    public IExpectedStock Expect(int month)
    {
        ExpectedAgeStock copy = stock.Copy();
        copy.Population.Expect(timeline, month);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Open(int month)
    {
        population.Feel(timeline[month]);
        if (population.Month == 0)
            BeginYear(month / 12);
        double recruits = population.Open(withRecruits: month > 0 || !draw.Start.HasRecruits);
        if (!ReferenceEquals(weights?.Season, population.Season))
            weights = draw.Cycles.WeightsIn(population.Season);
        State = new StockState(
            population.Ssb,
            population.WeightScale * AgeKernel.Dot(population.Numbers, weights!.Biomass),
            population.WeightScale * AgeKernel.Dot(population.Numbers, weights.Exploitable)
        );
        return recruits;
    }

    private void BeginYear(int year)
    {
        population.Biology = draw.Biology[year];
        population.Luck = draw.Recruitment.Multipliers[year];
        if (year == 0 || draw.SurvivalLuck is not { } luck)
            return;
        for (int place = 0; place < population.Numbers.Length; place++)
            population.Numbers[place] *= luck[year][place % layout.Width % layout.Ages];
    }

    private void CountAtAge()
    {
        Gear[] gears = stock.Season.Gears;
        for (int fleet = 0; fleet < gears.Length; fleet++)
        {
            Array.Clear(caughtAtAge[fleet]);
            int first = layout.FleetAreas[fleet] * layout.Width;
            for (int cell = 0; cell < layout.Morphs * layout.Ages; cell++)
            {
                double exposed = population.Numbers[first + cell] * population.Kernel.MeanAlive[first + cell];
                caughtAtAge[fleet][cell % layout.Ages] += fleets.F[fleet] * gears[fleet].Killed[cell] * exposed;
            }
        }
    }

    private double Removed(AgeMeasure measure, Span<double> atAge)
    {
        double total = 0;
        atAge.Clear();
        for (int fleet = measure.Fleet ?? 0; fleet <= (measure.Fleet ?? layout.Fleets - 1); fleet++)
        {
            FleetMonth month = fleets.Months[fleet];
            total += measure.Name switch
            {
                "landings" => month.Landings,
                "discards" => month.Catch - month.Landings,
                _ => caughtAtAge[fleet].Sum(),
            };
            for (int age = 0; age < atAge.Length; age++)
                atAge[age] += caughtAtAge[fleet][age];
        }

        return total;
    }
}
