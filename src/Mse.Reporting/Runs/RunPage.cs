using static Mse.Reporting.MetricText;

namespace Mse.Reporting;

/// <summary>The report of a run, in the order in which it is read.</summary>
internal static class RunPage
{
    public static ReportPage Of(RunView run)
    {
        StudyDescription study = run.Study;
        FutureCharts? futures = study.MonthlyOutcomes ? new FutureCharts(run) : null;
        ReportSection?[] behaviour =
        [
            DecisionSections.Decisions(run),
            DecisionSections.Bands(run),
            ScoreSections.Scores(run),
            FleetSection.Of(run),
        ];
        ReportSection?[] choice =
        [
            TradeOffSection.Of(run),
            ChoiceSections.Differences(run),
            ChoiceSections.AcrossModels(run),
            ErrorCurveSection.Of(run),
        ];
        ReportSection?[] pictures = [futures?.Fans() ?? FutureCharts.Absent, RuleSection.Of(run), futures?.Kobe()];
        ReportSection?[] sections =
        [
            ChoiceSections.Objectives(run),
            .. run.IsLarge ? [.. choice, .. behaviour, .. pictures] : (ReportSection?[])[.. behaviour, .. pictures, .. choice],
            ScoreSections.Assessments(run, futures),
            DriverSection.Of(run),
            AssumptionSection.Of(run),
            ScoreSections.Definitions(run),
        ];
        string[] facts =
        [
            Words.Count(study.Procedures.Count, "procedure"),
            Words.Count(study.OperatingModels.Count, "operating model"),
            $"{Words.Count(study.Replicates, "simulated future")} each",
            $"{study.FirstMonth} to {study.FirstMonth + (study.Months - 1)}",
        ];
        return new ReportPage("run", run.Run.Manifest.Name)
        {
            Subtitle = string.Join(" · ", facts),
            Description = SectionPages.Paragraphs(study.Description),
            Warnings = [.. RunWarnings.Of(run)],
            Summary = [.. RunSummary.Paragraphs(run)],
            HeadlinesTitle = $"{Quoted(run.ProcedureName(run.Lead))} {run.Scope}".TrimEnd(),
            Headlines = RunSummary.Headlines(run),
            OperatingModels = [.. run.Models.Select(run.ModelName)],
            Procedures = [.. run.Procedures.Select(run.ProcedureName)],
            Metrics =
            [
                .. run.Trials(run.Models)
                    .SelectMany(trial =>
                        run.Board.Metrics.Select(metric => metric.Name)
                            .Select(metric => new MetricResult(
                                run.ModelName(trial.Model),
                                run.ProcedureName(trial.Procedure),
                                metric,
                                run.Board[trial.Model, trial.Procedure, metric]
                            ))
                    ),
            ],
            Sections = [.. sections.OfType<ReportSection>()],
        };
    }
}
