namespace Mse.Assessment;

/// <summary>An estimator's block: which released series feed catch-survey analysis. It is shared by all replicates.</summary>
internal sealed class CatchSurveyFeed
{
    private readonly (IndexSettings Index, string Series, double Sd, bool NextJanuary)[] sources;
    private readonly string? catchSeries, predationSeries;
    private readonly double? catchWeight;
    private readonly double catchSd;

    public CatchSurveyFeed(Node block, IReadOnlyList<string> seriesNames)
    {
        string? Named(Node? name) => name?.Try(_ => name.Choice(seriesNames));
        Settings = new CatchSurveySettings(block, CatchSurveySettings.ReadM(block.Block("parameters")["m_per_year"]));
        sources = [.. Settings.Indices.Select(index => (
            index,
            Named(index.Source) ?? "",
            index.Cv.Is("reported") ? double.NaN : Distribution.LogSdOf(index.Cv.Number(Interval.Positive)),
            Settings.Surveys[index.Survey].Block.Optional("stands_for")?.Choice("its_month", "next_january") == "next_january"))];
        catchSeries = Named(block["catch"].Optional("series"));
        catchSd = Distribution.LogSdOf(block["catch"]["cv"].Number(Interval.Positive));
        catchWeight = block.Block("mean_weight").Optional("catch")?.Number(Interval.Positive);
        predationSeries = Named(block.Optional("predation")?["series"]);
        if (block["catch"].Optional("series") is null && catchWeight is null)
            block["catch"].Report("the catch is needed in numbers. Name a 'series' that measures catch_numbers, "
                + "or give 'mean_weight: {catch: ...}' (1 if the stock's catch is in numbers).");
    }

    public CatchSurveySettings Settings { get; }

    /// <summary>Lays the released data out by calendar year. Null while they are too few to fit.</summary>
    public ReleasedYears? Read(Observations released)
    {
        // An index of zero has no log, and is left out.
        Observation[][] surveys = Array.ConvertAll(sources, source => released.Series(source.Series).Where(value => value.Value > 0)
            .Select(value => source.NextJanuary ? value with { Month = new Month(value.Month.Year + 1, 1) } : value).ToArray());
        Observation[][] withRecruits = [.. surveys.Where((values, place) => values.Length > 0 && SeesRecruits(sources[place].Index))];
        if (withRecruits.Length == 0) return null;
        int surveyed = withRecruits.Min(values => values[0].Month.Year), lastYear = withRecruits.Max(values => values[^1].Month.Year);
        int afterSurveys = surveys.Zip(sources, (values, source) => values.Length > 0 ? values[^1].Month.Serial + (source.NextJanuary ? 0 : 1) : 0).Max();
        var end = new Month { Serial = Math.Max(afterSurveys, (released.First + released.Catch.Length).Serial) };
        var catches = new CatchInNumbers(released, catchSeries is null ? [] : released.Series(catchSeries), catchWeight, new Month(surveyed, 1), end);
        int firstYear = surveyed + catches.FirstKnown / 12, years = lastYear - firstYear + 1;
        if (catches.FirstKnown < 0 || years < CatchSurveyData.LeastYears) return null;

        double[] landed = [.. Enumerable.Range(firstYear - surveyed, end.Year - firstYear + 1).Select(catches.Year)];
        double[] multipliers = Predation(released, firstYear, landed.Length);
        SurveyIndex[] indices = [.. sources.Select((source, place) => new SurveyIndex(source.Index, [.. surveys[place]
            .Where(value => value.Month.Year >= firstYear && value.Month.Year <= lastYear)
            .Select(value =>
                new SurveyPoint(value.Month.Year - firstYear, (value.Month.Number - 1) / 12.0, value.Value, SdOf(value, source.Index, source.Sd)))]))];
        var data = new CatchSurveyData(firstYear, landed[..years], [.. Enumerable.Repeat(catchSd, years)], multipliers[..years], indices)
        {
            LastDuration = Math.Min(12, end - new Month(lastYear, 1)) / 12.0,
        };
        return data.Catch.Max() > 0 ? new ReleasedYears(data, landed, multipliers, end, catches.MeanWeight) : null;
    }

    private static double SdOf(Observation value, IndexSettings index, double stated) =>
        stated > 0 ? stated : value.LogSd > 0 ? value.LogSd
        : throw ReportedError.Missing(index.Cv, index.Source.Text(), value.Month.ToString(), "state a CV here");

    private bool SeesRecruits(IndexSettings index) =>
        index.Part != SurveyPart.PostRecruits && Settings.Surveys[index.Survey].Relative is not { IsFixed: true, Start: 0 };

    // Each year's M over the base M: the mean of that year's values, else the last year's, else 1.
    private double[] Predation(Observations released, int firstYear, int years)
    {
        double[] sums = new double[years], counts = new double[years];
        foreach (Observation value in predationSeries is null ? [] : released.Series(predationSeries))
        {
            int year = value.Month.Year - firstYear;
            if (year >= 0 && year < years && value.Value > 0) (sums[year], counts[year]) = (sums[year] + value.Value, counts[year] + 1);
        }

        for (int year = 0; year < years; year++) sums[year] = counts[year] > 0 ? sums[year] / counts[year] : year > 0 ? sums[year - 1] : 1;
        return sums;
    }
}

/// <summary>The data to fit, which end with the last survey of recruits, and the catch and M multiplier of every year up to <paramref name="End"/>.</summary>
internal sealed record ReleasedYears(CatchSurveyData Data, double[] Catch, double[] MMultipliers, Month End, double MeanWeight);
