namespace Mse.Reporting;

/// <summary>The report of a run, in the order in which it is read: the brief, and then the detail.</summary>
internal static class RunPage
{
    public static ReportPage Of(RunView run)
    {
        StudyDescription study = run.Study;
        FutureCharts? futures = study.MonthlyOutcomes ? new FutureCharts(run) : null;
        ReportSection boxes = BoxSection.Of(run);
        ReportSection?[] brief =
        [
            Overview.Of(run),
            futures?.StockAndCatch() ?? FutureCharts.Absent(boxes),
            DecisionSections.Decisions(run),
        ];
        ReportSection?[] behaviour =
        [
            RuleSection.Of(run),
            futures is null ? null : boxes,
            futures?.Others(),
            futures is null ? null : KobeSection.Of(run, futures.Paths),
            FleetSection.Of(run),
            ScoreSections.Scores(run),
            PeriodSection.Of(run),
            DecisionSections.Bands(run),
        ];
        ReportSection?[] choice =
        [
            TradeOffSection.Of(run),
            ChoiceSections.Differences(run),
            ChoiceSections.AcrossModels(run),
            ErrorCurveSection.Of(run),
        ];
        ReportSection?[] sections =
        [
            .. brief,
            ChoiceSections.Objectives(run),
            .. run.IsLarge ? choice.Concat(behaviour) : behaviour.Concat(choice),
            AssessmentSection.Of(run, futures?.Paths),
            DriverSection.Of(run),
            AssumptionSection.Of(run),
            ScoreSections.Definitions(run),
        ];
        string[] facts =
        [
            Counted.Procedures(study.Procedures.Count),
            Counted.Models(study.OperatingModels.Count),
            study.Replicates == 1
                ? Say("1 simulated future each")
                : Say($"{Whole(study.Replicates):count} simulated futures each"),
            Span(study.FirstMonth.ToString(), (study.FirstMonth + (study.Months - 1)).ToString()),
        ];
        return new ReportPage("run", run.Run.Manifest.Name)
        {
            Subtitle = string.Join(" · ", facts),
            Description = SectionPages.Paragraphs(study.Description),
            Warnings = [.. RunWarnings.Of(run)],
            Summary = [.. RunSummary.Paragraphs(run)],
            Opening = 1,
            HeadlinesTitle = Quoted(run.ProcedureLabel(run.Lead)),
            Headlines = RunSummary.Headlines(run),
            OperatingModels = [.. run.Models.Select(run.ModelName)],
            Procedures = [.. run.Procedures.Select(run.ProcedureName)],
            Keys =
            [
                .. run.Procedures.Select(one => new ProcedureKey(
                    run.ProcedureName(one),
                    run.ProcedureLabel(one),
                    Palette.Hex(run.Colour(one))
                )),
            ],
            Views = [.. run.Views.Select(view => view.Title)],
            Metrics = [.. run.Trials(run.Models).SelectMany(trial => Metrics(run, trial))],
            Sections = [.. sections.OfType<ReportSection>()],
        };
    }

    private static IEnumerable<MetricResult> Metrics(RunView run, Trial trial) =>
        run.Board.Metrics.Select(metric => new MetricResult(
            run.ModelName(trial.Model),
            run.ProcedureName(trial.Procedure),
            metric.Name,
            run.Board[trial.Model, trial.Procedure, metric.Name]
        ));
}
