namespace Mse.Assessment;

/// <summary>An estimator's block: which released series feed catch-survey analysis. It is shared by all replicates.</summary>
internal sealed class CatchSurveyFeed
{
    private readonly (IndexSettings Index, string Series, double Sd, bool NextJanuary)[] sources;
    private readonly string? catchSeries;
    private readonly string? predationSeries;
    private readonly string? weightSeries;
    private readonly double? catchWeight;
    private readonly double catchSd;

    public CatchSurveyFeed(Node block, EstimatorContext context)
    {
        IReadOnlyList<string> seriesNames = context.SeriesNames;
        string? Named(Node? name) => name?.Try(_ => name.Choice(seriesNames));
        Settings = new CatchSurveySettings(block, CatchSurveySettings.ReadM(block.Block("parameters")["m_per_year"]));
        sources =
        [
            .. Settings.Indices.Select(index =>
                (
                    index,
                    Named(index.Source) ?? "",
                    index.Cv.Is("reported") ? double.NaN : Distribution.LogSdOf(index.Cv.Number(Interval.Positive)),
                    Settings.Surveys[index.Survey].Block.Optional("stands_for")?.Choice("its_month", "next_january")
                        == "next_january"
                )
            ),
        ];
        catchSeries = Named(block["catch"].Optional("series"));
        catchSd = Distribution.LogSdOf(block["catch"]["cv"].Number(Interval.Positive));
        catchWeight = block.Block("mean_weight").Optional("catch")?.Number(Interval.Positive);
        predationSeries = Named(block.Optional("predation")?["series"]);
        if (block["catch"].Optional("series") is null && catchWeight is null)
            block["catch"]
                .Report(
                    "the catch is needed in numbers. Name a 'series' that measures catch_numbers, "
                        + "or give 'mean_weight: {catch: ...}' (1 if the stock's catch is in numbers)."
                );
        Reference = (block.Peek("reference") is null ? BaseReference(block, context) : null) ?? Settings.Reference;

        // A ratio's reference is for today's weight, which then cancels.
        Node? weights = block.Block("mean_weight").Optional("stock");
        if (Reference.Ratio is not null)
            weights?.Report("under a spawning potential ratio the stock's weight changes nothing. Remove it.");
        else
            weightSeries = Named(weights) ?? seriesNames.FirstOrDefault(name => name == CatchSurveyExport.StockWeight);
        bool inNumbers = context.MeanWeightChanged && weightSeries is null && Reference.Ratio is null;
        Basis = inNumbers ? new StatusBasis($"{Reference.Basis.Name}, in numbers") : Reference.Basis;
    }

    public CatchSurveySettings Settings { get; }

    /// <summary>The block's own, or else that of a catch-survey base model.</summary>
    public CatchSurveyReference Reference { get; }

    public StatusBasis Basis { get; }

    public IReadOnlyList<string> SeriesRead =>
        [
            .. sources
                .Select(source => source.Series)
                .Concat([catchSeries, predationSeries, weightSeries])
                .OfType<string>()
                .Distinct(),
        ];

    /// <summary>Lays the released data out by calendar year. Null while they are too few to fit.</summary>
    public ReleasedYears? Read(Observations released, Func<Month, double> settledCatch)
    {
        // An index of zero has no log, and is left out.
        Observation[][] surveys = Array.ConvertAll(sources, source =>
            released
                .Series(source.Series)
                .Where(value => value.Value > 0)
                .Select(value => source.NextJanuary ? value with { Month = new Month(value.Month.Year + 1, 1) } : value)
                .ToArray()
        );
        Observation[][] withRecruits =
        [
            .. surveys.Where((values, place) => values.Length > 0 && SeesRecruits(sources[place].Index)),
        ];
        if (withRecruits.Length == 0)
            return null;
        int surveyed = withRecruits.Min(values => values[0].Month.Year);
        int lastYear = withRecruits.Max(values => values[^1].Month.Year);
        int afterSurveys = surveys
            .Zip(sources, (values, source) => values.Length > 0 ? values[^1].Month.Serial + (source.NextJanuary ? 0 : 1) : 0)
            .Max();
        IReadOnlyList<Observation> counted = catchSeries is null ? [] : released.Series(catchSeries);
        var end = new Month
        {
            Serial = Math.Max(Math.Max(afterSurveys, released.End.Serial), CatchInNumbers.EndOf(counted).Serial),
        };
        var catches = new CatchInNumbers(released, settledCatch, counted, catchWeight, new Month(surveyed, 1), end);
        int firstYear = surveyed + catches.FirstKnown / 12;
        int years = lastYear - firstYear + 1;
        if (catches.FirstKnown < 0 || years < CatchSurveyData.LeastYears)
            return null;

        double[] landed = [.. Enumerable.Range(firstYear - surveyed, end.Year - firstYear + 1).Select(catches.Year)];
        double[] multipliers = Yearly(released, predationSeries, firstYear, landed.Length, _ => 1);
        SurveyIndex[] indices =
        [
            .. sources.Select(
                (source, place) =>
                    new SurveyIndex(
                        source.Index,
                        [
                            .. surveys[place]
                                .Where(value => value.Month.Year >= firstYear && value.Month.Year <= lastYear)
                                .Select(value => new SurveyPoint(
                                    value.Month.Year - firstYear,
                                    (value.Month.Number - 1) / 12.0,
                                    value.Value,
                                    SdOf(value, source.Index, source.Sd)
                                )),
                        ]
                    )
            ),
        ];
        var data = new CatchSurveyData(
            firstYear,
            landed[..years],
            [.. Enumerable.Repeat(catchSd, years)],
            multipliers[..years],
            indices
        )
        {
            LastDuration = Math.Min(12, end - new Month(lastYear, 1)) / 12.0,
        };
        double[] weights = Yearly(released, weightSeries, firstYear, years, values =>
            values.FirstOrDefault(value => value > 0, 1)
        );
        return data.Catch.Max() > 0 ? new ReleasedYears(data, weights, multipliers[^1], catches.MeanWeight) : null;
    }

    // A future continues its fit, so its assessments keep that fit's basis for status, if their data and their M allow it.
    private CatchSurveyReference? BaseReference(Node block, EstimatorContext context)
    {
        if (context.BaseModel is not ("catch_survey", { } basis))
            return null;
        bool reached = sources.Any(source =>
            SeesRecruits(source.Index) && context.FirstYearOf(source.Series) + (source.NextJanuary ? 1 : 0) <= basis.Years?.From
        );
        return reached || basis.Ratio > 1 - Math.Exp(-ParameterSet.StartOf(Settings.M))
            ? new CatchSurveyReference(basis, block.Location)
            : null;
    }

    private static double SdOf(Observation value, IndexSettings index, double stated) =>
        stated > 0 ? stated
        : value.LogSd > 0 ? value.LogSd
        : throw ReportedError.Missing(index.Cv, index.Source.Text(), value.Month.ToString(), "state a CV here");

    private bool SeesRecruits(IndexSettings index) =>
        index.Part != SurveyPart.PostRecruits && Settings.Surveys[index.Survey].Relative is not { IsFixed: true, Start: 0 };

    // The mean of each year's values, else the last year's. The first year falls back on a function of all the means.
    private static double[] Yearly(
        Observations released,
        string? series,
        int firstYear,
        int years,
        Func<IEnumerable<double>, double> first
    )
    {
        double[] sums = new double[years];
        double[] counts = new double[years];
        foreach (Observation value in series is null ? [] : released.Series(series))
        {
            int year = value.Month.Year - firstYear;
            if (year < 0 || year >= years || !(value.Value > 0))
                continue;
            sums[year] += value.Value;
            counts[year]++;
        }

        double[] means = [.. sums.Zip(counts, (sum, count) => sum / count)];
        double last = first(means);
        return Array.ConvertAll(means, mean => last = mean > 0 ? mean : last);
    }
}

/// <summary>
/// What is fitted, which ends with the last survey of recruits, and what turns its numbers into weight and carries them on.
/// </summary>
/// <param name="Data">The years to fit.</param>
/// <param name="Weights">The mean weight in the sea in each, or 1.</param>
/// <param name="LatestMMultiplier">M over the base M in the latest year that has a value.</param>
/// <param name="CatchWeight">The stock's unit of catch for one unit of numbers.</param>
internal sealed record ReleasedYears(CatchSurveyData Data, double[] Weights, double LatestMMultiplier, double CatchWeight);
