namespace Mse.Core;

internal static class MonthRuns
{
    /// <summary>Months in order, with three or more in a row as a range: "2019-01 to 2019-04, 2020-02".</summary>
    public static string Describe(IReadOnlyList<string> months) => Describe(months, (first, last) => $"{first} to {last}");

    public static string Describe(IReadOnlyList<string> months, Func<string, string, string> span) =>
        string.Join(
            ", ",
            months
                .Index()
                .GroupBy(pair => Month.TryParse(pair.Item, out Month month) ? month.Serial - pair.Index : 0, pair => pair.Item)
                .Select(run => run.Count() > 2 ? span(run.First(), run.Last()) : string.Join(", ", run))
        );
}
