using Mse.Operating;
using static Mse.Simulation.UserInputs;

namespace Mse.Simulation;

/// <summary>
/// Names what an operating model is given that can change nothing in this study, or not what its author will expect.
/// </summary>
internal sealed class IdleModelInputs(
    OperatingModel model,
    IReadOnlyList<OperatingModel> models,
    IReadOnlyList<Procedure> procedures
)
{
    private readonly OperatingDynamics dynamics = model.Dynamics;
    private readonly HashSet<string> seriesRead = [.. procedures.SelectMany(procedure => procedure.SeriesReadIn(model))];

    /// <summary>A finding that several models share is given once.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<OperatingModel> models, IReadOnlyList<Procedure> procedures) =>
        models
            .SelectMany(model =>
                new IdleModelInputs(model, models, procedures)
                    .Findings()
                    .Select(finding => (OperatingModel: model, Finding: finding))
            )
            .GroupBy(pair => pair.Finding, pair => pair.OperatingModel)
            .Select(same => $"In {Names.OfModels(same)}, {same.Key}");

    private IEnumerable<string> Findings() =>
        [
            .. History(),
            .. UnreadSeries(),
            .. dynamics.Observation.Series.Where(series => seriesRead.Contains(series.Name)).SelectMany(Series),
            .. Stresses(),
            .. Events(),
            .. Interim(),
            .. Settings(),
            .. IdleStockInputs.Findings(model),
            .. IdleFleetInputs.OfModel(model, procedures),
        ];

    private IEnumerable<string> History()
    {
        if (model.States("observation.ignore_columns") && dynamics.Observation.Tables.Count == 0)
            yield return "'ignore_columns' changes nothing, because there is no history.";
        foreach (Table table in dynamics.Observation.Tables.Where(table => !IsFromFit(table.File)))
        {
            if (
                Operating
                    .History.UnusedHeadings(table, dynamics.Observation.Series)
                    .Except(dynamics.Observation.IgnoredColumns, StringComparer.OrdinalIgnoreCase)
                    .ToArray()
                is [_, ..] unused
            )
                yield return $"nothing reads the {Names.Of("column", unused)} of {Path.GetFileName(table.File)}. "
                    + $"A history gives {string.Join(", ", ["catch", "effort", .. model.SeriesNames])}: "
                    + "rename a column, add a series of its name, or list it under 'ignore_columns'.";
        }
    }

    private Node BlockOf(Series series) => model.Block.PeekPath("observation.series")!.Peek(series.Name)!;

    private IEnumerable<string> UnreadSeries()
    {
        bool IsSetByUser(Node block) => block.PeekKeys().Any(key => key != "until" && IsFromUser(block.Peek(key)!));
        string[] unread =
        [
            .. dynamics
                .Observation.Series.Where(series => !seriesRead.Contains(series.Name) && IsSetByUser(BlockOf(series)))
                .Select(series => series.Name),
        ];
        if (unread.Length > 0)
            yield return $"no procedure reads the series {Names.Quoted(unread)}, so nothing that is set there changes a result.";
    }

    // A user's own code may read anything.
    private bool ReadsSizes(Procedure procedure, Series series) =>
        procedure.SeriesReadIn(model).Contains(series.Name)
        && (
            procedure.Policy.Rule.IsOwn
            || (procedure.Refits && procedure.Description.Estimator is not ("production" or "catch_survey"))
        );

    private IEnumerable<string> Series(Series series)
    {
        string path = $"observation.series.{series.Name}";
        Node block = BlockOf(series);
        if (series.Autocorrelation != 0 && !series.Sd.IsUsed)
            yield return $"'{path}.autocorrelation' changes nothing, because its 'sd' is 0.";
        if (
            series.SampleSize > 0
            && IsFromUser(block.Peek("sample_size")!)
            && !procedures.Any(procedure => ReadsSizes(procedure, series))
        )
            yield return $"'{path}.sample_size' changes nothing, because no procedure reads sizes.";
        int[] years = [.. dynamics.Observation.History.Values(series.Name).Select(value => value.Month.Year)];
        if (years.Length == 0)
        {
            if (
                model.States($"{path}.bias", 1)
                && procedures.All(procedure =>
                    procedure.Policy.Rule.TrendMonths > 0 || !procedure.SeriesReadIn(model).Contains(series.Name)
                )
            )
                yield return $"'{path}.bias' changes no advice, because a steady bias leaves a trend as it is. Try 'power'.";
            if (
                dynamics.Observation.Tables.Count > 0
                && !series.Measure.IsFlow
                && series.Q is { Varies: false, Fixed: double.NaN }
            )
                yield return $"the series '{series.Name}' has no 'q' and no value in the history, "
                    + "so its q is taken as 1. Name its column, or give it a 'q'.";
            yield break;
        }

        // A fit states the schedule that its data show, but for one stored by release 1.
        SurveySchedule real = SurveySchedule.Of(years, dynamics.Timeline.Start.Year - 1);
        if (real.HasEnded && block.Peek("until") is null)
            yield return Invariant($"the series '{series.Name}' has no real value after {real.LastYear}, yet is simulated. ")
                + Invariant($"Give it 'until: {real.LastYear}' if it has ended, or a later year if it goes on.");
        else if (
            !real.HasEnded
            && real.EveryYears > 1
            && block.Peek("every_years") is null
            && series.Until > dynamics.Timeline.Start.Year
        )
            yield return Invariant(
                $"the series '{series.Name}' has real values every {real.EveryYears} years, yet is simulated every year. "
            ) + Invariant($"Give it 'every_years: {real.EveryYears}', or 'every_years: 1' if that is meant.");
    }

    private IEnumerable<string> Stresses()
    {
        Series[] ofFleet =
        [
            .. dynamics.Observation.Series.Where(series =>
                seriesRead.Contains(series.Name) && (series.IsFisheryDependent || series.Measure.Name == "catch_rate")
            ),
        ];
        bool feelsEveryMonth =
            ofFleet.Any(series => series.Measure.IsFlow)
            || (
                model.HasEffort
                && procedures.Any(procedure =>
                    procedure.Policy.Rule.Control == Control.EffortPerMonth
                    || procedure.Policy.Limits?.MaxEffort < double.PositiveInfinity
                    || procedure.ReadsCatchRateIn(model)
                )
            );
        Event[] events = [.. dynamics.Timeline.Events.Where(one => one.Factors.GetValueOrDefault("catchability", 1) != 1)];
        List<string> ofCatchability = Stated(("fleet.creep_per_year", 0), ("fleet.hyperstability", 1));
        if (events.Length > 0)
            ofCatchability.Add("a catchability event");
        if (!feelsEveryMonth && ofFleet.Length == 0 && ofCatchability.Count > 0)
            yield return Unfelt(
                ofCatchability,
                "none limits effort or reads the fleet's catch rate. "
                    + "If a series is made from catch rates, give it 'fishery_dependent: true'"
            );
        bool IsMissed(Event one) =>
            !feelsEveryMonth && ofFleet.Length > 0 && !MonthsOf(one).Any(month => ofFleet.Any(series => series.IsDueIn(month)));
        foreach (Event one in events.Where(IsMissed))
            yield return Unfelt([$"the catchability event from {one.From} to {one.To}"], "no index is taken in those months");

        bool readsCatch = procedures.Any(procedure => procedure.ReadsCatch);
        List<string> ofCatch = Stated(
            ("observation.catch_rate_sd", 0),
            ("observation.catch_rate_bias", 1),
            ("observation.missing_share", 0)
        );
        if (!procedures.Any(procedure => procedure.Estimators is not null))
            ofCatch.AddRange(Stated(("observation.delay", 0)));
        bool feelsReporting =
            dynamics.Interim is { IsStatusQuo: false }
            || procedures.Any(procedure => procedure.Policy.Rule.Control == Control.CatchPerYear)
            || dynamics.Observation.Series.Any(series => seriesRead.Contains(series.Name) && series.Measure.IsLanded);
        if (!feelsReporting)
            ofCatch.AddRange(Stated(("observation.reported_share", 1)));
        if (!readsCatch && ofCatch.Count > 0)
            yield return Unfelt(ofCatch, "none reads the reported catch. A series has its own 'sd', 'bias' and 'delay'");
    }

    private List<string> Stated(params (string Path, double Neutral)[] keys) =>
        [.. keys.Where(key => model.States(key.Path, key.Neutral)).Select(key => $"'{key.Path}'")];

    private static string Unfelt(List<string> stresses, string reason) =>
        $"no procedure can feel {string.Join(" or ", stresses)}: {reason}.";

    private IEnumerable<Month> MonthsOf(Event one) =>
        Enumerable
            .Range(0, dynamics.Timeline.Months)
            .Select(month => dynamics.Timeline.Start + month)
            .Where(month => month - one.From >= 0 && one.To - month >= 0);

    private IEnumerable<string> Events()
    {
        Timeline timeline = dynamics.Timeline;
        foreach (Event one in timeline.Events)
        {
            foreach (string pressure in one.Factors.Keys)
            {
                // Stated recruits of the first year have joined already.
                int first =
                    pressure == "recruitment"
                    && dynamics.Parameters.Named("start_recruits") is { } given
                    && (given.Varies || given.Fixed >= 0)
                        ? 1
                        : 0;
                bool felt = MonthsOf(one)
                    .Any(month => month - timeline.Start >= first && dynamics.Stock.Feels(pressure, month.Number));
                string reason = pressure == "recruitment" ? "no recruits join in those months" : "the predators eat nothing";
                if (!felt)
                    yield return $"the event on {pressure} from {one.From} to {one.To} changes nothing, because {reason}.";
            }
        }

        if (dynamics.Reference.Moving && timeline.Events.Count == 0)
            yield return "'reference.moving' changes nothing, because there is no event.";
    }

    private IEnumerable<string> Interim()
    {
        if (dynamics.StatedInterim is not { } interim)
            yield break;
        Timeline timeline = dynamics.Timeline;
        if (timeline.InterimMonths == 0)
        {
            yield return "'interim' changes nothing, because the model's state "
                + $"belongs to {timeline.Start}, where the scenario starts.";
            yield break;
        }

        string span = $"{timeline.Start} to {timeline.RunStart - 1}";
        if (interim.Unused(timeline.Start, timeline.RunStart) is [_, ..] unused)
            yield return $"the interim runs from {span}, so its catch for the {Names.Of("date", unused)} is not used.";
        if (interim.CutsAYearShort(timeline.RunStart))
            yield return Invariant($"the interim's whole catch for {timeline.RunStart.Year} is ")
                + Invariant($"taken before {timeline.RunStart}, where the scenario starts. ")
                + "To say otherwise, give a table of monthly catches.";
    }

    private IEnumerable<string> Settings()
    {
        if (model.States("weight", 1) && model.Role == Results.Role.Robustness && !model.IsFromFactorial)
            yield return "'weight' changes nothing, because a robustness test carries none.";
        if (
            model.States("weight", 1)
            && model.Role == Results.Role.Reference
            && models.Count(other => other.Role == Results.Role.Reference) == 1
            && !model.IsFromFactorial
        )
            yield return "'weight' changes nothing, because there is no other reference model.";
        if (model.States("past.ssb"))
            yield return "'past.ssb' is in no chart, because the stock is drawn against its reference level. "
                + "Give 'past.ssb_ratio'.";
        if (
            model.States("fleet.max_f_per_month")
            && model.Block.PeekPath("fleet.max_f_per_month")!.Number(Interval.Any) > dynamics.Stock.MaxF
        )
            yield return Invariant(
                $"'max_f_per_month' changes nothing, because this type of stock stops at {dynamics.Stock.MaxF}."
            );

        double[] quarters = [.. dynamics.Season.Pattern.Chunk(3).Select(months => months.Sum() / 12)];
        if (
            quarters.Max() - quarters.Min() > 0.01
            && procedures.FirstOrDefault(procedure => procedure.Policy.Rule.BudgetPerMonth is not null) is { } capped
        )
            yield return $"the fleet's pattern puts from {Figures.Percent(quarters.Min())} "
                + $"to {Figures.Percent(quarters.Max())} of its effort in a quarter, "
                + $"but '{capped.Family}' caps every quarter alike. "
                + "Under that rule the pattern acts only within quarters, and a quarter with no weight is not fished."
                + (
                    dynamics.Stock.Fleets?.Names.Count > 1
                        ? " The fleets in season share each month's effort, which changes their shares of the year."
                        : ""
                );
    }
}
