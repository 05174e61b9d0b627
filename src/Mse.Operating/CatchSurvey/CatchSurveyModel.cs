namespace Mse.Operating;

/// <summary>Catch-survey analysis as an operating model.</summary>
internal sealed class CatchSurveyModel : IStockModel
{
    private readonly StockContext context;
    private readonly YearlyRecruitment recruitment;
    private readonly PredationFuture? predation;
    private readonly Parameter m;
    private readonly Parameter weight;
    private readonly Parameter catchWeight;
    private readonly Parameter q;
    private readonly Parameter startRecruits;
    private readonly Parameter startPostRecruits;

    private CatchSurveyModel(Node block, StockContext context)
    {
        this.context = context;
        ParameterTable table = context.Parameters;
        m = table.Declare("m_per_year", Interval.Positive);
        weight = table.Declare("weight", Interval.Positive, 1);
        catchWeight = table.Has("catch_weight") ? table.Declare("catch_weight", Interval.Positive) : weight;
        q = table.Declare("q", Interval.Positive, double.NaN);
        startPostRecruits = table.Declare("start_post_recruits", Interval.Positive);
        startRecruits = table.Declare("start_recruits", Interval.NonNegative, double.NaN);
        predation = block.Optional("predation") is { } pressure ? new PredationFuture(pressure) : null;
        recruitment = new YearlyRecruitment(block["recruitment"], table);
        if (recruitment.HasCurve && !table.Has("start_recruits") && !recruitment.KnowsEarlierSsb)
            throw table.Error(
                "a stock-recruit curve needs the first year's recruits or their parents. Give 'start_recruits' or 'earlier_ssb'."
            );
        string unit = table.Has("weight") ? "biomass units" : "numbers";
        Units = new Units(unit, table.Has("catch_weight") ? "biomass units" : unit, "effort units", "catch per effort");
    }

    public Units Units { get; }

    public IReadOnlyList<string> Pressures =>
        predation is null ? ["recruitment", "natural_mortality"] : ["recruitment", "natural_mortality", "predators"];

    // With recruitment that ignores the stock, yield rises with F for ever.
    public IReadOnlyList<Basis> Bases => recruitment.HasCurve ? [Basis.Msy, Basis.Spr, Basis.Years] : [Basis.Spr, Basis.Years];

    public IReadOnlyList<string> Measures =>
        [
            "numbers",
            "recruits",
            "post_recruits",
            "catch_numbers",
            "stock_weight",
            .. predation is null ? Array.Empty<string>() : ["predation"],
        ];

    public bool HasPredation => predation is not null;

    [Registered("catch_survey")]
    public static IStockModel Read(Node block, StockContext context) => new CatchSurveyModel(block, context);

    // `recruit_selectivity` is a number, or the name of a parameter such as a fit's column of draws.
    public Measure ReadMeasure(string name, Node series) =>
        name == "numbers" && series.Optional("recruit_selectivity") is { } stated
            ? new AggregateSurvey(
                stated.IsNumber
                    ? new Parameter("recruit_selectivity", stated.Number(Interval.NonNegative))
                    : context.Parameters.Declare(stated.Text(), Interval.NonNegative)
            )
            : new Measure(name, IsFlow: name == "catch_numbers");

    public bool Feels(string pressure, int monthNumber) => pressure != "recruitment" || monthNumber == 1;

    public IStockDraw Condition(Draw draw)
    {
        int firstYear = context.Timeline.Start.Year;
        int years = context.Timeline.Months / 12 + 2;
        var biology = new CatchSurveyBiology(draw[m], draw[weight], draw[catchWeight]);
        return new CatchSurveyDraw(draw, biology, recruitment.Condition(draw, firstYear, years, biology.SsbPerRecruit(0)))
        {
            Catchability = draw[q],
            FishingPattern = context.FishingPattern,
            ExpectedPredation = predation?.Mean ?? 1,
            StartRecruits = draw[startRecruits],
            StartPostRecruits = draw[startPostRecruits],
            Predation = predation?.Multipliers(draw, firstYear, years) ?? [.. Enumerable.Repeat(1.0, years)],
        };
    }

    public IStocks Start(IReadOnlyList<IStockDraw> lanes) =>
        new ScalarStocks([
            .. lanes.Select(draw => new CatchSurveyStock((CatchSurveyDraw)draw, context.Timeline, recruitment.Age)),
        ]);
}

/// <summary>Post-recruits plus a multiple of the recruits.</summary>
internal sealed record AggregateSurvey(Parameter RecruitSelectivity) : Measure("numbers");

internal sealed record CatchSurveyDraw(Draw Source, CatchSurveyBiology Biology, RecruitmentDraw Recruitment) : IStockDraw
{
    public required double Catchability { get; init; }

    /// <summary>NaN where the first year's recruits come like any other year's.</summary>
    public required double StartRecruits { get; init; }

    public required double StartPostRecruits { get; init; }

    /// <summary>M over the base M in each calendar year of the run, before events.</summary>
    public required double[] Predation { get; init; }

    public required double ExpectedPredation { get; init; }

    public required double[] FishingPattern { get; init; }

    public double NaturalMortalityUnder(Pressures pressures) =>
        Biology.MPerYear * pressures.NaturalMortality * pressures.Predators / 12;

    public Func<double, Equilibrium> EquilibriumUnder(Pressures pressures) =>
        f =>
        {
            Equilibrium perRecruit = (Biology with { MPerYear = 12 * NaturalMortalityUnder(pressures) }).PerRecruit(
                12 * f,
                FishingPattern
            );
            return perRecruit.Times(pressures.Recruitment * Recruitment.AtEquilibrium(perRecruit.Ssb * pressures.Recruitment));
        };
}
