using System.Collections.Concurrent;

namespace Mse.Operating;

/// <summary>A stock by age, sex, morph and area, with fleets of its own.</summary>
internal sealed class AgeModel : IStockModel
{
    private readonly StockContext context;
    private readonly IAgeSource source;
    private readonly YearlyRecruitment recruitment;
    private readonly Parameter survivalSd;
    private readonly Parameter[]? survivalSds;
    private readonly ConcurrentDictionary<int, AgeCycles> shared = new();
    private bool keepsCatchAtAge;

    private AgeModel(Node block, StockContext context)
    {
        this.context = context;
        if (context.Timeline.Start.Number != 1)
            throw block.Error(
                $"an age-structured stock starts in January, not in {context.Timeline.Start}. Give it the 'start' of a January, "
                    + $"and an 'interim' from then on."
            );
        Node? resampled = block.Block("biology").Optional("resample_years");
        source = block.Optional("stock_synthesis") is { } folders
            ? new SynthesisSource(block, folders, resampled, context)
            : new StatedSource(block, resampled, context);
        Fleets = new FleetSet(block.Block("fleets"), source, context);
        recruitment = new YearlyRecruitment(
            block["recruitment"],
            context.Parameters,
            (source.RecruitLag, context.Timeline.Start.Year)
        );
        survivalSd = context.Parameters.Declare("survival_sd", new Interval(0, 2), 0);
        survivalSds = context.Parameters.DeclareVector(
            "survival_sd_at_age",
            Layout.Ages,
            new Interval(0, 5),
            first: Layout.FirstAge
        );
        if (survivalSds is not null)
            context.Parameters.Refuse("survival_sd", "the stock has 'survival_sd_at_age'. Give that as a list instead.");
    }

    public Units Units => source.Units;

    public FleetSet Fleets { get; }

    public AgeLayout Layout => source.Layout;

    public StockRecord? Record => source.Record;

    public IReadOnlyList<string> Pressures { get; } = ["recruitment", "natural_mortality", "weight"];

    // With recruitment that ignores the stock, yield has no sound maximum.
    public IReadOnlyList<Basis> Bases =>
        recruitment.HasCurve ? [Basis.Msy, Basis.Spr, Basis.Years, Basis.Stated] : [Basis.Spr, Basis.Years, Basis.Stated];

    public IReadOnlyList<string> Measures { get; } =
    ["numbers", "weight", "recruits", "post_recruits", "catch_numbers", "landings", "discards"];

    public IEnumerable<Assumption> Assumptions => [.. source.Assumptions, .. recruitment.Assumptions, .. Fleets.Assumptions];

    [Registered("age_structured")]
    public static IStockModel Read(Node block, StockContext context) => new AgeModel(block, context);

    public Measure ReadMeasure(string name, Node series)
    {
        keepsCatchAtAge |= name == "catch_numbers";
        return AgeMeasure.Read(name, series, source, context.Parameters);
    }

    public bool Feels(string pressure, int monthNumber)
    {
        if (pressure != "recruitment")
            return true;
        var any = new Draw(0, 0, context.Parameters.Rows > 0 ? 0 : -1);
        return CyclesOf(any).Usual.Arrivals.Any(arrival => arrival.Month == monthNumber - 1);
    }

    public IStockDraw Condition(Draw draw)
    {
        AgeCycles cycles = CyclesOf(draw);
        int firstYear = context.Timeline.Start.Year;
        int[] years = [.. Enumerable.Range(firstYear, context.Timeline.Months / 12 + 2)];
        RecruitmentDraw recruits = source.Recruitment(draw, cycles, perRecruit =>
            recruitment.Condition(draw, firstYear, years.Length, perRecruit)
        );
        (AgeStart start, double startF) = source.Start(draw, cycles, recruits);
        RandomStream biology = draw.Stream("biology");
        return new AgeDraw(draw, source, cycles, recruits, Fleets.Condition(draw, cycles.Mix))
        {
            Start = start,
            StartF = startF,
            Biology = Array.ConvertAll(years, year => cycles.Years[(int)(biology.Uniform(year) * cycles.Years.Length)]),
            SurvivalLuck =
                survivalSds is not null || draw[survivalSd] > 0
                    ? Array.ConvertAll(years, year => SurvivalLuck(draw, year))
                    : null,
        };
    }

    public IStocks Start(IReadOnlyList<IStockDraw> lanes) =>
        new ScalarStocks([.. lanes.Select(draw => new AgeStock((AgeDraw)draw, context.Timeline, keepsCatchAtAge))]);

    // Errors by age have a median of 1, as in the assessment that estimates them. The single sd's have a mean of 1.
    private double[] SurvivalLuck(Draw draw, int year)
    {
        RandomStream random = draw.Stream("survival");
        double Luck(int age, int place) =>
            survivalSds is null
                ? random.Multiplier(1000L * year + age, draw[survivalSd])
                : Math.Exp(draw[survivalSds[place]] * random.Normal(1000L * year + age));
        return [.. Enumerable.Range(Layout.FirstAge, Layout.Ages).Select(Luck)];
    }

    private AgeCycles CyclesOf(Draw draw)
    {
        int row = source.Uses.Count > 1 ? draw.Row : 0;
        AgeCycles Make(int use) => new(source.Years(draw), Fleets.Mix(use), Fleets.Pattern);
        return source.Varies ? Make(row) : shared.GetOrAdd(row, Make);
    }
}
