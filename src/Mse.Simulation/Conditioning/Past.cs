using System.Globalization;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// A fitted trajectory among the draws, from columns such as `b_bmsy[2011]` or `ssb[2011-03]`. Values are [time][draw].
/// </summary>
internal sealed record Past(string Quantity, double[] Time, double[][] Values)
{
    public static List<Past> Read(Node block, Draws? draws)
    {
        List<Past> all = [];
        foreach (string quantity in (string[])["ssb_ratio", "f_ratio", "ssb", "catch"])
        {
            if (block.Optional(quantity) is not { } stem)
                continue;
            (string Name, double Time, bool Yearly)[] columns =
            [
                .. (draws?.Names ?? [])
                    .Select(name => Parse(name, stem.Text()))
                    .Where(column => column.Time > 0)
                    .OrderBy(column => column.Time),
            ];
            if (columns.Length == 0)
                stem.Report($"the draws have no columns like {stem.Text()}[2011] or {stem.Text()}[2011-03].");
            all.Add(
                new Past(
                    quantity,
                    Array.ConvertAll(columns, column => column.Time),
                    Array.ConvertAll(columns, column =>
                        Array.ConvertAll(draws!.Column(column.Name, Interval.Any, stem.Location), value =>
                            quantity == "catch" && column.Yearly ? value / 12 : value
                        )
                    )
                )
            );
        }

        return all;
    }

    /// <summary>An assessment's own trajectories, against the model's reference levels.</summary>
    public static List<Past> Of(StockRecord record, OperatingModel model)
    {
        int rows = model.Dynamics.Parameters.Rows;
        ReferenceLevels[] levels =
        [
            .. record.Ssb.Select((_, row) => model.Levels(model.Dynamics.Condition(new Draw(0, 0, rows > 0 ? row : -1)))),
        ];
        double[] years = [.. record.Ssb[0].Select((_, year) => (double)record.FirstYear + year)];
        Past Each(string quantity, Func<int, int, double> value) =>
            new(quantity, years, [.. years.Select((_, year) => levels.Select((_, row) => value(row, year)).ToArray())]);
        return
        [
            Each("ssb_ratio", (row, year) => record.Ssb[row][year] / levels[row].Ssb),
            Each("ssb", (row, year) => record.Ssb[row][year]),
            Each("f_ratio", (row, year) => record.FPerYear[row][year] / 12 / levels[row].F),
            Each("catch", (_, year) => record.Catch[(12 * year)..(12 * year + 12)].Average()),
        ];
    }

    /// <summary>The reported catch, over the years that have every month. Empty if none has.</summary>
    public static IEnumerable<Past> OfCatch(History history)
    {
        (double Year, double Mean)[] years =
        [
            .. history
                .Catch.Index()
                .GroupBy(month => (history.First + month.Index).Year, month => month.Item)
                .Where(year => year.Count(double.IsFinite) == 12)
                .Select(year => ((double)year.Key, year.Average())),
        ];
        if (years.Length > 0)
            yield return new Past(
                "catch",
                Array.ConvertAll(years, year => year.Year),
                Array.ConvertAll(years, year => new[] { year.Mean })
            );
    }

    public PastSeries Describe(DrawOrder order)
    {
        double[][] bands = Array.ConvertAll(Values, draws => Statistics.Quantiles(draws, 0.05, 0.5, 0.95));
        double[] Band(int place) => Array.ConvertAll(bands, band => band[place]);
        return new PastSeries(
            Quantity,
            Time,
            Band(0),
            Band(1),
            Band(2),
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(order.RowOf)
                    .Select(row => Array.ConvertAll(Values, draws => draws[Math.Max(0, row) % draws.Length])),
            ]
        );
    }

    private static (string Name, double Time, bool Yearly) Parse(string name, string stem)
    {
        string when = name.StartsWith(stem + "[", StringComparison.Ordinal) ? name[(stem.Length + 1)..].TrimEnd(']') : "";
        return int.TryParse(when, CultureInfo.InvariantCulture, out int year)
            ? (name, year, true)
            : (name, Month.TryParse(when, out Month month) ? month.Serial / 12.0 : 0, false);
    }
}
