using System.Text;

namespace Mse.Reporting;

/// <summary>What a search found, beside the winner's check on fresh random numbers.</summary>
internal sealed class TuningPage(TuningResult tuning, Display display)
{
    private readonly TuningTrial best = tuning.Best;
    private readonly Verdict fresh = tuning.Fresh;

    public bool Feasible => best.Guarded.Passes;

    public string Yaml =>
        Invariant($"# Tuned on seed {tuning.Seed} and checked on seed {tuning.FreshSeed}, ")
        + Invariant($"where it {(fresh.Passes ? "meets" : "does NOT meet")} the objectives.\n")
        + tuning.WinnerYaml;

    private Metric Goal => MetricCatalogue.Named(tuning.Objectives.Maximise!);

    /// <summary>Writes the page, the table of trials and, if a rule is feasible, the winner.</summary>
    public ReportDigest Write(ResultsFolder folder, Replacing replacing)
    {
        ReportPage page = SectionPages.Of(
            "page",
            Say($"Tuning of {tuning.Procedure}: {tuning.Scenario}"),
            Sections(),
            [.. Warnings()]
        );
        List<(string Name, string Text)> files =
        [
            .. PageFiles.Of(page, "tuning", new ReportOptions()),
            ("tables/tuning.csv", CsvFile.Write(Table())),
        ];
        if (Feasible)
            files.Add(("tuned.yaml", Yaml));
        folder.Publish("tuning", [.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))], replacing);
        IEnumerable<string> figures = Rows()
            .Select(row =>
                Say(
                    $"{row[0]:metric} ({row[1]:objective}): {row[2]:search} in the search, "
                        + $"and {row[3]:check} on fresh random numbers."
                )
            );
        return ReportDigest.Of(page with { Summary = [Outcome(), .. figures] });
    }

    private IEnumerable<string> Warnings()
    {
        foreach (string warning in tuning.Warnings)
            yield return StoredWords.Warning(warning);
        if (!Feasible)
            yield return Join(
                tuning.Margin > 0
                    ? Say($"No rule is feasible: none of the {tuning.Trials.Count} tried meets the objectives by the margin.")
                    : Say($"No rule is feasible: none of the {tuning.Trials.Count} tried meets the objectives."),
                Say("Widen the ranges under 'tune', or revisit the limits.")
            );
        else if (!fresh.Passes && fresh.Limits.All(limit => limit.Met || limit.Close))
            yield return Say(
                "On fresh random numbers the winner just misses a limit, within Monte Carlo error. "
                    + "The best rule sits on a limit, so this is common: tune with --margin 2 for room to spare."
            );
        else if (!fresh.Passes)
            yield return Say(
                "On fresh random numbers the winner misses a limit by more than Monte Carlo error. Tune with more replicates, "
                    + "and with --margin 2."
            );
        if (!tuning.Settled)
            yield return Say(
                "The search was still narrowing when its rounds ran out. More --rounds may find a slightly better rule."
            );
        foreach (
            (string setting, _, _) in tuning.Axes.Where(axis =>
                best.Settings[axis.Path] == axis.From || best.Settings[axis.Path] == axis.To
            )
        )
            yield return Say($"The best {setting} is at the end of its range. A better rule may lie beyond it.");
    }

    // The settings are as a scenario takes them, in any language.
    private string Outcome()
    {
        string settings = string.Join(", ", best.Settings.Select(setting => Invariant($"{setting.Key} = {setting.Value}")));
        return Feasible
            ? Say(
                $"Of {tuning.Trials.Count:all} rules tried, {tuning.Trials.Count(trial => trial.Guarded.Passes):count} meet the "
                    + $"objectives. The best has {settings}."
            )
            : Say($"The rule that comes nearest has {settings}.");
    }

    private List<Section> Sections()
    {
        string advice = Say(
            "A search favours rules that were lucky in its own futures, so rely on the fresh check. "
                + "The report beside this page covers that check in full."
        );
        var table = new TextTable(
            Say("The search and the fresh check"),
            [
                Say("Metric"),
                Say("Objective"),
                Say($"Search (seed {tuning.Seed})"),
                Say($"Fresh check (seed {tuning.FreshSeed:seed})"),
            ],
            [.. Rows()],
            Say(
                $"± is one Monte Carlo error, from {tuning.Replicates} replicates. "
                    + $"A limit is shown where it comes nearest to failing. The search asked for a margin of "
                    + $"{Number(tuning.Margin)} times the error."
            )
        );
        return
        [
            new(Say("At a glance"), $"{Outcome()}\n\n{advice}") { Tables = [table] },
            new(Say("Rules tried"), Say("Each point is one rule, on the search's random numbers."))
            {
                Charts =
                [
                    .. best.Verdict.Limits.Select(Scatter),
                    .. tuning.Axes.Select(axis => Scatter(axis.Path, axis.Path, trial => trial.Settings[axis.Path], double.NaN)),
                ],
            },
        ];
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
        Join(display.Text(metric, found.Value), "±", display.Gap(metric, found.McSe), display.Unit(metric));

    private IEnumerable<string[]> Rows()
    {
        yield return [Goal.Title, Say("as high as possible"), Show(Goal, best.Verdict.Maximised), Show(Goal, fresh.Maximised)];
        foreach ((LimitVerdict searched, LimitVerdict checkedAgain) in best.Verdict.Limits.Zip(fresh.Limits))
        {
            Metric metric = MetricCatalogue.Named(searched.Limit.Metric);
            string Cell(LimitVerdict limit) => $"{Show(metric, limit.Found)}, {(limit.Met ? Say("met") : Say("missed"))}";
            yield return [metric.Title, display.BoundsAcross(searched.Limit), Cell(searched), Cell(checkedAgain)];
        }
    }

    private Chart Scatter(LimitVerdict limit, int place)
    {
        Metric metric = MetricCatalogue.Named(limit.Limit.Metric);
        return Scatter(
            metric.Noun,
            display.AxisLabel(metric),
            trial => display.OnAxis(metric, trial.Verdict.Limits[place].Found.Value),
            display.OnAxis(metric, limit.Bound)
        );
    }

    private Chart Scatter(string noun, string label, Func<TuningTrial, double> x, double bound)
    {
        Layer Points(string name, int colour, IEnumerable<TuningTrial> some) =>
            new(
                Mark.Points,
                name,
                [.. some.Select(x)],
                [.. some.Select(trial => display.OnAxis(Goal, trial.Verdict.Maximised.Value))],
                Colour: colour
            );
        return new Chart(
            Say($"{Goal.Title:gain} against {noun:cost}"),
            label,
            display.AxisLabel(Goal),
            [
                Points(Say("fails"), -1, tuning.Trials.Where(trial => !trial.Guarded.Passes)),
                Points(Say("meets the objectives"), 0, tuning.Trials.Where(trial => trial.Guarded.Passes)),
                Points(Feasible ? Say("best") : Say("nearest"), 1, [best]),
                .. double.IsFinite(bound) ? [new Layer(Mark.Vertical, Say("limit"), [bound], [], Colour: -1)] : (Layer[])[],
            ]
        );
    }
}
