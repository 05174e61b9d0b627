using System.Text;
using System.Text.Json;

namespace Mse.Assessment;

/// <summary>
/// Hands a fitted production model to a scenario.
/// An index goes on at its own interval, with the catchability and error of its last period.
/// </summary>
internal static class ProductionExport
{
    public const string Predators = "predator_biomass";

    public static OperatingExport Make(ProductionParameters layout)
    {
        ProductionData data = layout.Data;
        Frame history = new Frame(data.Years)
            .Add("year", [.. Enumerable.Range(data.FirstYear, data.Years)])
            .Add("catch", data.Catch);
        var series = new StringBuilder();
        var columns = new StringBuilder();
        foreach (FittedIndex index in LastPeriods(layout))
        {
            string name = index.Setup!.Index;
            history.Add(name, ByYear(index, index.Values, data.Years));
            if (data.Indices[name].LogSd is { } supplied)
                history.Add($"sd[{name}]", ByYear(index, Array.ConvertAll(index.Years, year => supplied[year]), data.Years));
            string dependent = index.Setup.Block.Peek("fishery_dependent")?.Flag() is { } stated
                ? $", fishery_dependent: {(stated ? "true" : "false")}"
                : "";
            string keys = Invariant(
                $"measures: biomass, month: {Math.Round(12 * index.Timing[0]) + 1}{ScheduleOf(index, data).Keys}{dependent}"
            );
            series.Append(Invariant($"    {Quoted(name)}: {{{keys}}}\n"));
            string error = index.KnownVariance is null ? "sd" : "total_sd";
            if (name != index.Name)
                columns.Append(Invariant($"    {Quoted($"q[{name}]")}: {Quoted($"q[{index.Name}]")}\n"));
            if (name != index.Name || error != "sd")
                columns.Append(Invariant($"    {Quoted($"sd[{name}]")}: {Quoted($"{error}[{index.Name}]")}\n"));
        }

        if (data.Predators is not null)
        {
            history.Add(Predators, data.Predators);
            series.Append(Invariant($"    {Predators}: {{measures: {Predators}, q: 1}}\n"));
        }

        if (Array.Find(layout.Series, one => one is { Setup: null, Count: > 0 }) is { } eaten)
        {
            history.Add(eaten.Name, ByYear(eaten, eaten.Values, data.Years));
            series.Append(Invariant($"    {eaten.Name}: {{measures: consumption{ScheduleOf(eaten, data).Keys}}}\n"));
        }

        string yaml =
            Invariant($"type: production\nstart: {new Month(data.LastYear + 1, 1)}\ndraws:\n  file: draws.parquet\n")
            + (columns.Length > 0 ? $"  columns:\n{columns}" : "")
            + (
                data.Predators is { } predators
                    ? Invariant($"parameters:\n  predator_biomass: {predators[^1]:R}   # that of {data.LastYear}\n")
                    : ""
            )
            + "past: {ssb_ratio: b_bmsy, f_ratio: f_fmsy, ssb: ssb, catch: catch}\n"
            + $"observation:\n  history: fitted-history.csv\n  series:\n{series}";
        return new OperatingExport(yaml, history);
    }

    /// <summary>A sentence for each index that its data show to have ended, or to skip years.</summary>
    public static IEnumerable<string> Schedules(ProductionParameters layout) =>
        LastPeriods(layout)
            .Where(index => index.Setup!.To >= layout.Data.LastYear)
            .Select(index => ScheduleOf(index, layout.Data).Describe(index.Setup!.Index))
            .OfType<string>();

    private static IEnumerable<FittedIndex> LastPeriods(ProductionParameters layout) =>
        layout
            .Series.Where(index => index is { Setup: not null, Count: > 0 })
            .GroupBy(index => index.Setup!.Index)
            .Select(periods => periods.Last());

    private static SurveySchedule ScheduleOf(FittedIndex index, ProductionData data)
    {
        // A year that is left out of the fit still had its survey.
        IEnumerable<int> leftOut = (index.Setup?.LeftOut ?? []).Where(year =>
            year > data.FirstYear + index.Years[^1] && year <= data.LastYear
        );
        SurveySchedule schedule = SurveySchedule.Of(
            index.Years.Select(year => data.FirstYear + year),
            data.LastYear - leftOut.Count()
        );
        return index.Setup?.To < data.LastYear ? schedule with { LastYear = index.Setup.To, HasEnded = true } : schedule;
    }

    private static string Quoted(string name) => JsonSerializer.Serialize(name);

    private static double[] ByYear(FittedIndex index, double[] values, int years) =>
        [
            .. Enumerable
                .Range(0, years)
                .Select(year => Array.IndexOf(index.Years, year) is >= 0 and var i ? values[i] : double.NaN),
        ];
}
