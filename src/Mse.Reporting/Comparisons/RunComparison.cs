namespace Mse.Reporting;

/// <summary>
/// Stored runs side by side, with whether they met the same futures, and each one's differences from the first.
/// </summary>
internal sealed class RunComparison(IReadOnlyList<RunView> runs, IReadOnlyList<string> labels)
{
    private RunView First => runs[0];

    private IEnumerable<int> Others => Enumerable.Range(1, runs.Count - 1);

    private string[] ModelNames => [.. runs.SelectMany(run => run.Detailed.Select(run.ModelName)).Distinct()];

    private Display Display => runs.All(HasSameUnits) ? First.Display : new Display(RunView.MixedUnits, First.Display.IsYearly);

    public ReportPage Fill(ReportPage page)
    {
        Contrast[] contrasts = [.. Others.SelectMany(Contrasts)];
        ReportTable[] scores = [.. ScoreSections.Groups.Select(group => Scores(group.Title, group.Metrics))];
        return page with
        {
            Subtitle = string.Join(" · ", labels.Zip(runs, (label, run) => $"{label}: {run.Run.Manifest.Name}")),
            Warnings =
            [
                .. Others.SelectMany(Cautions),
                .. runs.SelectMany((run, place) => RunWarnings.Of(run).Select(warning => $"{labels[place]}: {warning}")),
            ],
            Summary = [.. Others.Select(other => Findings(other, [.. contrasts.Where(contrast => contrast.Run == other)]))],
            Description = [.. runs.SelectMany(run => SectionPages.Paragraphs(run.Study.Description)).Distinct()],
            OperatingModels = ModelNames,
            Keys =
            [
                .. runs.SelectMany(run =>
                        run.Procedures.Select(one => new ProcedureKey(run.ProcedureName(one), run.ProcedureLabel(one), ""))
                    )
                    .DistinctBy(key => key.Name),
            ],
            Procedures = [.. runs.SelectMany(run => run.Procedures.Select(run.ProcedureName)).Distinct()],
            Sections =
            [
                new("runs", Say("The runs"), [], [new Panel { Tables = [Overview()] }]),
                .. contrasts.Length > 0 ? [Differences(contrasts)] : (ReportSection[])[],
                new(
                    "scores",
                    Say("Risks and scores"),
                    [Join(ScoreSections.Reading, ScoreSections.Shading), .. runs.SelectMany(run => run.LeftOut).Distinct()],
                    [new Panel { Tables = scores }]
                ),
                ScoreSections.Definitions(ScoreSections.Groups.SelectMany(group => group.Metrics).Select(Named)),
            ],
        };
    }

    private static int? Place(RunView run, string model) =>
        run.Models.Select(place => (int?)place).FirstOrDefault(place => run.ModelName(place!.Value) == model);

    // Models are matched by name. Two runs of one model each are matched whatever it is called.
    private (int Own, int Baseline)[] Matches(RunView run) =>
        run.Models.Count == 1 && First.Models.Count == 1
            ? [(0, 0)]
            : [.. run.Models.Select(model => (model, Place(First, run.ModelName(model)) ?? -1)).Where(match => match.Item2 >= 0)];

    private bool HasSameUnits(RunView run) => run.StatedUnits == First.StatedUnits;

    private string? WhyFuturesDiffer(RunView run)
    {
        string[] changed =
        [
            .. Matches(run)
                .Where(match =>
                    run.Study.OperatingModels[match.Own].Futures != First.Study.OperatingModels[match.Baseline].Futures
                )
                .Select(match => Quoted(run.ModelLabel(match.Own))),
        ];
        return Matches(run).Length == 0 ? Say("They have no operating model in common.")
            : (run.Study.Start, run.Study.Years) != (First.Study.Start, First.Study.Years) ? Say("They cover different years.")
            : run.Run.Manifest.Seed != First.Run.Manifest.Seed
                ? Say("Their seeds differ, so they are not paired and chance plays a larger part.")
            : changed.Length > 0 ? Say($"These operating models are not the same in both: {Listed(changed):models}.")
            : null;
    }

    private IEnumerable<string> Cautions(int other)
    {
        RunView run = runs[other];
        string both = Listed([Quoted(labels[0]), Quoted(labels[other])]);
        if (WhyFuturesDiffer(run) is { } reason)
            yield return Join(
                Say($"The futures of {both} differ."),
                reason,
                Say("A difference between these runs need not be due to the procedures.")
            );
        if (run.Study.Zones != First.Study.Zones)
            yield return Say(
                $"{both} set the stock's limit or trigger level differently, "
                    + $"so their risks and errors do not measure the same thing."
            );
        if (!run.Study.Periods.SequenceEqual(First.Study.Periods))
            yield return Say(
                $"{both} have different periods. A period's scores are compared only where both give it the same years."
            );
        if (!HasSameUnits(run))
            yield return Say($"{both} have different units, so their catches and efforts cannot be compared.");
        if (run.Run.Manifest.Version != First.Run.Manifest.Version)
            yield return Say($"{both} were computed by different versions of Mse.");
        if (run.Study.Scoring != First.Study.Scoring)
            yield return Say(
                $"Of {both}, one judges overfishing and Kobe status by the month and one by the year, "
                    + $"and they count cuts differently."
            );
    }

    private Metric Named(string name) =>
        runs.All(run => run.Study.Scoring == First.Study.Scoring) ? First.Board.Named(name) : MetricCatalogue.Named(name);

    private bool SameYears(RunView run, Metric metric) =>
        metric.Period is null || run.Board.Window(metric.Period) == First.Board.Window(metric.Period);

    // A procedure is set against its namesake in the first run, or else against that run's lead.
    private IEnumerable<Contrast> Contrasts(int other)
    {
        RunView run = runs[other];
        Metric[] metrics =
        [
            .. First
                .Compared.Intersect(run.Compared)
                .Where(metric => SameYears(run, metric))
                .Union(DriverSection.Outcomes)
                .Where(metric => HasSameUnits(run) || metric.IsPercent),
        ];
        (Trial Own, Trial Baseline)[] pairs =
        [
            .. from match in Matches(run)
            from procedure in run.Procedures
            let namesake = First.Study.Procedures.Index().FirstOrDefault(one => one.Item.Name == run.ProcedureName(procedure))
            select (
                new Trial(match.Own, procedure),
                new Trial(match.Baseline, namesake.Item is null ? First.Lead : namesake.Index)
            ),
        ];
        var baselines = new FutureSample(First.Run, First.Board, [.. pairs.Select(pair => pair.Baseline).Distinct()], metrics);
        bool paired = run.Run.Manifest.Seed == First.Run.Manifest.Seed;
        return from pair in pairs
               from metric in metrics
               select new Contrast(
                   other,
                   pair.Own,
                   pair.Baseline,
                   metric,
                   Difference.Between(run.Sample.Of(pair.Own, metric), baselines.Of(pair.Baseline, metric), paired)
               );
    }

    private string Findings(int other, Contrast[] contrasts)
    {
        string both = Listed([Quoted(labels[other]), Quoted(labels[0])]);
        string futures = WhyFuturesDiffer(runs[other]) is null
            ? Say($"{both} met the same futures, so their differences are paired.")
            : Say($"{both} did not meet the same futures.");
        Contrast[] clear = [.. contrasts.Where(contrast => contrast.Difference.Clear)];
        if (contrasts.Length == 0)
            return Join(futures, Say("Their scores are shown side by side."));
        if (contrasts.All(contrast => contrast.Difference.Value == 0))
            return Join(futures, Say("The scores compared are identical."));
        if (clear.Length == 0)
            return Join(futures, Say("None of the differences compared is beyond Monte Carlo error."));
        Contrast most = clear.MaxBy(contrast => Math.Abs(contrast.Difference.Value) / contrast.Difference.McSe)!;
        string Score(int place, Trial trial)
        {
            string value = Display.WithUnit(most.Metric, runs[place].Board[trial.Model, trial.Procedure, most.Metric.Name].Value);
            return Say($"{value} with {Quoted(runs[place].ProcedureLabel(trial.Procedure)):rule} in {Quoted(labels[place]):run}");
        }

        return Join(
            futures,
            Say(
                $"Monte Carlo error cannot explain {Whole(clear.Length):count} of the {Whole(contrasts.Length):all} differences "
                    + $"compared."
            ),
            Say(
                $"The clearest is in {most.Metric.Noun:metric} in {Quoted(runs[other].ModelLabel(most.Own.Model))}: "
                    + $"{Score(other, most.Own):score}, against {Score(0, most.Baseline)}."
            )
        );
    }

    private ReportTable Overview() =>
        new(
            Say("What each run covers"),
            [
                Column.Words(Say("Run")),
                Column.Words(Say("Scenario")),
                new(Say("Seed")),
                new(Say("Replicates")),
                Column.Words(Say("Start")),
                new(Say("Years")),
                new(Say("Operating models")),
                new(Say("Procedures")),
            ],
            [
                .. runs.Select(
                    (run, place) =>
                        new Row([
                            labels[place],
                            run.Run.Manifest.Name,
                            Plain(run.Run.Manifest.Seed),
                            Plain(run.Study.Replicates),
                            run.Study.Start,
                            Plain(run.Study.Years),
                            Plain(run.Models.Count),
                            Plain(run.Study.Procedures.Count),
                        ])
                ),
            ],
            runs.Any(run => run.Procedures.Count < run.Study.Procedures.Count)
                ? Say("Of a run with many procedures, this page shows those that its own report shows.")
                : ""
        );

    private static Cell Plain(int number) => Cell.Of(number, Invariant($"{number}"));

    private ReportSection Differences(Contrast[] contrasts)
    {
        IEnumerable<Row> rows = contrasts.Select(one =>
            runs[one.Run]
                .Row(
                    one.Own.Model,
                    one.Own.Procedure,
                    [
                        labels[one.Run],
                        runs[one.Run].ModelLabel(one.Own.Model),
                        runs[one.Run].ProcedureLabel(one.Own.Procedure),
                        First.ProcedureLabel(one.Baseline.Procedure),
                        .. ChoiceSections.DifferenceCells(one.Metric, Display, one.Difference),
                    ]
                )
        );
        Column[] columns =
        [
            Column.Words(Say("Run")),
            Column.Words(Say("Operating model")),
            Column.Words(Say("Procedure")),
            Column.Words(Say($"Against, in {labels[0]:run}")),
            .. ChoiceSections.DifferenceColumns,
        ];
        string text = Say(
            "A difference within two Monte Carlo errors of zero cannot be told from chance, "
                + "and about one in twenty passes that mark by chance alone."
        );
        var table = new ReportTable(
            Say($"Differences from {Quoted(labels[0]):run}"),
            columns,
            [.. rows],
            ChoiceSections.Settling
        );
        return new ReportSection("differences", Say("Differences"), [text], [new Panel { Tables = [table] }]);
    }

    private ReportTable Scores(string title, string[] names)
    {
        Metric[] metrics = [.. names.Select(Named).Where(metric => runs.Any(run => ScoreSections.IsDefined(run, metric)))];
        List<Row> rows = [];
        foreach (string name in ModelNames)
        {
            (int Run, Trial Trial)[] entries =
            [
                .. runs.SelectMany(
                    (run, place) => Place(run, name) is { } model ? run.Trials([model]).Select(trial => (place, trial)) : []
                ),
            ];
            Cell[][] columns =
            [
                .. metrics.Select(metric =>
                    ScoreSections.Shaded(
                        Display,
                        metric,
                        [.. entries.Select(one => runs[one.Run].Board[one.Trial.Model, one.Trial.Procedure, metric.Name])]
                    )
                ),
            ];
            rows.AddRange(
                entries.Select(
                    (one, row) =>
                        runs[one.Run]
                            .Row(
                                one.Trial.Model,
                                one.Trial.Procedure,
                                [
                                    runs[one.Run].ModelLabel(one.Trial.Model),
                                    labels[one.Run],
                                    runs[one.Run].ProcedureLabel(one.Trial.Procedure),
                                    .. columns.Select(column => column[row]),
                                ]
                            )
                )
            );
        }

        Column[] keys = [Column.Words(Say("Operating model")), Column.Words(Say("Run")), Column.Words(Say("Procedure"))];
        return new ReportTable(title, [.. keys, .. metrics.Select(Display.Column)], rows);
    }

    private sealed record Contrast(int Run, Trial Own, Trial Baseline, Metric Metric, Difference Difference);
}
