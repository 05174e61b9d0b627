using System.Text;
using System.Text.Json;

namespace Mse.Assessment;

/// <summary>Hands a fitted production model to a scenario. An index goes on with the catchability and error of its last period.</summary>
internal static class ProductionExport
{
    public static OperatingExport Make(ProductionLayout layout)
    {
        ProductionData data = layout.Data;
        Frame history = new Frame(data.Years).Add("year", [.. Enumerable.Range(data.FirstYear, data.Years)]).Add("catch", data.Catch);
        StringBuilder series = new(), columns = new();
        foreach (FittedIndex index in layout.Series.Where(index => index is { Setup: not null, Count: > 0 })
            .GroupBy(index => index.Setup!.Index).Select(periods => periods.Last()))
        {
            string name = index.Setup!.Index, until = index.Setup.To < data.LastYear ? Invariant($", until: {index.Setup.To}") : "";
            history.Add(name, ByYear(index, index.Values, data.Years));
            if (data.Indices[name].LogSd is { } supplied)
                history.Add($"sd[{name}]", ByYear(index, Array.ConvertAll(index.Years, year => supplied[year]), data.Years));
            series.Append(Invariant($"    {Quoted(name)}: {{measures: biomass, month: {Math.Round(12 * index.Timing[0]) + 1}{until}}}\n"));
            string error = index.KnownVariance is null ? "sd" : "total_sd";
            if (name != index.Name) columns.Append(Invariant($"    {Quoted($"q[{name}]")}: {Quoted($"q[{index.Name}]")}\n"));
            if (name != index.Name || error != "sd") columns.Append(Invariant($"    {Quoted($"sd[{name}]")}: {Quoted($"{error}[{index.Name}]")}\n"));
        }

        string yaml = Invariant($"type: production\nstart: {new Month(data.LastYear + 1, 1)}\ndraws:\n  file: draws.parquet\n")
            + (columns.Length > 0 ? $"  columns:\n{columns}" : "")
            + (data.Predators is { } predators ? Invariant($"parameters:\n  predator_biomass: {predators[^1]:R}   # that of {data.LastYear}\n") : "")
            + "past: {ssb_ratio: b_bmsy, f_ratio: f_fmsy, ssb: ssb, catch: catch}\n"
            + $"observation:\n  history: fitted-history.csv\n  series:\n{series}";
        return new OperatingExport(yaml, history);
    }

    private static string Quoted(string name) => JsonSerializer.Serialize(name);

    private static double[] ByYear(FittedIndex index, double[] values, int years) =>
        [.. Enumerable.Range(0, years).Select(year => Array.IndexOf(index.Years, year) is >= 0 and var i ? values[i] : double.NaN)];
}
