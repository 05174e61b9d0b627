namespace Mse.Assessment;

/// <summary>Named runs beside the base.</summary>
internal static class Sensitivities
{
    public static ReportPart Describe(IReadOnlyList<(string Name, string Description, FitResult Fit)> runs, double[] levels)
    {
        FitResult first = runs[0].Fit;
        AssessmentOutline outline = first.Model.Outline;
        List<string[]> rows =
        [
            .. outline.Headlines.Select(one =>
                (string[])[one.Label, .. runs.Select(run => ReportPart.WithInterval(run.Fit.Find(one.Name)))]
            ),
        ];
        if (StockStatus.Last(first, outline.StockRatio) is { } last)
        {
            string Risk(FitResult fit, double level) =>
                fit.Draws.RowCount > 1 && fit.Find(last.Name) is not null
                    ? Figures.Percent(StockStatus.Share(fit.Draws.Doubles(last.Name), ratio => ratio < level))
                    : "–";
            rows.AddRange(
                levels.Select(level =>
                    (string[])
                        [
                            Invariant($"Risk of {outline.StockRatio!.Label} under {level} in {last.Label}"),
                            .. runs.Select(run => Risk(run.Fit, level)),
                        ]
                )
            );
        }

        if (runs.Any(run => run.Fit.Find("objective") is not null))
            rows.Add(["Objective", .. runs.Select(run => Figures.Number(run.Fit.Find("objective")?.Estimate ?? double.NaN, 7))]);
        rows.Add(["Converged", .. runs.Select(run => run.Fit.Converged ? "yes" : "no")]);

        // Many runs read better as rows than as columns.
        string[] headings = ["", .. runs.Select(run => run.Name)];
        TextTable ByRun(string title, List<string[]> part) =>
            new(
                title,
                ["Run", .. part.Select(row => row[0])],
                [.. runs.Select((run, i) => (string[])[run.Name, .. part.Select(row => row[i + 1])])]
            );
        TextTable[] tables =
            runs.Count <= 4
                ? [new("Runs side by side", headings, rows)]
                :
                [
                    ByRun("Runs side by side", rows[..outline.Headlines.Count]),
                    ByRun("Risk and fit by run", rows[outline.Headlines.Count..]),
                ];
        IEnumerable<QuantityLabel> stems = new[] { outline.StockRatio, outline.FishingRatio }
            .OfType<QuantityLabel>()
            .Concat(outline.Retrospective)
            .DistinctBy(stem => stem.Name)
            .Take(2);
        string text = string.Join(
            "\n\n",
            runs.Skip(1)
                .Select(run =>
                    (
                        run.Name,
                        Words: string.Join(" ", run.Fit.Warnings.Except(first.Warnings).Prepend(run.Description.Trim())).Trim()
                    )
                )
                .Where(run => run.Words.Length > 0)
                .Select(run => $"{run.Name}: {run.Words}")
        );
        (string Run, bool Converged, QuantitySummary Row)[] all =
        [
            .. runs.SelectMany(run => run.Fit.Estimates.Select(row => (run.Name, run.Fit.Converged, row))),
        ];
        Frame table = FitReport
            .Tabulate([.. all.Select(one => one.Row)], new Frame(all.Length).Add("run", [.. all.Select(one => one.Run)]))
            .Add("converged", [.. all.Select(one => one.Converged ? "true" : "false")]);
        var section = new Section("Sensitivity runs", text)
        {
            Tables = tables,
            Charts = [.. stems.Select(stem => Lines(stem, runs))],
        };
        return new ReportPart(section)
        {
            Tables = [("sensitivities", table)],
            Findings =
            [
                .. runs.Skip(1)
                    .Where(run => !run.Fit.Converged)
                    .Select(run => $"The sensitivity run {run.Name} did not converge. {run.Fit.Problems[0]}"),
            ],
        };
    }

    private static Chart Lines(QuantityLabel stem, IReadOnlyList<(string Name, string Description, FitResult Fit)> runs)
    {
        Layer Line(string name, QuantitySummary[] rows, int i) =>
            new(
                i == 0 || runs.Count <= 6 ? Mark.Line : Mark.ThinLine,
                name,
                [.. rows.Select(row => row.Time)],
                [.. rows.Select(row => row.Estimate)],
                Colour: i
            );
        return new Chart(
            stem.Label,
            "Year",
            stem.Label,
            [.. runs.Select((run, i) => Line(run.Name, run.Fit.Vector(stem.Name), i))]
        );
    }
}
