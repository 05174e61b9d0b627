namespace Mse.Reporting;

/// <summary>What was allowed and what was caught: a row for each month, or for each year of a yearly fishery.</summary>
internal sealed class AdviceHistory(AdviceRecord advice, AdviceBasis basis, string adviceUnit, ReportStep? per)
{
    private const int RowsShown = 24;

    private bool IsYearly => advice.Quarter is null && basis.Policy.Every % 12 == 0 && per != ReportStep.Month;

    private string Caption =>
        Say(
            $"The allowance is in {adviceUnit:unit}, effort in {StoredWords.Of(basis.Units.Effort)} and catch in "
                + $"{StoredWords.Of(basis.Units.Catch)}."
        );

    /// <summary>Months in order, as calendar years where they make whole ones.</summary>
    public static string When(IReadOnlyList<string> months)
    {
        string[] years = [.. months.Select(month => month[..^3]).Distinct()];
        return months.Count == 12 * years.Length ? Listed(years) : Months(months);
    }

    public Section Section() =>
        new(
            IsYearly ? Say("Recent years") : Say("Recent months"),
            Say("The JSON file beside this page holds every month and every decision in full.")
        )
        {
            Tables = [IsYearly ? ByYear() : ByMonth()],
        };

    private static string Figure(double value) => Number(value, 5);

    // Years count from the month in which the procedure came into force.
    private TextTable ByYear()
    {
        bool hasEffort = advice.PastMonths.Any(month => double.IsFinite(month.Effort));
        string Total(AdvisedMonth[] year, Func<AdvisedMonth, double> part)
        {
            double[] known = [.. year.Select(part).Where(double.IsFinite)];
            return known.Length == year.Length ? Figure(known.Sum())
                : known.Length > 0 ? Say($"{Figure(known.Sum()):total} in {Counted.Months(known.Length):months}")
                : year.Any(month => advice.MissingMonths.Contains(month.Month)) ? Say("missing")
                : "–";
        }

        string Values(AdvisedMonth[] year, string series) =>
            string.Join(
                "; ",
                year.Where(month => month.Series?.ContainsKey(series) == true)
                    .Select(month => Figure(month.Series![series]))
                    .DefaultIfEmpty("–")
            );
        IReadOnlyList<string> Row(AdvisedMonth[] year) =>
            [
                When(Array.ConvertAll(year, month => month.Month)),
                StoredWords.Of(year[0].Zone),
                Figure(year.Max(month => month.Allowance)),
                .. hasEffort ? [Total(year, month => month.Effort)] : (string[])[],
                Total(year, month => month.Catch),
                .. basis.SeriesRead.Select(series => Values(year, series)),
            ];
        return new TextTable(
            Say("Year by year"),
            [
                Say("Year"),
                Say("Zone in force"),
                Say("Allowance"),
                .. hasEffort ? [Say("Effort")] : (string[])[],
                Say("Catch"),
                .. basis.SeriesRead,
            ],
            [.. advice.PastMonths.Concat(advice.ComingMonths).Chunk(12).TakeLast(RowsShown).Select(Row)],
            Caption
        );
    }

    private TextTable ByMonth()
    {
        Dictionary<string, Decision> decided = advice.Decisions.ToDictionary(decision => decision.After);
        bool budgeted = advice.Quarter is not null;
        string Cell(AdvisedMonth month, double value) =>
            double.IsNaN(value) && advice.MissingMonths.Contains(month.Month) ? Say("missing") : Figure(value);
        IReadOnlyList<string> Row(AdvisedMonth month) =>
            [
                month.Month,
                StoredWords.Of(month.Zone),
                Figure(month.Allowance),
                .. budgeted ? [Figure(month.Budget), Figure(month.Carry), Figure(month.Ceiling)] : (string[])[],
                Cell(month, month.Effort),
                Cell(month, month.Catch),
                Figure(month.CatchRate),
                .. basis.SeriesRead.Select(name => Figure(month.Series?.GetValueOrDefault(name, double.NaN) ?? double.NaN)),
                .. budgeted ? [Figure(decided.GetValueOrDefault(month.Month)?.Index ?? double.NaN)] : (string[])[],
            ];
        return new TextTable(
            Say("Month by month"),
            [
                Say("Month"),
                Say("Zone in force"),
                Say("Allowance"),
                .. budgeted ? [Say("Budget"), Say("Carry"), Say("Ceiling")] : (string[])[],
                Say("Effort"),
                Say("Catch"),
                Say("Catch rate"),
                .. basis.SeriesRead,
                .. budgeted ? [Say("Index after")] : (string[])[],
            ],
            [.. advice.PastMonths.TakeLast(RowsShown).Concat(advice.ComingMonths).Select(Row)],
            Caption
        );
    }
}
