namespace Mse.Assessment;

/// <summary>
/// A fit as an operating model.
/// It starts in the January after the last catch, or in February where that January's survey was fitted.
/// </summary>
internal static class CatchSurveyExport
{
    public const string StockWeight = "stock_weight";

    public static OperatingExport Write(CatchSurveyReader input)
    {
        CatchSurveyData data = input.Data;
        (int from, int to) = input.Settings.Reference.Years(data);
        bool surveyed = data.Catch.Length < data.Years;
        Month start = new Month(data.FirstYear + data.Catch.Length, 1) + (surveyed ? 1 : 0);
        double weight = CatchSurveyReference.RecentWeight(input.Weights);
        double catchWeight = CatchSurveyReference.RecentWeight(input.CatchWeights);
        double catchSd = Math.Sqrt(data.CatchSd.Where(double.IsFinite).Average(sd => sd * sd));
        List<string> parameters = input.Settings.M.IsFixed ? [Invariant($"m_per_year: {input.Settings.M.Start:R}")] : [];
        if (input.HasWeights)
            parameters.Add(Invariant($"weight: {weight:R}, catch_weight: {catchWeight:R}"));
        string[] lines =
        [
            "type: catch_survey",
            $"start: {start}",
            "draws: {file: draws.parquet}",
            $"parameters: {{{string.Join(", ", parameters)}}}",
            Invariant($"recruitment: {{type: resample, from: {data.FirstYear}, to: {data.LastYear}}}"),
            .. Predation(input),
            input.Settings.Reference.Ratio is { } ratio
                ? Invariant($"reference: {{basis: spr, ratio: {ratio:R}}}")
                : Invariant($"reference: {{basis: years, from: {from}, to: {to}}}"),
            "past: {ssb_ratio: ssb_ratio, f_ratio: f_ratio, ssb: ssb, catch: catch}",
            "observation:",
            "  history: fitted-history.csv",
            "  series:",
            Invariant($"    catch_numbers: {{measures: catch_numbers, sd: {catchSd:R}}}"),
            .. input.Predation is null ? Array.Empty<string>() : ["    predation: {measures: predation, q: 1}"],
            .. HandsOverWeights(input) ? [$"    {StockWeight}: {{measures: {StockWeight}, q: 1}}"] : Array.Empty<string>(),
            .. data.Indices.Select(index => Series(input, index)),
        ];
        return new OperatingExport(string.Join('\n', lines) + "\n", History(input, surveyed ? 12 : 1));
    }

    /// <summary>A sentence for each index that has ended, or that skips years.</summary>
    public static IEnumerable<string> Schedules(CatchSurveyData data) =>
        data.Indices.Select(index => ScheduleOf(index, data).Describe(index.Settings.Name)).OfType<string>();

    private static SurveySchedule ScheduleOf(SurveyIndex index, CatchSurveyData data) =>
        SurveySchedule.Of(index.Points.Select(point => data.FirstYear + point.Year), data.LastYear);

    private static bool HandsOverWeights(CatchSurveyReader input) =>
        input.HasWeights && input.Data.Indices.All(index => index.Settings.Name != StockWeight);

    private static string[] Predation(CatchSurveyReader input) =>
        input.Predation is not { } index
            ? []
            :
            [
                "predation:",
                Invariant($"  index: {{first_year: {index.FirstYear}, values: ")
                    + Invariant($"[{string.Join(", ", index.Values.Select(value => Invariant($"{value:R}")))}]}}"),
                Invariant($"  base_years: {{from: {index.BaseYears.From}, to: {index.BaseYears.To}}}"),
            ];

    private static string Series(CatchSurveyReader input, SurveyIndex index)
    {
        ParameterSpec relative = input.Settings.Surveys[index.Settings.Survey].Relative;
        string measure = index.Settings.Part switch
        {
            SurveyPart.Recruits => "recruits",
            SurveyPart.PostRecruits => "post_recruits",
            _ => relative.IsFixed
                ? Invariant($"numbers, recruit_selectivity: {relative.Start:R}")
                : $"numbers, recruit_selectivity: \"{relative.Name}\"",
        };
        double sd = Math.Sqrt(index.Points.Average(point => point.Sd * point.Sd));
        string schedule = ScheduleOf(index, input.Data).Keys;
        return Invariant($"    {index.Settings.Name}: {{measures: {measure}, month: ")
            + Invariant($"{input.Months[index.Settings.Survey]}, sd: {sd:R}{schedule}}}");
    }

    // A history that ends within a year needs a row for each month.
    // Its catch is then in twelfths, and that last January has none.
    private static Frame History(CatchSurveyReader input, int rowsAYear)
    {
        CatchSurveyData data = input.Data;
        int rows = data.Catch.Length * rowsAYear + data.Years - data.Catch.Length;
        T[] Column<T>(Func<int, int, T> of) => [.. Enumerable.Range(0, rows).Select(row => of(row / rowsAYear, row % rowsAYear))];
        double Landed(int year) => year < data.Catch.Length ? data.Catch[year] : double.NaN;
        Frame history = new Frame(rows).Add("year", Column((year, _) => data.FirstYear + year));
        if (rowsAYear > 1)
            history.Add("month", Column((_, month) => month + 1));
        history
            .Add("catch", Column((year, _) => Landed(year) > 0 ? Landed(year) * input.CatchWeights[year] / rowsAYear : 0))
            .Add("catch_numbers", Column((year, month) => month == 0 ? Landed(year) : double.NaN));
        if (input.Predation is not null)
            history.Add("predation", Column((year, month) => month == 0 ? data.MMultipliers[year] : double.NaN));
        if (HandsOverWeights(input))
            history.Add(StockWeight, Column((year, month) => month == 0 ? input.Weights[year] : double.NaN));
        foreach ((IndexSettings index, SurveyPoint[] points) in data.Indices)
        {
            int taken = (input.Months[index.Survey] - 1) % rowsAYear;
            double[] Of(Func<SurveyPoint, double> part) =>
                Column(
                    (year, month) =>
                        points
                            .Where(point => point.Year == year && month == taken)
                            .Select(part)
                            .DefaultIfEmpty(double.NaN)
                            .First()
                );
            history.Add(index.Name, Of(point => point.Value)).Add($"sd[{index.Name}]", Of(point => point.Sd));
        }

        return history;
    }
}
