using System.Text;

namespace Mse.Reporting;

/// <summary>What a search found, beside the winner's check on fresh random numbers.</summary>
internal sealed class TuningPage(TuningResult tuning)
{
    private readonly TuningTrial best = tuning.Best;
    private readonly Verdict fresh = tuning.Fresh;

    public bool Feasible => best.Guarded.Passes;

    public string Yaml =>
        Invariant($"# Tuned on seed {tuning.Seed} and checked on seed {tuning.FreshSeed}, ")
        + Invariant($"where it {(fresh.Passes ? "meets" : "does NOT meet")} the objectives.\n")
        + tuning.WinnerYaml;

    private Units Units => tuning.Units;

    private Metric Goal => MetricCatalogue.Named(tuning.Objectives.Maximise!);

    public IEnumerable<string> Warnings()
    {
        foreach (string warning in tuning.Warnings)
            yield return warning;
        if (!Feasible)
            yield return Invariant($"No rule is feasible: none of the {tuning.Trials.Count} tried meets the ")
                + Invariant($"objectives{(tuning.Margin > 0 ? " by the margin" : "")}. ")
                + "Widen the ranges under 'tune', or revisit the limits.";
        else if (!fresh.Passes && fresh.Limits.All(limit => limit.Met || limit.Close))
            yield return "On fresh random numbers the winner just misses a limit, "
                + "within Monte Carlo error. The best rule sits on a limit, "
                + "so this is common: tune with --margin 2 for room to spare.";
        else if (!fresh.Passes)
            yield return "On fresh random numbers the winner misses a limit by more than Monte Carlo error. "
                + "Tune with more replicates, "
                + "and with --margin 2.";
        if (!tuning.Settled)
            yield return "The search was still narrowing when its rounds ran out. More --rounds may find a slightly better rule.";
        foreach (
            (string path, _, _) in tuning.Axes.Where(axis =>
                best.Settings[axis.Path] == axis.From || best.Settings[axis.Path] == axis.To
            )
        )
            yield return $"The best {path} is at the end of its range. A better rule may lie beyond it.";
    }

    public IEnumerable<string> Summary()
    {
        string settings = string.Join(", ", best.Settings.Select(setting => Invariant($"{setting.Key} = {setting.Value}")));
        yield return Feasible
            ? Invariant($"Of {tuning.Trials.Count} rules tried, ")
                + Invariant($"{tuning.Trials.Count(trial => trial.Guarded.Passes)} meet the objectives. ")
                + Invariant($"The best has {settings}.")
            : $"The rule that comes nearest has {settings}.";
        foreach (string[] row in Rows())
            yield return $"{row[0]} ({row[1]}): {row[2]} in the search, and {row[3]} on fresh random numbers.";
    }

    private List<Section> Sections() =>
        [
            new(
                "Result",
                Summary().First()
                    + "\n\nA search favours rules that were lucky in its own futures, so rely on the fresh check. "
                    + "The report beside this page covers that check in full."
            )
            {
                Tables =
                [
                    new TextTable(
                        "The search and the fresh check",
                        [
                            "Metric",
                            "Objective",
                            Invariant($"Search (seed {tuning.Seed})"),
                            Invariant($"Fresh check (seed {tuning.FreshSeed})"),
                        ],
                        [.. Rows()],
                        Invariant($"± is one Monte Carlo error, from {tuning.Replicates} replicates. ")
                            + "A limit is shown where it comes nearest to failing. "
                            + Invariant($"The search asked for a margin of {tuning.Margin} times the error.")
                    ),
                ],
            },
            new("Rules tried", "Each point is one rule, on the search's random numbers.")
            {
                Charts =
                [
                    .. best.Verdict.Limits.Select(Scatter),
                    .. tuning.Axes.Select(axis => Scatter(axis.Path, axis.Path, trial => trial.Settings[axis.Path], double.NaN)),
                ],
            },
        ];

    /// <summary>Writes the page, the table of trials and, if a rule is feasible, the winner.</summary>
    public void Write(ResultsFolder folder, Replacing replacing)
    {
        (string html, string markdown) = Report.Page(
            $"Tuning of {tuning.Procedure}: {tuning.Scenario}",
            Sections(),
            [.. Warnings()]
        );
        List<(string Name, string Text)> files =
        [
            ("tuning.html", html),
            ("tuning.md", markdown),
            ("tables/tuning.csv", CsvFile.Write(Table())),
        ];
        if (Feasible)
            files.Add(("tuned.yaml", Yaml));
        folder.Publish([.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))], replacing);
    }

    private Frame Table()
    {
        var table = new Frame(tuning.Trials.Count);
        foreach ((string path, _, _) in tuning.Axes)
            table.Add(path, [.. tuning.Trials.Select(trial => trial.Settings[path])]);
        table
            .Add("passes", [.. tuning.Trials.Select(trial => trial.Verdict.Passes ? "true" : "false")])
            .Add(Goal.Name, [.. tuning.Trials.Select(trial => trial.Verdict.Maximised.Value)]);
        foreach ((int place, ObjectiveLimit limit) in tuning.Objectives.Limits.Index())
            table.Add(
                Invariant($"limit_{place + 1}_{limit.Metric}"),
                [.. tuning.Trials.Select(trial => trial.Verdict.Limits[place].Found.Value)]
            );
        return table;
    }

    private string Show(Metric metric, MetricValue found) =>
        $"{metric.Text(found.Value)} ± {metric.Gap(found.McSe)} {metric.UnitIn(Units)}".TrimEnd();

    private IEnumerable<string[]> Rows()
    {
        yield return [Goal.Title, "as high as possible", Show(Goal, best.Verdict.Maximised), Show(Goal, fresh.Maximised)];
        foreach ((LimitVerdict searched, LimitVerdict checkedAgain) in best.Verdict.Limits.Zip(fresh.Limits))
        {
            Metric metric = MetricCatalogue.Named(searched.Limit.Metric);
            string Cell(LimitVerdict limit) => $"{Show(metric, limit.Found)}, {(limit.Met ? "met" : "missed")}";
            yield return
            [
                metric.Title,
                $"{searched.Limit.Bounds(Units)} {searched.Limit.Where()}",
                Cell(searched),
                Cell(checkedAgain),
            ];
        }
    }

    private Chart Scatter(LimitVerdict limit, int place)
    {
        Metric metric = MetricCatalogue.Named(limit.Limit.Metric);
        return Scatter(
            metric.Noun(),
            metric.AxisLabel(Units),
            trial => metric.OnAxis(trial.Verdict.Limits[place].Found.Value),
            metric.OnAxis(limit.Bound)
        );
    }

    private Chart Scatter(string noun, string label, Func<TuningTrial, double> x, double bound)
    {
        Layer Points(string name, int colour, IEnumerable<TuningTrial> some) =>
            new(
                Mark.Points,
                name,
                [.. some.Select(x)],
                [.. some.Select(trial => Goal.OnAxis(trial.Verdict.Maximised.Value))],
                Colour: colour
            );
        return new Chart(
            $"{Goal.Title} against {noun}",
            label,
            Goal.AxisLabel(Units),
            [
                Points("fails", -1, tuning.Trials.Where(trial => !trial.Guarded.Passes)),
                Points("meets the objectives", 0, tuning.Trials.Where(trial => trial.Guarded.Passes)),
                Points(Feasible ? "best" : "nearest", 1, [best]),
                .. double.IsFinite(bound) ? [new Layer(Mark.Vertical, "limit", [bound], [], Colour: -1)] : (Layer[])[],
            ]
        );
    }
}
