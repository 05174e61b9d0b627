namespace Mse.Assessment;

/// <summary>
/// The size model inside the loop, at its posterior mode.
/// It sees monthly catch and effort, and samples of the catch if a series holds them.
/// </summary>
internal sealed class SizeEstimator(Node block, SizeStructure structure, string? samples, Month? deviationsFrom)
    : IForecastingEstimator
{
    // Fewer months of observations than this cannot tell the stock's size from its catchability.
    private const int FewestMonths = 12;

    private MarginalMode? last;

    [Registered("size_structured")]
    public static EstimatorDefinition Read(Node block, EstimatorContext context)
    {
        SizeStructure structure = SizeStructure.Read(block);
        string? samples = block.Optional("samples")?.Choice(context.SeriesNames);
        Month? from = block.Block("recruitment").Optional("from")?.Month();

        // Reading the parameters once now finds their errors before the run starts.
        _ = new SizeParameters(new ParameterSet(), block, structure, new SizeData(default, 0, [1]));
        block.ThrowIfErrors();
        return new EstimatorDefinition(
            () => new SizeEstimator(block.Copy(), structure, samples, from),
            StatusBasis.Msy,
            samples is null ? [] : [samples]
        )
        {
            ReadsCatchRate = true,
        };
    }

    public Estimate Assess(Observations observed, Forecast forecast)
    {
        SizeData data = Prepare(observed);
        if (Math.Max(data.CatchEffort.Length, data.Samples.Length) < FewestMonths || data.FirstDeviation >= data.Months)
            return Estimate.Failed;
        var parameters = new ParameterSet();
        var objective = new SizeObjective(structure, data, new SizeParameters(parameters, block, structure, data));
        var search = new LaplaceSearch(parameters, objective, FitMethod.PosteriorMode);
        last = (last is null ? null : search.FindMode(last)) ?? search.FindMode();
        if (last is not { Optimum: var mode })
            return Estimate.Failed;

        // The verdict and the errors are those of the steady state, which is far quicker to find than a seasonal cycle.
        AssessedStock? Steady(ReadOnlySpan<double> values) => Assessed(objective, values, data, FishingSeason.Even.Pattern);
        Estimate Advise(AssessedStock? stock) => stock is null ? Estimate.Failed : forecast.Of(stock);
        if (Steady(mode.Values) is not { } fitted)
            return Estimate.Failed;
        if (!Soundness.Holds(mode, values => Steady(values) ?? fitted, objective.Stock.F.Max()))
            return Estimate.Failed;
        double[] errors = mode.StandardErrors(2, (values, logs) => EstimateErrors.Logs(Advise(Steady(values)), logs));
        double[] pattern = SizeCycle.ReferencePattern(forecast.Season.Pattern, FishingSeason.Even.Pattern);
        Estimate estimate = Advise(Assessed(objective, mode.Values, data, pattern)) with
        {
            SsbRatioLogSd = errors[0],
            CatchLogSd = errors[1],
        };
        return Enumerable.Range(0, data.Months).Any(objective.Stock.IsCapped) ? Estimate.Failed : estimate;
    }

    // Null if yield has no peak.
    private AssessedStock? Assessed(SizeObjective objective, ReadOnlySpan<double> values, SizeData data, double[] pattern)
    {
        objective.Run(values);
        (double f, Equilibrium msy) = objective.Msy(pattern);
        if (double.IsNaN(f))
            return null;
        SizeDynamics stock = objective.Stock;
        int bins = structure.Bins.Count;
        Month now = data.First + data.Months;
        double[] numbers = [.. stock.Numbers[0][data.Months][..bins], .. stock.Numbers[1][data.Months][..bins]];
        double[] earlierSsb = [.. Enumerable.Range(data.Months, structure.RecruitmentDelay).Select(stock.Spawners)];
        var recruitment = new SizeRecruitment(stock.Curve, FishingSeason.Even.Pattern, structure.RecruitmentDelay);
        ReferenceYear reference = msy.AsReference(f);
        return new AssessedStock(
            new DatedStatus(now, stock.Ssb[^1] / reference.SsbIn(now)),
            new ExpectedSizeStock(stock.Biology, recruitment, now, numbers, earlierSsb),
            reference,
            stock.F.TakeLast(SizeObjective.RecentMonths).Average()
        );
    }

    private SizeData Prepare(Observations observed)
    {
        double[] landed = observed.Catch.ToArray();
        double[] effort = observed.Effort.ToArray();
        EffortRecord[] records =
        [
            .. Enumerable
                .Range(0, landed.Length)
                .Where(month => landed[month] > 0 && effort[month] > 0)
                .Select(month => new EffortRecord(month, landed[month], effort[month])),
        ];
        SizeSample[] sampled = samples is null
            ? []
            :
            [
                .. observed
                    .Series(samples)
                    .Where(value => !value.Sizes.IsEmpty)
                    .Select(value => Sample(value, observed.First))
                    .Where(sample =>
                        sample.Total > 0 && sample.Month >= 0 && sample.Month < landed.Length && landed[sample.Month] != 0
                    ),
            ];
        int burnIn = records.Select(record => record.Month).Concat(sampled.Select(sample => sample.Month)).DefaultIfEmpty().Min();
        var data = new SizeData(observed.First, burnIn, landed) { CatchEffort = records, Samples = sampled };
        return deviationsFrom is { } from ? data.WithDeviationsFrom(Math.Max(0, from - data.First)) : data;
    }

    private SizeSample Sample(Observation value, Month first) =>
        value.Sizes.Length == SampleGroups.Count * structure.Bins.Count
            ? new SizeSample(value.Month - first, ToTheGram: false, [.. value.Sizes.ToArray().Chunk(structure.Bins.Count)])
            : throw block["samples"]
                .Error(
                    Invariant($"this series has {value.Sizes.Length} size classes, and the estimator needs {SampleGroups.Count} ")
                        + Invariant($"x {structure.Bins.Count}. Let it measure 'catch_samples', and give both the same bins.")
                );
}
