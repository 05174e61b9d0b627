namespace Mse.Assessment;

/// <summary>
/// The length-structured model inside the loop: an assessment file's own data and settings, with each simulated year added to
/// them.
/// </summary>
internal sealed class LengthEstimator(
    LengthSpecification past,
    Lazy<Optimum> firstFit,
    LengthRecord[] surveys,
    string? catchLengths,
    double? spawningRatio
) : IForecastingEstimator
{
    private Optimum? last;

    [Registered("length_structured")]
    public static EstimatorDefinition Read(Node block, EstimatorContext context)
    {
        IReadOnlyList<string> seriesNames = context.SeriesNames;
        Node file = block["assessment"];
        if (AssessmentFile.Load(file.FilePath(), block.Context.Files, file.Location).Model is not LengthAssessment model)
            throw file.Error("this is not a length_structured assessment. Name one, or change this estimator's type.");
        LengthRecord[] running = [.. LengthExport.LastOfEachSurvey(model.Spec)];
        LengthRecord[] surveys = [.. running.Where(survey => seriesNames.Contains(survey.Source))];
        if (surveys.Length == 0)
            throw file.Error(
                "the operating model observes none of this assessment's current surveys "
                    + $"({string.Join(", ", running.Select(survey => survey.Source))}). Add a series of the same name."
            );
        bool oneFleet = LengthExport.LastCatches(model.Spec).DistinctBy(record => record.Source).Count() == 1;
        string? catchLengths = oneFleet && seriesNames.Contains(LengthExport.CatchLengths) ? LengthExport.CatchLengths : null;
        Node reference = block.Block("reference");
        string basis = reference.Optional("basis")?.Choice(LengthOutlook.HasMsy(model.Spec) ? ["msy", "spr"] : ["spr"]) ?? "";
        double? ratio = basis == "spr" ? reference["ratio"].Number(new Interval(0, 1, OpenLower: true, OpenUpper: true)) : null;
        var firstFit = new Lazy<Optimum>(() => model.FindOptimum(FitMethod.PosteriorMode, OptimiserSettings.ForRefits));
        return new EstimatorDefinition(
            () => new LengthEstimator(model.Spec, firstFit, surveys, catchLengths, ratio),
            ratio is null && LengthOutlook.HasMsy(model.Spec)
                ? StatusBasis.Msy
                : StatusBasis.Spr(ratio ?? LengthOutlook.SpawningRatio),
            [.. surveys.Select(survey => survey.Source).Append(catchLengths).OfType<string>()]
        );
    }

    public Estimate Assess(Observations data, Forecast forecast)
    {
        if (Extend(data) is not { } spec)
            return Estimate.Failed;
        var model = new LengthAssessment(spec);
        Optimum optimum =
            spec.LastYear == past.LastYear
                ? firstFit.Value
                : model.FindOptimum(FitMethod.PosteriorMode, OptimiserSettings.ForRefits, last ?? firstFit.Value);
        if (!optimum.Converged)
            return Estimate.Failed;
        last = optimum;
        LengthDynamics population = new LengthDynamics(model.Layout);
        Tape tape = new Tape();
        LengthOutlook OutlookAt(ReadOnlySpan<double> values)
        {
            tape.Reset();
            return new LengthOutlook(population.Run(tape.Constant(values)));
        }

        LengthOutlook fitted = OutlookAt(optimum.Values);
        if (fitted.Reference(spawningRatio, forecast.Season.Pattern) is not { } reference)
            return Estimate.Failed;
        Estimate estimate = forecast.Of(Assessed(fitted, spec, reference));
        double highestF = Enumerable.Range(0, spec.Years.Length).Max(fitted.F);

        // The reference point is found by season here, which is quicker than by month and has the same relative error.
        AssessedStock Moved(ReadOnlySpan<double> values)
        {
            LengthOutlook moved = OutlookAt(values);
            double f = moved.ReferenceF(spawningRatio);
            return Assessed(moved, spec, reference with { F = f / 12, Ssb = moved.ReferenceSsb(f) });
        }

        // The first fit is shared between replicates, and finds its covariance when first asked.
        lock (optimum)
        {
            if (!Soundness.Holds(optimum, values => Moved(values), highestF))
                return Estimate.Failed;
            if (!forecast.NeedsErrors)
                return estimate;
            double[] errors = optimum.StandardErrors(2, (values, logs) => EstimateErrors.Logs(forecast.Of(Moved(values)), logs));
            return estimate with { SsbRatioLogSd = errors[0], CatchLogSd = errors[1] };
        }
    }

    // The status of the last spawning, and the stock on the first of January after the data, with the recruits that are expected.
    private static AssessedStock Assessed(LengthOutlook outlook, LengthSpecification spec, ReferenceYear reference)
    {
        double ssb = outlook.Ssb[^1];
        var stock = new ExpectedLengthStock(outlook.Biology, outlook.MeanCurve.Expected, [ssb])
        {
            Month = new Month(spec.LastYear + 1, 1),
            Numbers = outlook.StartNumbers,
            Ssb = ssb,
        };
        stock.OpenMonth(newSeason: true);
        var status = new DatedStatus(new Month(spec.LastYear, spec.SpawningMonth), ssb / reference.Ssb);
        return new AssessedStock(status, stock, reference, outlook.F(spec.Years.Length - 1) / 12);
    }

    // The file's years that are not yet released are dropped.
    // Added years have the last year's biology, the mean covariates and, under predation, the base M.
    // Null if too little is left, if the catch has a gap before the added years, or if most of the last is missing.
    private LengthSpecification? Extend(Observations data)
    {
        var yearly = new YearlyData(data);
        int added = yearly.LastYear - past.LastYear;
        if (added <= 0)
            return past.CanEndIn(yearly.LastYear) ? past.Through(yearly.LastYear) : null;
        if (yearly.FirstYear > past.LastYear + 1 || !yearly.IsCurrent)
            return null;
        LengthYear usual = past.Years[^1] with
        {
            MWeight = past.Predation is null ? past.Years[^1].MWeight : 1,
            Covariates =
            [
                .. past.Recruitment.Covariates.Select((_, place) => past.Years.Average(year => year.Covariates[place])),
            ],
            Females = [],
        };
        IEnumerable<LengthRecord> catches = Enumerable
            .Range(past.LastYear + 1, added)
            .SelectMany(year => Catches(data, year, yearly.Months(year)));
        IEnumerable<LengthRecord> indices = surveys.SelectMany(survey =>
            data.Series(survey.Source)
                .Where(seen => seen.Month.Year > past.LastYear && seen.Month.Year <= past.LastYear + added && seen.Value > 0)
                .Select(seen =>
                    WithLengths(
                        survey with
                        {
                            Year = seen.Month.Year,
                            Value = seen.Value,
                            MonthsPassed = seen.Month.Number - 1,
                        },
                        seen
                    )
                )
        );
        return past with
        {
            Years = [.. past.Years, .. Enumerable.Repeat(usual, added)],
            Catches = BySource([.. past.Catches, .. catches]),
            Indices = BySource([.. past.Indices, .. indices]),
        };

        static LengthRecord[] BySource(LengthRecord[] records) =>
            [.. records.GroupBy(record => (record.Kind, record.Source)).SelectMany(source => source)];
    }

    // The year's catch goes to the seasons as it was reported, and to the fleets as in the last year of fishing.
    private IEnumerable<LengthRecord> Catches(Observations data, int year, double[] months)
    {
        LengthRecord[] template = LengthExport.LastCatches(past);
        for (int season = 0; season < past.Grid.Seasons; season++)
        {
            var first = new Month(year, past.Grid.MonthsBefore(season) + 1);
            double reported = months.Skip(first.Number - 1).Take(past.Grid.SeasonMonths[season]).Sum();
            if (!(reported > 0))
                continue;
            LengthRecord[] fleets =
            [
                .. (
                    template.Any(record => record.Season == season) ? template.Where(record => record.Season == season) : template
                ).DistinctBy(record => record.Source),
            ];
            Observation sample = catchLengths is null
                ? default
                : data.Series(catchLengths).LastOrDefault(seen => seen.Month == first);
            foreach (LengthRecord fleet in fleets)
            {
                LengthSampling sampling = fleet.Sampling with { Unit = CatchUnit.Weight };
                yield return WithLengths(
                    fleet with
                    {
                        Year = year,
                        Season = season,
                        Value = reported * Weight(fleet) / fleets.Sum(Weight),
                        Sampling = sampling,
                    },
                    sample
                );
            }
        }
    }

    private double Weight(LengthRecord record)
    {
        double[] weights = past.Years[record.Year - past.FirstYear].Weights(past.Grid)[record.Sampling.Bins];
        return record.Value
            * (
                record.Sampling.Unit == CatchUnit.Weight ? 1
                : record.Lengths.Length > 0 ? Dense.Dot(record.Shares(), weights)
                : weights.Average()
            );
    }

    private LengthRecord WithLengths(LengthRecord record, Observation seen)
    {
        if (!seen.Sizes.IsEmpty && seen.Sizes.Length != past.Grid.Bins)
            throw new RunException(
                Invariant($"the operating model samples '{record.Source}' in {seen.Sizes.Length} bins, ")
                    + Invariant($"and the assessment has {past.Grid.Bins}. Give both the same bins.")
            );
        double counted = seen.Sizes.IsEmpty ? 0 : seen.Sizes[record.Sampling.Bins].ToArray().Sum();
        return record with { Lengths = counted > 0 ? seen.Sizes.ToArray() : [], SampleSize = counted };
    }
}
