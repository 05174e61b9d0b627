using Mse.Assessment;
using Mse.Hcr;
using Mse.Operating;
using Mse.Reporting;

namespace Mse.Simulation;

/// <summary>Real data against what a procedure was tested with: what is missing, unused, revised or in the wrong unit.</summary>
internal sealed class DataAudit(History data, IReadOnlyList<Table> tables, OperatingModel model, Procedure procedure)
{
    private readonly ObservationModel observation = model.Dynamics.Observation;

    private RuleDefinition Rule => procedure.Policy.Rule;

    public bool ReadsCatchRates => Rule.ReadsCatchRate;

    /// <summary>The first month of the data.</summary>
    public Month First =>
        data.Catch.Length > 0 ? data.First : new Month(data.Releases.Min(release => release.Value.Month.Year), 1);

    /// <summary>The month after the data. For a procedure that needs no catch, its series count too.</summary>
    public Month End =>
        (Estimator?.CatchSeries is null ? SeriesEnds : LastValues.Select(last => last.Month + 1))
            .Append(data.End)
            .MaxBy(month => month.Serial);

    /// <summary>
    /// How many months after the data a decision can still see nothing newer, because all that it reads is released that late.
    /// </summary>
    public int MonthsAhead =>
        Estimator?.CatchSeries is { } catches
            ? MonthsToNextValue(catches)
            : SeriesRead.Select(series => series.Delay).Append(observation.Delay).Min();

    /// <summary>Whether the quota in force stands in for the catch of the months after the last.</summary>
    public bool AssumesLaterCatch => Estimator?.CatchSeries is not null && data.Catch.Length > 0;

    /// <summary>
    /// Months without a catch. A catch-rate rule also misses those without effort, from the first that has one.
    /// </summary>
    public IReadOnlyList<string> MissingMonths
    {
        get
        {
            int firstEffort = ReadsCatchRates ? Array.FindIndex(data.Effort, double.IsFinite) : int.MaxValue;
            return
            [
                .. Enumerable
                    .Range(0, data.Catch.Length)
                    .Where(month => double.IsNaN(data.Catch[month]) || (month > firstEffort && double.IsNaN(data.Effort[month])))
                    .Select(month => (data.First + month).ToString()),
            ];
        }
    }

    private IEnumerable<Series> SeriesRead =>
        observation.Series.Where(series => procedure.SeriesReadIn(model).Contains(series.Name));

    private EstimatorDefinition? Estimator => procedure.Estimators?[model.Name].Definition;

    private IEnumerable<Month> SeriesEnds =>
        procedure.SeriesReadIn(model).Where(_ => !NeedsCatch(procedure, tables)).Select(data.EndOf).OfType<Month>();

    // When the last value of each series was taken or completed, in the data or in the estimator's own file.
    private IEnumerable<(string Series, Month Month)> LastValues =>
        SeriesRead.SelectMany(series =>
            data.Releases.Where(release => release.Series == series.Name)
                .Select(release => release.After - series.Delay)
                .Concat(
                    Estimator!.OwnLastYears.TryGetValue(series.Name, out int year) ? [new Month(year, series.Months[^1])] : []
                )
                .OrderBy(month => month.Serial)
                .TakeLast(1)
                .Select(month => (series.Name, month))
        );

    /// <summary>Throws if the tables hold nothing that moves the data on.</summary>
    public void RequireNewData(Location place)
    {
        var given = new History(tables, observation.Series, null);
        if (given.Catch.Length > 0 || (AssumesLaterCatch && given.Releases.Count > 0))
            return;
        string[] needed = NeedsCatch(procedure, tables) ? [] : [.. procedure.SeriesReadIn(model)];
        if (needed.Length == 0)
            throw new InputException(place, "there is no catch or effort in these data. Add 'catch' and 'effort' columns.");
        if (needed.All(name => data.EndOf(name) is null))
            throw new InputException(place, $"there is no value of '{needed[0]}' in these data. Add that column.");
    }

    public IEnumerable<string> Warnings(Month start, Month lastDecision)
    {
        if (MissingMonths is { Count: > 0 } missing && procedure.ReadsCatch)
            yield return AdviceWords.Missing(missing, procedure.Refits);

        foreach (Series series in SeriesRead)
        {
            if (Absent(series, start, lastDecision) is [_, ..] absent)
                yield return AdviceWords.Absent(series.Name, absent);
            string[] held =
            [
                .. data
                    .Releases.Where(release => release.Series == series.Name && release.After - lastDecision > 0)
                    .Select(release => release.Value.Month.ToString()),
            ];
            if (held.Length > 0)
                yield return AdviceWords.NotYetDue(series.Name, held, lastDecision);
        }

        foreach (string slip in UnitSlips.Find(new History(tables, observation.Series, null), model, SeriesRead))
            yield return slip;
        if (AssumesLaterCatch && lastDecision - observation.Delay - data.End >= 0)
            yield return AdviceWords.AssumedCatch(data.End);
        else if (data.HasLaterRows && End == data.End)
            yield return AdviceWords.BlankRows(data.End - 1);
        if (data.Revised.Count > 0)
            yield return AdviceWords.Revised([.. data.Revised.Select(month => month.ToString())]);
        if (
            tables
                .SelectMany(table => History.UnusedHeadings(table, observation.Series))
                .Except(observation.IgnoredColumns, StringComparer.OrdinalIgnoreCase)
                .Distinct()
                .ToArray()
            is [_, ..] unused
        )
            yield return AdviceWords.Unused(unused, ["catch", "effort", .. observation.Series.Select(one => one.Name)]);
        double rate = observation.CatchRateScale * Statistics.Median(data.CatchPerEffort.TakeLast(24));
        if (Rule.Shape is { XAxis: RuleAxis.CatchRate, Trigger: double trigger } && (rate > 5 * trigger || rate < trigger / 5))
            yield return AdviceWords.OddCatchRate(rate, trigger);
    }

    // A user's own rule may read either. It is taken to need the catch if it is given any.
    private static bool NeedsCatch(Procedure procedure, IReadOnlyList<Table> tables) =>
        procedure.Policy.Rule.IsOwn && !procedure.Refits
            ? tables.Any(table => table.Has("catch"))
            : procedure.ReadsCatch || procedure.Policy.Rule.BudgetPerMonth is not null;

    // Once this year's first survey is in, the others need not be waited for: only the year's catch ends it.
    private int MonthsToNextValue(string catches)
    {
        Month end = LastValues.Select(last => last.Month + 1).DefaultIfEmpty(End).MaxBy(month => month.Serial);
        bool isUnderWay = LastValues.Any(last => last.Series == catches && last.Month + 1 != end);
        Series[] awaited = [.. SeriesRead.Where(series => !isUnderWay || series.Name == catches)];
        bool IsReleased(Series series, int ahead) => ahead >= series.Delay && series.IsDueIn(end + (ahead - series.Delay));
        int months = Enumerable.Range(0, 12).FirstOrDefault(ahead => awaited.Any(series => IsReleased(series, ahead)), 11);
        return Math.Max(end + months - End, observation.Delay);
    }

    private string[] Absent(Series series, Month start, Month lastDecision)
    {
        HashSet<Month> given =
        [
            .. data.Releases.Where(release => release.Series == series.Name).Select(release => release.Value.Month),
        ];
        return
        [
            .. Enumerable
                .Range(0, Math.Max(0, lastDecision - series.Delay - start + 1))
                .Select(month => start + month)
                .Where(series.IsDueIn)
                .Select(month => series.Measure.IsFlow ? series.StartOfPeriod(month) : month)
                .Where(month =>
                    !given.Contains(month) && month.Year > (Estimator?.OwnLastYears.GetValueOrDefault(series.Name) ?? 0)
                )
                .Select(month => month.ToString()),
        ];
    }
}
