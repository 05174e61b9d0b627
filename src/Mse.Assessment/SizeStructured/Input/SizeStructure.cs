namespace Mse.Assessment;

/// <summary>The terms of the size model's log density, besides its parameters' priors. The first four can be weighted.</summary>
internal enum SizeSource
{
    CatchEffort,
    GradedCatch,
    AverageCounts,
    Samples,
    TotalCatch,
    Recruitment,
    FChanges,
}

/// <summary>All of the size model that is neither data nor estimated.</summary>
/// <param name="Bins">Of tail weight.</param>
/// <param name="Maturity">By bin, for SSB. The curve seen in samples is another.</param>
/// <param name="Selectivity">Its form.</param>
/// <param name="RecruitmentDelay">Months between spawning and the month at whose end the recruits join.</param>
/// <param name="CatchabilityBreaks">The first month of each period of catchability but the first.</param>
/// <param name="Weights">What the first four sources' log-likelihoods are multiplied by.</param>
internal sealed record SizeStructure(
    SizeBins Bins,
    double[] Maturity,
    WeightSelectivity Selectivity,
    int RecruitmentDelay,
    IReadOnlyList<Month> CatchabilityBreaks,
    double[] Weights
)
{
    public static IReadOnlyList<string> SourceNames { get; } =
    ["catch_effort", "graded_catch", "average_counts", "samples", "total_catch", "recruitment", "f_changes"];

    /// <summary>The length-weight and maturity parameters, which cannot be estimated, by name.</summary>
    public required IReadOnlyDictionary<string, double> Constants { get; init; }

    public double BinWidth => 2 * Bins.MidWeight[0];

    public int CatchabilityPeriod(Month month) => CatchabilityBreaks.Count(start => month - start >= 0);

    public static SizeStructure Read(Node root)
    {
        Node bins = root["bins"];
        Node parameters = root["parameters"];
        Node weights = root.Block("weights");
        OrderedDictionary<string, double> constants = [];
        double Constant(string name) => constants[name] = parameters[name].Number(Interval.Positive);
        var sizes = new SizeBins(
            bins["count"].Integer(2, Limits.Bins),
            bins["width"].Number(Interval.Positive),
            Constant("weight_a"),
            Constant("weight_b")
        );
        double l50 = Constant("maturity_l50");
        double slope = Constant("maturity_slope");
        WeightSelectivity selectivity = WeightSelectivity.Read(root["selectivity"], sizes.MidWeight);
        int delay = root.Block("recruitment").Optional("delay")?.Integer(0, 120) ?? 0;
        Month[] breaks = ReadBreaks(root.Block("catchability").Optional("breaks"));
        double[] sourceWeights =
        [
            .. SourceNames.Take(4).Select(name => weights.Optional(name)?.Number(Interval.NonNegative) ?? 1),
        ];
        root.ThrowIfErrors();
        double[] maturity = Array.ConvertAll(sizes.MidLength, length => Population.Selectivity.Logistic(length, l50, slope));
        return new SizeStructure(sizes, maturity, selectivity, delay, breaks, sourceWeights) { Constants = constants };
    }

    private static Month[] ReadBreaks(Node? list)
    {
        Month[] breaks = [.. list?.OneOrMore().Select(item => item.Month()) ?? []];
        return breaks.Zip(breaks.Skip(1)).All(pair => pair.Second - pair.First > 0)
            ? breaks
            : throw list!.Error("give the months in rising order, each once.");
    }
}
