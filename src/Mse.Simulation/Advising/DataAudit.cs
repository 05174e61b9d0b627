using Mse.Hcr;
using Mse.Operating;

namespace Mse.Simulation;

/// <summary>Real data against what a procedure was tested with: what is missing, unused, revised or in the wrong unit.</summary>
internal sealed class DataAudit(History data, IReadOnlyList<Table> tables, ObservationModel observation, Candidate candidate)
{
    private static readonly string[] CommonHeadings = ["", "year", "month", "date", "catch", "effort"];

    private RuleDefinition Rule => candidate.Procedure.Rule;

    public bool ReadsCatchRates => Rule.Shape?.XAxis == RuleAxis.CatchRate;

    /// <summary>How many months after the data a decision can still see nothing newer, because all that it reads is released that late.</summary>
    public int MonthsAhead => SeriesRead.Select(series => series.Delay).Append(observation.Delay).Min();

    /// <summary>Months without a catch. A catch-rate rule also misses those without effort, from the first that has one.</summary>
    public IReadOnlyList<string> MissingMonths
    {
        get
        {
            int firstEffort = ReadsCatchRates ? Array.FindIndex(data.Effort, double.IsFinite) : int.MaxValue;
            return [.. Enumerable.Range(0, data.Catch.Length)
                .Where(month => double.IsNaN(data.Catch[month]) || (month > firstEffort && double.IsNaN(data.Effort[month]))).Select(month =>
                (data.First + month).ToString())];
        }
    }

    // An assessment or a program may read any series.
    private IEnumerable<Series> SeriesRead =>
        observation.Series.Where(series => candidate.Refits || Rule.Program is not null || Rule.Series?.Is(series.Name) == true);

    public IEnumerable<string> Warnings(Month start, Month lastDecision)
    {
        if (MissingMonths is { Count: > 0 } missing)
        {
            string treatment = candidate.Refits ? "the assessment fills in its catch" : "it leaves a catch-rate index where it was";
            yield return $"Data are missing for {MonthRuns.Describe(missing)}. A missing month is not a closure: {treatment}.";
        }

        foreach (Series series in SeriesRead)
        {
            if (Absent(series, start, lastDecision) is [_, ..] absent)
                yield return $"The series '{series.Name}' has no value for {MonthRuns.Describe(absent)}, though the procedure was tested with one.";
        }

        if (data.HasLaterRows) yield return $"The rows after {data.End - 1} have no catch or effort, and are taken as months still to come.";
        if (data.Revised.Count > 0)
            yield return $"For {MonthRuns.Describe([.. data.Revised.Select(month => month.ToString())])}, "
                + "these data replace different values in the scenario's history.";
        if (tables.SelectMany(table => table.Headings).Where(heading => !IsRead(heading)).Distinct().ToArray() is [_, ..] unused)
            yield return $"These columns were not used: {string.Join(", ", unused)}. "
                + $"The scenario reads {string.Join(", ", observation.Series.Select(series => series.Name).Prepend("effort").Prepend("catch"))}.";
        double rate = observation.CatchRateScale * Statistics.Median(data.CatchPerEffort.TakeLast(24));
        if (ReadsCatchRates && Rule.Shape is { Trigger: double trigger } && (rate > 5 * trigger || rate < trigger / 5))
            yield return $"The data's recent catch rate is {Figures.Number(rate)}, but the trigger is {Figures.Number(trigger)}. "
                + "Check that catch and effort are in the scenario's units.";
    }

    private string[] Absent(Series series, Month start, Month lastDecision)
    {
        HashSet<Month> given = [.. data.Releases.Where(release => release.Series == series.Name).Select(release => release.Value.Month)];
        return [.. Enumerable.Range(0, Math.Max(0, lastDecision - series.Delay - start + 1)).Select(month => start + month)
            .Where(month => series.IsTakenIn(month) && month.Year <= series.Until)
            .Select(month => series.Measure.IsFlow ? series.StartOfPeriod(month) : month).Where(month => !given.Contains(month)).Select(month =>
            month.ToString())];
    }

    private bool IsRead(string heading) =>
        CommonHeadings.Contains(heading, StringComparer.OrdinalIgnoreCase)
        || observation.Series.Any(series => heading.Equals($"sd[{series.Name}]", StringComparison.OrdinalIgnoreCase)
        || heading.Split('[')[0].Equals(series.Name, StringComparison.OrdinalIgnoreCase));
}
