namespace Mse.Assessment;

/// <summary>Refits without each survey in turn. With one survey there are none.</summary>
internal static class SurveysLeftOut
{
    public static IEnumerable<ReportPart> Describe(AgeAssessment model, Refits refits)
    {
        AgeSeries[] surveys = model.Data.Series[1..];
        if (surveys.Length < 2)
            yield break;
        (string Name, Refit Refit)[] runs =
        [
            ("all surveys", refits.Whole()),
            .. surveys.Select(survey => $"without {survey.Name}").Zip(refits.Of([.. surveys.Select(model.Without)])),
        ];
        AssessmentOutline outline = model.Outline;
        string[] Row((string Name, Refit Refit) run) =>
            [
                run.Name,
                .. outline.Headlines.Select(result =>
                    run.Refit.Converged ? Figures.Number(run.Refit.Find(result.Name)) : "did not converge"
                ),
            ];
        Chart Lines(QuantityLabel stem) =>
            new(
                stem.Label,
                "Year",
                stem.Label,
                [.. runs.Select((run, place) => Retrospective.Line(run.Name, run.Refit.Vector(stem.Name), place))]
            );
        var rows = runs.SelectMany(run =>
                outline
                    .Retrospective.SelectMany(stem => run.Refit.Vector(stem.Name))
                    .Select(row => (Run: run.Name, row.Name, row.Estimate))
            )
            .ToArray();
        var section = new Section(
            "Leaving out each survey",
            "Where the lines part, the surveys disagree, and the result rests on their weights."
        )
        {
            Charts = [.. outline.Retrospective.Select(Lines)],
            Tables =
            [
                new TextTable(
                    "Results without each survey",
                    ["Run", .. outline.Headlines.Select(result => result.Label)],
                    [.. runs.Select(Row)]
                ),
            ],
        };
        Frame table = new Frame(rows.Length)
            .Add("run", [.. rows.Select(row => row.Run)])
            .Add("name", [.. rows.Select(row => row.Name)])
            .Add("estimate", [.. rows.Select(row => row.Estimate)]);
        yield return new ReportPart(section)
        {
            Tables = [("surveys-left-out", table)],
            Findings = [.. runs.Where(run => !run.Refit.Converged).Select(run => $"The fit {run.Name} did not converge.")],
        };
    }
}
