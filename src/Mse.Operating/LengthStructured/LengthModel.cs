namespace Mse.Operating;

/// <summary>
/// The length-structured model as an operating model. Its fleets fish as one, with a selectivity for each season.
/// </summary>
internal sealed class LengthModel : IStockModel
{
    private static readonly Interval Correlations = new(-1, 1);

    private readonly StockContext context;
    private readonly LengthGrid grid;
    private readonly LengthConventions conventions;
    private readonly int spawningMonth;
    private readonly YearlyRecruitment recruitment;
    private readonly PredationFuture? predation;
    private readonly double[] fShares;
    private readonly double[][]? matrices;
    private readonly Parameter q;
    private readonly Parameter lastSsb;
    private readonly Parameter[] startNumbers;
    private readonly Parameter[] weight;
    private readonly Parameter[] spawners;
    private readonly Parameter[] recruitSizes;
    private readonly Parameter[] mMultipliers;
    private readonly Parameter[] m;
    private readonly Parameter[] mExponent;
    private readonly Parameter[] recruitShares;
    private readonly Parameter[][] selectivity;
    private readonly Parameter[][] growth = [];

    private LengthModel(Node block, StockContext context)
    {
        this.context = context;
        grid = LengthGrid.Read(block);
        if (context.Timeline.Start.Number != 1)
            throw block.Error(
                $"a length-structured stock starts in January, not in {context.Timeline.Start}. Change the scenario's 'start'."
            );
        conventions = block.Optional("conventions") is { } word
            ? Words.Read<LengthConventions>(word)
            : LengthConventions.Standard;
        spawningMonth = block.Optional("spawning_month")?.Integer(1, 12) ?? 1;
        int bins = grid.Bins;
        int seasons = grid.Seasons;

        double[] pattern = context.FishingPattern;
        fShares =
        [
            .. grid.SeasonMonths.Select((months, season) => pattern.Skip(grid.MonthsBefore(season)).Take(months).Sum() / 12),
        ];
        q = context.Parameters.Declare("q", Interval.Positive, double.NaN);
        lastSsb = context.Parameters.Declare("last_ssb", Interval.NonNegative, double.NaN);
        startNumbers = Vector("start_numbers", bins, Interval.NonNegative);
        weight = Vector("weight_at_length", bins, Interval.Positive);
        spawners = Vector("spawners_at_length", bins, Interval.Share);
        recruitSizes = Vector("recruits_at_length", bins, Interval.NonNegative);
        mMultipliers = Vector("m_weight_at_length", bins, Interval.Positive, 1);
        m = Vector("season_m", seasons, Interval.Positive);
        mExponent = Vector("season_m_exponent", seasons, Interval.Any, 0);
        recruitShares = Vector("season_recruit_share", seasons, Interval.NonNegative, seasons == 1 ? 1 : null);
        selectivity =
        [
            .. Enumerable
                .Range(1, seasons)
                .Select(season => Vector(Invariant($"season_{season}_selectivity"), bins, Interval.NonNegative)),
        ];
        matrices = block.Optional("growth_matrices") is { } given ? ReadMatrices(given) : null;
        if (matrices is null)
        {
            growth =
            [
                Vector("season_linf", seasons, Interval.Positive),
                Vector("season_growth_k", seasons, Interval.NonNegative),
                Vector("season_linf_sd", seasons, Interval.NonNegative),
                Vector("season_growth_k_sd", seasons, Interval.NonNegative),
                Vector("season_growth_correlation", seasons, Correlations, 0),
                Vector("season_growth_fraction", seasons, Interval.NonNegative, 1),
            ];
        }

        predation = block.Optional("predation") is { } pressure ? new PredationFuture(pressure) : null;
        recruitment = new YearlyRecruitment(block["recruitment"], context.Parameters);
        if (recruitment.HasCurve && !recruitment.KnowsEarlierSsb)
            throw context.Parameters.Error("a stock-recruit curve needs the first year's parents. Give 'earlier_ssb'.");
    }

    public Units Units { get; } = new("tonnes", "tonnes", "effort units", "tonnes per effort");

    public IReadOnlyList<string> Pressures =>
        [
            "recruitment",
            "natural_mortality",
            .. matrices is null ? ["growth"] : Array.Empty<string>(),
            .. predation is null ? Array.Empty<string>() : ["predators"],
        ];

    // With recruitment that ignores the stock, yield has no sound maximum.
    public IReadOnlyList<Basis> Bases => recruitment.HasCurve ? [Basis.Msy, Basis.Spr, Basis.Years] : [Basis.Spr, Basis.Years];

    public IReadOnlyList<string> Measures { get; } = ["numbers", "weight", "recruits", "post_recruits", "catch_numbers"];

    public bool HasPredation => predation is not null;

    [Registered("length_structured")]
    public static IStockModel Read(Node block, StockContext context) => new LengthModel(block, context);

    // `selectivity` names a vector of parameters, such as a fit's columns.
    // Recruits are the bins whose midpoint is under `split_length`.
    public Measure ReadMeasure(string name, Node series)
    {
        double split = name is "recruits" or "post_recruits"
            ? series["split_length"].Number(new Interval(grid.Midpoints[0], grid.Midpoints[^1], OpenLower: true))
            : 0;
        int cut = grid.Midpoints.Count(length => length < split);
        Parameter[]? selected = series.Optional("selectivity") is not { } stated
            ? null
            : context.Parameters.DeclareVector(
                stated.IsList ? "selectivity" : stated.Text(),
                grid.Bins,
                Interval.NonNegative,
                stated.IsList ? stated : null
            )
                ?? throw stated.Error(
                    Invariant($"there is no vector '{stated.Text()}' in the parameters or the draws. ")
                        + Invariant($"Name one, or list {grid.Bins} values here.")
                );
        return new LengthMeasure(name, grid.Bins, name == "recruits" ? ..cut : cut.., selected);
    }

    // Recruits join when a season starts.
    public bool Feels(string pressure, int monthNumber) =>
        pressure != "recruitment" || grid.Locate(monthNumber - 1) is (int season, 0) && recruitShares[season].IsUsed;

    public IStockDraw Condition(Draw draw)
    {
        double[] weights = draw[weight];
        double[] recruitShare = Shares(draw, recruitShares);
        LengthGrowth[] curves = matrices is not null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, grid.Seasons)
                    .Select(season => new LengthGrowth(
                        draw[growth[0][season]],
                        draw[growth[1][season]],
                        draw[growth[2][season]],
                        draw[growth[3][season]],
                        draw[growth[4][season]],
                        draw[growth[5][season]]
                    )),
            ];
        double[] MatrixAt(int season, double pace) =>
            matrices?[season] ?? (curves[season] with { K = curves[season].K * pace }).Matrix(grid, conventions);
        LengthSeason[] seasons =
        [
            .. Enumerable
                .Range(0, grid.Seasons)
                .Select(season => new LengthSeason(
                    LengthSeason.Mortality(draw[m[season]], draw[mExponent[season]], weights, draw[mMultipliers]),
                    MatrixAt(season, 1),
                    draw[selectivity[season]],
                    fShares[season],
                    recruitShare[season]
                )),
        ];
        var biology = new LengthBiology(grid, seasons, weights, draw[spawners], Shares(draw, recruitSizes), spawningMonth);
        int firstYear = context.Timeline.Start.Year;
        int years = context.Timeline.Months / 12 + 2;
        return new LengthDraw(draw, biology, recruitment.Condition(draw, firstYear, years, biology.PerRecruit(0).Ssb), MatrixAt)
        {
            Catchability = draw[q],
            FishingPattern = context.FishingPattern,
            ExpectedPredation = predation?.Mean ?? 1,
            LastSsb = draw[lastSsb],
            StartNumbers = draw[startNumbers],
            Predation = predation?.Multipliers(draw, firstYear, years) ?? [.. Enumerable.Repeat(1.0, years)],
        };
    }

    public IStocks Start(IReadOnlyList<IStockDraw> lanes) =>
        new ScalarStocks([.. lanes.Select(draw => new LengthStock((LengthDraw)draw, context.Timeline, recruitment.Age))]);

    private double[] Shares(Draw draw, Parameter[] vector)
    {
        double[] values = draw[vector];
        double total = values.Sum();
        return total > 0
            ? Array.ConvertAll(values, value => value / total)
            : throw context.Parameters.Error($"'{vector[0].Name}' and the rest of its list are all 0. Raise one.");
    }

    private Parameter[] Vector(string name, int count, Interval allowed, double? otherwise = null)
    {
        if (context.Parameters.DeclareVector(name, count, allowed) is { } vector)
            return vector;
        if (otherwise is null)
        {
            throw context.Parameters.Error(
                Invariant(
                    $"'{name}' has no value. Give a list of {count} under 'parameters', or columns {name}[1] and on in the draws."
                )
            );
        }

        return [.. Enumerable.Repeat(new Parameter(name, otherwise.Value), count)];
    }

    private double[][] ReadMatrices(Node given)
    {
        if (given.Items().Count != grid.Seasons || given.Items().Any(matrix => matrix.Items().Count != grid.Bins))
            throw given.Error(
                Invariant($"expected a matrix for each of {grid.Seasons} seasons, with a row for each of {grid.Bins} bins.")
            );
        return
        [
            .. given
                .Items()
                .Select(matrix =>
                    matrix
                        .Items()
                        .SelectMany(row =>
                        {
                            double[] chances = row.Numbers(Interval.Share, grid.Bins);
                            if (!LengthSeason.IsGrowthRow(chances))
                                row.Report("the chances of going to each bin must add up to 1.");
                            return chances;
                        })
                        .ToArray()
                ),
        ];
    }
}

/// <summary>Animals in some bins, in the sea or in the month's catch, seen through a selectivity.</summary>
internal sealed record LengthMeasure(string Name, int SizeBins, Range Counted, Parameter[]? Selectivity)
    : Measure(Name, Name == "catch_numbers", SizeBins);

/// <summary><paramref name="GrowthAt"/> gives a season's growth matrix with K multiplied by a factor.</summary>
internal sealed record LengthDraw(
    Draw Source,
    LengthBiology Biology,
    RecruitmentDraw Recruitment,
    Func<int, double, double[]> GrowthAt
) : IStockDraw
{
    public required double Catchability { get; init; }

    /// <summary>At the last spawning before the run. If NaN, the starting stock's stands in.</summary>
    public required double LastSsb { get; init; }

    /// <summary>The stock on the first of January, before that year's recruits.</summary>
    public required double[] StartNumbers { get; init; }

    /// <summary>M over the base M in each calendar year of the run, before events.</summary>
    public required double[] Predation { get; init; }

    public required double ExpectedPredation { get; init; }

    public required double[] FishingPattern { get; init; }

    /// <summary>The base M a month, as a mean over the bins.</summary>
    public double MeanM { get; } = Biology.Seasons.Sum(season => season.M.Average()) / 12;

    public double NaturalMortalityUnder(Pressures pressures) => MeanM * pressures.NaturalMortality * pressures.Predators;

    public LengthBiology BiologyUnder(Pressures pressures) =>
        Biology with
        {
            Seasons =
            [
                .. Biology.Seasons.Select(
                    (season, place) =>
                        season with
                        {
                            M = Array.ConvertAll(season.M, m => m * pressures.NaturalMortality * pressures.Predators),
                            Growth = pressures.Growth == 1 ? season.Growth : GrowthAt(place, pressures.Growth),
                        }
                ),
            ],
        };

    public Func<double, Equilibrium> EquilibriumUnder(Pressures pressures)
    {
        LengthBiology biology = BiologyUnder(pressures);
        return f =>
        {
            Equilibrium perRecruit = biology.MonthlyPerRecruit(12 * f, FishingPattern);
            return perRecruit.Times(
                pressures.Recruitment * Recruitment.AtEquilibrium(perRecruit.SsbPerRecruit * pressures.Recruitment)
            );
        };
    }
}
