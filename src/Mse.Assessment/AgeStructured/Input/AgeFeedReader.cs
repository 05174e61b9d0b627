namespace Mse.Assessment;

/// <summary>
/// Reads the estimator: an assessment file that goes on, or the model's own keys with the base stock's biology.
/// </summary>
internal static class AgeFeedReader
{
    private const int UsualAges = 10;

    // Simulated data may have no error of some kind at all.
    private const double LeastSd = 0.01;
    private const double HighestCorrelation = 0.999;

    public static AgeFeed Read(Node block, EstimatorContext context)
    {
        if (context.Ages is not var (firstAge, lastAge))
            throw block.Error(
                "this estimator needs data by age, and an operating model has no ages. Use 'type: age_structured' for each."
            );
        AgeFeed feed = block.Optional("assessment") is { } file
            ? OfFile(block, file, context, firstAge)
            : OfKeys(block, context, firstAge);
        AgeData form = feed.Form;
        if (form.FirstAge < firstAge || form.FirstAge + form.Ages - 1 > lastAge)
            throw block.Error(
                Invariant(
                    $"the assessment has ages {form.FirstAge} to {form.FirstAge + form.Ages - 1}, and an operating model only {firstAge} to {lastAge}."
                )
            );
        foreach ((AgeSeries series, SeriesOutline? source) in form.Series.Zip(feed.Sources))
        {
            if (source is not null && Fault(series, source) is { } fault)
                throw block.Error($"the series '{source.Name}' {fault}");
        }

        return feed;
    }

    private static string? Fault(AgeSeries series, SeriesOutline source)
    {
        bool isCatch = series.Measures == AgeIndex.Catch;
        if (isCatch && source is not { Measures: "catch_numbers", Months: [12], IsOfOneFleet: false })
            return "must be the whole year's catch of all fleets. Give it 'measures: catch_numbers', and no 'month' or 'fleet'.";
        if (source.Months.Count > 1)
            return "is taken several times a year, and the model takes one. Make a series for each month.";
        if (!isCatch && series.IsAtAge && source.Measures is not ("numbers" or "recruits" or "post_recruits"))
            return $"measures {source.Measures}, and is fitted as numbers at age. Change 'measures' in one place or the other.";
        return series.IsAtAge && !source.HasClasses ? "has no values by age. Give it 'sd_at_age' or a 'sample_size'." : null;
    }

    private static SeriesOutline Catches(Node block, string name, EstimatorContext context) =>
        context.Series(name)
        ?? throw block.Error(
            $"an operating model observes no '{name}'. Add the series '{name}: {{measures: catch_numbers, sd_at_age: 0.2}}'."
        );

    private static AgeFeed OfFile(Node block, Node named, EstimatorContext context, int sampledFrom)
    {
        AssessmentFile file = AssessmentFile.Load(named.FilePath(), block.Context.Files, named.Location);
        if (file.Model is not AgeAssessment model)
            throw named.Error("this is not an age_structured assessment. Name one, or change this estimator's type.");
        AgeData data = model.Data;
        SeriesOutline?[] sources =
        [
            Catches(block, AgeExport.CatchAtAge, context),
            .. data.Series[1..].Select(survey => context.Series(survey.Name)),
        ];
        if (sources.Count(source => source is not null) < 2)
            throw named.Error(
                $"an operating model observes none of this assessment's surveys "
                    + $"({string.Join(", ", data.Series[1..].Select(survey => survey.Name))}). Add a series of the same name."
            );
        return new AgeFeed(data, model.Biology, sources, sampledFrom)
        {
            Settings = model.Settings with { Reference = AgeOutlookSettings.ReadReference(block) ?? model.Settings.Reference },
            Adjust = model.Adjust,
            Method = file.Settings.Method,
        };
    }

    private static AgeFeed OfKeys(Node block, EstimatorContext context, int sampledFrom)
    {
        AgeSummary stock = context.BaseStock()
            ?? throw block.Error(
                "without an 'assessment', the biology is the base operating model's, which must be age-structured."
            );
        int usualFirst = stock.FirstAge == 0 && stock.Ages > 2 ? 1 : 0;
        Range ages = block.Optional("ages") is { } stated
            ? AgeForm.Ages(stated, stock.FirstAge, stock.Ages)
            : usualFirst..Math.Min(stock.Ages, usualFirst + UsualAges);
        stock = stock.Pooled(ages);
        if (stock.Ages is < 2 or > AgeReader.MostAges)
            throw block["ages"].Error(Invariant($"the model takes 2 to {AgeReader.MostAges} ages."));
        AgeData form = AgeForm.Read(block, stock.FirstAge, stock.Ages) with
        {
            LeastSd = LeastSd,
            HighestCorrelation = HighestCorrelation,
        };
        SeriesOutline catches = Catches(block, block.Block("catch").Optional("series")?.Text() ?? AgeExport.CatchAtAge, context);
        IReadOnlyList<(string Name, Node Value)> surveys = block["surveys"].Entries();
        if (surveys.Count == 0)
            throw block["surveys"].Error("name at least one series, as in {survey: {}}.");
        AgeSeries Survey((string Name, Node Keys) survey)
        {
            if (context.Series(survey.Name) is not { } source)
                throw survey.Keys.Error(
                    $"an operating model observes no series '{survey.Name}'. {Spelling.Suggest(survey.Name, context.SeriesNames)}"
                );
            Range columns =
                AgeForm.Measures(survey.Keys) != AgeIndex.Numbers ? 0..1
                : survey.Keys.Optional("ages") is { } own ? AgeForm.Ages(own, form.FirstAge, form.Ages)
                : ..;
            return AgeForm.Survey(survey.Name, survey.Keys, form, columns) with { Time = (source.Months[0] - 1) / 12.0 };
        }

        form = form with { Series = [.. form.Series, .. surveys.Select(Survey)] };
        block.ThrowIfErrors();
        if (catches.YearsBeforeStart < AgeData.FewestYears)
            throw block.Error(
                Invariant(
                    $"the first fit needs '{catches.Name}' by age for {AgeData.FewestYears} years, and an operating model has {catches.YearsBeforeStart}. "
                )
                    + "Give the series 'past_years' for a stock from Stock Synthesis, "
                    + "or else a history or an earlier 'start' with an 'interim'."
            );
        double[] Each(double value) => [.. Enumerable.Repeat(value, stock.Ages)];
        double[] maturity = [.. stock.Fecundity.Zip(stock.Weight, (fecundity, weight) => weight > 0 ? fecundity / weight : 0)];
        var biology = new AgeYear(
            stock.M,
            maturity,
            stock.Weight,
            stock.CatchWeight,
            Each(stock.SpawningTime),
            Each(stock.SpawningTime),
            Each(1)
        );
        return new AgeFeed(form, biology, [catches, .. surveys.Select(survey => context.Series(survey.Name))], sampledFrom)
        {
            Settings = AgeOutlookSettings.Usual with { Reference = AgeOutlookSettings.ReadReference(block) },
            Adjust = AgeParameters.ReadSettings(block.Block("parameters"), form),
            Method = FitMethod.PosteriorMode,
        };
    }
}
