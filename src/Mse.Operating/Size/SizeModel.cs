using System.Runtime.Intrinsics;

namespace Mse.Operating;

/// <summary>The monthly two-sex size model as an operating model.</summary>
internal sealed class SizeModel : IStockModel
{
    private readonly Timeline timeline;
    private readonly int binCount;
    private readonly int delay;
    private readonly double binWidth;
    private readonly double[] season;
    private readonly double[] fishingPattern;
    private readonly SizeMeasures measures;
    private readonly Func<Draw, double[]> selectivity;
    private readonly Parameter m;
    private readonly Parameter growthK;
    private readonly Parameter linfFemale;
    private readonly Parameter linfMale;
    private readonly Parameter growthSd;
    private readonly Parameter weightA;
    private readonly Parameter weightB;
    private readonly Parameter maturityL50;
    private readonly Parameter maturitySlope;
    private readonly Parameter steepness;
    private readonly Parameter r0;
    private readonly Parameter q;
    private readonly Parameter recruitmentSd;
    private readonly Parameter autocorrelation;
    private readonly Parameter lastDeviation;
    private readonly Parameter startF;
    private readonly Parameter[]? startFemales;
    private readonly Parameter[]? startMales;
    private readonly Parameter[]? earlierSsb;

    private SizeModel(Node block, StockContext context)
    {
        ParameterTable table = context.Parameters;
        timeline = context.Timeline;
        m = table.Declare("m_per_month", Interval.Positive);
        growthK = table.Declare("growth_k_per_month", Interval.Positive);
        linfFemale = table.Declare("linf_female", Interval.Positive);
        linfMale = table.Declare("linf_male", Interval.Positive);
        growthSd = table.Declare("growth_sd", Interval.Positive);
        weightA = table.Declare("weight_a", Interval.Positive);
        weightB = table.Declare("weight_b", Interval.Positive);
        maturityL50 = table.Declare("maturity_l50", Interval.Positive);
        maturitySlope = table.Declare("maturity_slope", Interval.Positive);
        steepness = table.Declare("steepness", new Interval(0.2, 1, OpenLower: true));
        r0 = table.Declare("r0", Interval.Positive);
        q = table.Declare("q", Interval.Positive);
        recruitmentSd = table.Declare("recruitment_sd", Interval.NonNegative);
        autocorrelation = table.Declare("recruitment_autocorrelation", Interval.Correlation, 0);
        lastDeviation = table.Declare("last_recruitment_deviation", Interval.Any, double.NaN);

        Node bins = block["bins"];
        Node recruitment = block.Block("recruitment");
        binCount = bins["count"].Integer(2, Limits.Bins);
        binWidth = bins["width"].Number(Interval.Positive);
        season = MonthlyPattern.Read(recruitment.Optional("monthly_pattern"));
        fishingPattern = SizeCycle.ReferencePattern(context.FishingPattern, season);
        Assumptions =
            FishingSeason.IsEven(fishingPattern) && !FishingSeason.IsEven(context.FishingPattern)
                ?
                [
                    new Assumption(
                        "reference points",
                        "for even fishing, since the pattern gives every quarter the same effort",
                        "assumed"
                    ),
                ]
                : [];
        delay = recruitment.Optional("delay")?.Integer(0, 120) ?? 0;
        startFemales = table.DeclareVector("start_females", binCount, Interval.NonNegative);
        startMales = table.DeclareVector("start_males", binCount, Interval.NonNegative);
        if (startFemales is null != startMales is null)
            throw table.Error("give both 'start_females' and 'start_males', or neither.");
        earlierSsb = delay > 0 ? table.DeclareVector("earlier_ssb", delay, Interval.NonNegative) : null;
        startF = table.Declare("start_f_per_month", Interval.NonNegative, startFemales is null ? null : 0);
        selectivity = SizeSelectivity.Read(block["selectivity"], SizeBins.MidWeights(binCount, binWidth), table);
        measures = new SizeMeasures(binCount, binWidth, table);
    }

    public Units Units { get; } = new("kg", "kg", "days", "kg per day");

    public IReadOnlyList<string> Pressures { get; } = ["recruitment", "natural_mortality", "growth", "carrying_capacity"];

    public IReadOnlyList<Basis> Bases { get; } = [Basis.Msy, Basis.Spr, Basis.Years];

    public IReadOnlyList<string> Measures => SizeMeasures.Names;

    public IEnumerable<Assumption> Assumptions { get; }

    [Registered("size_structured")]
    public static IStockModel Read(Node block, StockContext context) => new SizeModel(block, context);

    public Measure ReadMeasure(string name, Node series) => measures.Read(name, series);

    public bool Feels(string pressure, int monthNumber) => pressure != "recruitment" || season[monthNumber - 1] > 0;

    public IStockDraw Condition(Draw draw)
    {
        var bins = new SizeBins(binCount, binWidth, draw[weightA], draw[weightB]);
        double l50 = draw[maturityL50];
        double slope = draw[maturitySlope];
        double sd = draw[recruitmentSd];
        double[] selected = selectivity(draw);
        double[] maturity = Array.ConvertAll(bins.MidLength, length => Selectivity.Logistic(length, l50, slope));
        SizeBiology BiologyAt(double growth) =>
            new(
                bins,
                draw[m],
                selected,
                maturity,
                WeightBinGrowth.Matrix(bins, draw[linfFemale], draw[growthK] * growth, draw[growthSd]),
                WeightBinGrowth.Matrix(bins, draw[linfMale], draw[growthK] * growth, draw[growthSd])
            );

        SizeBiology biology = BiologyAt(1);
        BevertonHolt curve = BevertonHolt.FromSteepness(draw[steepness], draw[r0], draw[r0] * biology.PerRecruit(0).Ssb);
        double[] deviations = draw.Deviations(
            "recruitment",
            timeline.Start.Serial,
            timeline.Months,
            sd,
            draw[autocorrelation],
            draw[lastDeviation]
        );
        var recruitment = new SizeRecruitment(curve, season, delay);
        (double[] numbers, double[]? before) = startFemales is null
            ? Settled(biology, recruitment, draw[startF])
            : ([.. draw[startFemales], .. draw[startMales!]], null);
        return new SizeDraw(biology, BiologyAt, recruitment)
        {
            Source = draw,
            Catchability = draw[q],
            StartF = draw[startF],
            FishingPattern = fishingPattern,
            StartNumbers = numbers,
            EarlierSsb = earlierSsb is null ? before : draw[earlierSsb],
            RecruitmentMultipliers =
            [
                .. deviations.Select(
                    (deviation, month) => Math.Exp(deviation - sd * sd / 2) * season[(timeline.Start + month).Number - 1]
                ),
            ],
        };
    }

    public IStocks Start(IReadOnlyList<IStockDraw> lanes) =>
        Vector512.IsHardwareAccelerated ? Start<Twice<Lanes512>>(lanes)
        : Vector256.IsHardwareAccelerated ? Start<Twice<Lanes256>>(lanes)
        : Start<Twice<Lanes128>>(lanes);

    public IStocks Start<T>(IReadOnlyList<IStockDraw> lanes)
        where T : struct, ILanes<T> => new SizeStocks<T>([.. lanes.Cast<SizeDraw>()], timeline, delay);

    // The stock that one F in every month leads to, in the calendar month of the start.
    private (double[] Numbers, double[]? EarlierSsb) Settled(SizeBiology biology, SizeRecruitment recruitment, double f)
    {
        if (FishingSeason.IsEven(season))
        {
            double recruits = recruitment.Curve.EquilibriumRecruits(biology.PerRecruit(f).Ssb);
            return (Array.ConvertAll(biology.NumbersPerRecruit(f), number => number * recruits), null);
        }

        var cycle = new SizeCycle(biology, recruitment, [.. Enumerable.Repeat(f, 12)]);
        double[] earlier = [.. Enumerable.Range(1, delay).Select(back => cycle.SsbIn((timeline.Start - back).Number - 1))];
        return (cycle.NumbersIn(timeline.Start.Number - 1), earlier);
    }
}
