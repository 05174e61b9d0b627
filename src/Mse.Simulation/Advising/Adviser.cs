using Mse.Hcr;
using Mse.Operating;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Runs a procedure on real data, with the same manager and the same release of data as in the simulations.</summary>
internal sealed class Adviser
{
    private readonly List<Decision> decisions = [];
    private readonly List<AdvisedMonth> months = [];
    private readonly List<string> warnings = [];
    private readonly Scenario scenario;
    private readonly Procedure procedure;
    private readonly ObservationModel observation;
    private readonly DataFeed<Lanes1> feed;
    private readonly Manager<Lanes1> manager;
    private readonly ILaneRule<Lanes1> laneRule;

    // Null for a rule that is written across lanes.
    private readonly FisheryRule? single;
    private readonly DataAudit audit;
    private readonly Month start;
    private readonly double? initial;
    private RuleWorking? working;

    /// <summary>
    /// The scenario's base model says how the data are scaled, delayed and named. They are laid over its history.
    /// </summary>
    public Adviser(Scenario scenario, Procedure procedure, IReadOnlyList<Table> tables, AdviceOptions options)
    {
        OperatingModel model = scenario.BaseModel;
        this.scenario = scenario;
        this.procedure = procedure;
        observation = model.Dynamics.Observation;
        if (procedure.Estimators is not null && !procedure.Refits)
            throw new InputException(
                $"'{procedure.Name}' uses the '{procedure.Description.Estimator}' estimator, which exists only in simulation. "
                    + "Choose a procedure with a real assessment."
            );
        var place = new Location(tables[0].File);
        Data = new History(tables, observation.Series, null, observation.History);
        audit = new DataAudit(Data, tables, model, procedure);
        audit.RequireNewData(place);
        start = options.InForceFrom ?? DefaultStart();
        if (start - End > 0 && !FirstDecisionIsDue(start))
            throw new InputException(
                $"--from {start} leaves a gap after the data, which end in {End - 1}. Give {End} or earlier."
            );

        int unknownMonths = audit.AssumesLaterCatch ? End - Data.End + audit.MonthsAhead : 0;
        feed = new DataFeed<Lanes1>(observation, Data, unknownMonths);
        feed.Restart(options.StartingIndex ?? observation.CatchRateScale * Data.CatchPerEffort.FirstOrDefault(double.NaN));
        for (int month = 0; month < unknownMonths; month++)
            feed.Add(double.NaN, double.NaN);
        if (audit.ReadsCatchRates && double.IsNaN(feed.Reports.StartingCatchRate.Value))
            throw new InputException(
                place,
                "no month has both a catch and an effort above zero, so there is no catch rate. "
                    + "Check the 'catch' and 'effort' columns."
            );

        // The scenario's `initial` belongs to the scenario's start, and says nothing of another month.
        bool asTested = start == scenario.Start;
        double EarlierCatch(Month month, double[]? catchPerF) =>
            Data.CatchIn(month) is >= 0 and double landed ? landed : model.Dynamics.EarlierCatch(month, catchPerF);
        initial = options.Initial
            ?? (asTested ? Policy.Initial : null)
            ?? (Policy.Fleets.LimitsLandings ? null : Data.YearBefore(start, Policy.Rule.Control));
        if (initial is null && asTested && !Policy.Fleets.LimitsLandings && model.Dynamics.Interim is not null)
        {
            double lastYear = Enumerable.Range(1, 12).Sum(back => EarlierCatch(start - back, null));
            initial = Policy.Rule.Control == Control.CatchPerYear && lastYear >= 0 ? lastYear : procedure.InitialIn(model);
        }

        if (initial is null && Policy.NeedsInitial)
            throw new InputException(
                $"'{procedure.Name}' builds on the last advice, and the data do not cover the year before {start}. "
                    + "Give the advice then in force with --initial."
            );
        var background = new Background(start, initial, model.Dynamics.Season, EarlierCatch) { IsReal = true };
        if (Policy.Rule.LaneSettings is null)
            single = new FisheryRule(Policy, procedure.Estimators?[model.Name].Create(null), feed.OpenNext().Data, background);
        laneRule = Policy.Rule.LaneSettings?.Create([Policy], feed.Reports) ?? new RuleAdapter<Lanes1>([single!]);
        manager = new Manager<Lanes1>([Policy], [background], laneRule);
        if (options.StartingIndex is { } index)
            (Rule as IStartsFromIndex ?? throw new InputException("--starting-index is for the catch_rate rule alone.")).StartAt(
                index,
                Math.Max(0, start - Data.First)
            );
    }

    public History Data { get; }

    /// <summary>The month after the data.</summary>
    public Month End => audit.End;

    /// <summary>The named series that the procedure reads.</summary>
    public IReadOnlyList<string> SeriesRead => procedure.SeriesReadIn(scenario.BaseModel);

    // As it stands after the latest decision.
    private object Rule => single?.Rule ?? (object)laneRule;

    private bool FitFailed => single is { FitFailed: true };

    private Policy Policy => procedure.Policy;

    /// <summary>The named procedure, or the only one that looks at data.</summary>
    public static Procedure Choose(Scenario scenario, string? name)
    {
        bool IsMeant(Procedure one) =>
            name is null
                ? scenario.Procedures.Count == 1
                    || one.Refits
                    || !one.Description.Rule.StartsWith("constant_", StringComparison.Ordinal)
                : one.Name == name;
        return scenario.Procedures.Where(IsMeant).ToArray() is [Procedure only]
            ? only
            : throw new InputException(
                new Location(scenario.File),
                "name the adopted procedure with --procedure. "
                    + $"{Spelling.Suggest(name ?? "", scenario.Procedures.Select(one => one.Name))}"
            );
    }

    public AdviceRecord Advise(CancellationToken cancellation)
    {
        int known = End - start;
        for (
            int month = 0;
            month < manager.NextDecision + Policy.Lag || manager.NextDecision < known + audit.MonthsAhead;
            month++
        )
        {
            if (month == manager.NextDecision + Policy.Lag)
                Decide(cancellation);
            Open(month, known);
        }

        warnings.AddRange(audit.Warnings(start, start + (manager.NextDecision - Policy.Every)));
        if (scenario.Start - start > 0 && scenario.BaseModel.Dynamics.Interim is not null)
            warnings.Add(AdviceWords.StartsEarly(scenario.Start, scenario.Start - Policy.Lag, start));
        if (decisions[^1].BindingLimit == BindingLimit.Fallback)
            warnings.Add(FitFailed ? AdviceWords.AssessmentFailed : AdviceWords.TooFewData);
        return new AdviceRecord
        {
            Scenario = scenario.Name,
            Procedure = procedure.Name,
            Inputs = Manifest.HashInputs(scenario.Files, scenario.File),
            Control = Policy.Rule.Control,
            InForceFrom = start.ToString(),
            DataThrough = (End - 1).ToString(),
            MissingMonths = audit.MissingMonths,
            InitialAdvice = Policy.NeedsInitial ? initial!.Value : double.NaN,
            StartingIndex = Rule is IStartsFromIndex ? feed.Reports.StartingCatchRate.Value : double.NaN,
            Decisions = decisions,
            PastMonths = months[..Math.Max(0, known)],
            ComingMonths = months[Math.Max(0, known)..],
            Quarter = Policy.Rule.BudgetPerMonth is { } perMonth ? Account(known, perMonth) : null,
            Warnings = warnings,
        };
    }

    /// <summary>Of the latest decision.</summary>
    public AdviceBasis Basis()
    {
        const int LeastMonthsShown = 120;
        Observation[]? values = null;
        if (working is IndexWorking { Series: not IndexWindow.CatchRate } index)
        {
            Month first = End - Math.Max(LeastMonthsShown, Math.Max(0, End - start) + index.Months);
            values = [.. Data.Values(index.Series).Where(value => value.Month - first >= 0)];
        }

        return new AdviceBasis(procedure.Description, procedure.Terms, scenario.BaseModel.Dynamics.Units)
        {
            Working = working,
            SeriesRead = SeriesRead,
            IndexValues = values,
            ReadsCatchRate = Policy.Rule.ReadsCatchRate,
            Refits = procedure.Refits,
            Policy = Policy.Terms(),
        };
    }

    // A quarterly budget is kept from the data's last month on, so it cannot begin later.
    private bool FirstDecisionIsDue(Month from) =>
        Policy.Rule.BudgetPerMonth is null && from - Policy.Lag - End < audit.MonthsAhead;

    // The scenario's start if the data cover it or its first decision.
    // Otherwise the nearest month that keeps the procedure's rhythm and, for a budget, its quarter.
    private Month DefaultStart()
    {
        int every = Policy.Every;
        Month InStep(Month notAfter) => notAfter - ((notAfter - scenario.Start) % every + every) % every;
        if (scenario.Start - End <= 0)
            return scenario.Start - audit.First >= 0 ? scenario.Start : InStep(audit.First);
        return FirstDecisionIsDue(scenario.Start)
            ? scenario.Start
            : InStep(End - (Policy.Rule.BudgetPerMonth is null ? 0 : End.Serial % 3));
    }

    private void Decide(CancellationToken cancellation)
    {
        Month after = start + manager.NextDecision;
        feed.ReleaseAfter(after);
        manager.Assess(cancellation);
        manager.Decide();
        Advice advice = manager.Latest[0];
        Estimate? estimate = FitFailed ? null : single?.Estimate;
        working = (Rule as IShowsWorking)?.Working(estimate);
        bool isAssumed = audit.AssumesLaterCatch && after - observation.Delay - Data.End >= 0;
        decisions.Add(
            new Decision(
                after.ToString(),
                (isAssumed ? Data.End - 1 : after - observation.Delay).ToString(),
                (after + Policy.Lag).ToString(),
                working?.Index ?? double.NaN,
                estimate,
                advice.Zone,
                advice.Value,
                advice.BindingLimit == BindingLimit.None ? null : advice.BindingLimit
            )
            {
                IndexSlope = working?.IndexSlope ?? double.NaN,
                Assessed = StatusRecord.Of(estimate?.Working?.Own),
                AfterReleasedCatch = isAssumed ? null : StatusRecord.Of(estimate?.Working?.AfterReleasedCatch),
                BeforeLimits = manager.BeforeLimits.Value,
            }
        );
    }

    private void Open(int month, int known)
    {
        manager.Open(month, out Permit<Lanes1> permit);
        Advice advice = permit.Advice[0];
        double landed = Data.CatchIn(start + month);
        double effort = Data.EffortIn(start + month);
        Dictionary<string, double> series = Data
            .Releases.Where(release => release.Value.Month == start + month && SeriesRead.Contains(release.Series))
            .ToDictionary(release => release.Series, release => release.Value.Value);
        QuarterlyBudget<Lanes1>? budget = month <= known ? manager.Budget : null;
        months.Add(
            new AdvisedMonth(
                (start + month).ToString(),
                advice.Zone,
                advice.Value,
                advice.BindingLimit == BindingLimit.ClosedSeason,
                budget?.Remaining.Value ?? double.NaN,
                budget?.Carry.Value ?? double.NaN,
                budget is null ? double.NaN : permit.Ceiling.Value,
                landed,
                effort,
                effort > 0 ? observation.CatchRateScale * landed / effort : double.NaN
            )
            {
                Series = series.Count > 0 ? series : null,
            }
        );
        if (month < known)
            budget?.Charge(Charged(months[^1]));
    }

    // Unknown effort is taken to be the allowance: it must not leave room in the budget, as a closure would.
    private static double Charged(AdvisedMonth month) =>
        double.IsNaN(month.Effort) ? Math.Min(month.Allowance, month.Ceiling) : month.Effort;

    private QuarterAccount Account(int known, double perMonth)
    {
        int first = Math.Max(0, known - End.Serial % 3);
        int end = known + 3 - End.Serial % 3;
        double cap = (end - first) * perMonth;
        double used = months[first..known].Sum(Charged);
        double laterCuts = months.Take(end).Skip(known + 1).Sum(month => Math.Max(0, perMonth - month.Allowance));
        double remaining = Math.Max(0, months[known].Budget - laterCuts);
        foreach (AdvisedMonth month in months[first..known])
        {
            if (double.IsNaN(month.Effort))
                warnings.Add(AdviceWords.UnknownEffort(month.Month));
            if (month.Effort > month.Ceiling * (1 + 1e-9))
                warnings.Add(AdviceWords.OverCeiling(month));
        }

        return new QuarterAccount(
            (start + first).ToString(),
            (start + (end - 1)).ToString(),
            cap,
            used,
            Math.Max(0, cap - used - remaining),
            remaining
        );
    }
}

/// <param name="InForceFrom">The month in which the procedure began.</param>
/// <param name="StartingIndex">The catch-rate rule's index just before then.</param>
/// <param name="Initial">The advice in force just before then.</param>
internal sealed record AdviceOptions(Month? InForceFrom, double? StartingIndex, double? Initial);
