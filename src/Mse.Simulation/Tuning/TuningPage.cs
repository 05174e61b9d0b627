using System.Text;
using System.Text.Json.Nodes;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>What a search found, beside the winner's check on fresh random numbers.</summary>
internal sealed class TuningPage(Tuner tuner, Scenario scenario, Verdict fresh, IReadOnlyList<string> studyWarnings)
{
    private readonly Trial best = tuner.Best;

    public bool Feasible => best.Guarded.Passes;

    public string Yaml =>
        Invariant($"# Tuned on seed {scenario.Seed} and checked on seed {tuner.FreshSeed}, ")
        + Invariant($"where it {(fresh.Passes ? "meets" : "does NOT meet")} the objectives.\n")
        + YamlText.Write(new JsonObject { ["procedures"] = new JsonObject { [tuner.WinnerName] = tuner.Winner.ToJson() } });

    private Units Units => scenario.BaseWorld.Model.Units;

    private Metric Goal => MetricCatalogue.Named(scenario.Objectives.Maximise!);

    public IEnumerable<string> Warnings()
    {
        foreach (string warning in studyWarnings) yield return warning;
        if (!Feasible)
            yield return Invariant($"No rule is feasible: none of the {tuner.Trials.Count} tried meets the ")
                + Invariant($"objectives{(tuner.Margin > 0 ? " by the margin" : "")}. Widen the ranges under 'tune', or revisit the limits.");
        else if (!fresh.Passes && fresh.Limits.All(limit => limit.Met || limit.Close))
            yield return "On fresh random numbers the winner just misses a limit, within Monte Carlo error. The best rule sits on a limit, "
                + "so this is common: tune with --margin 2 for room to spare.";
        else if (!fresh.Passes) yield return "On fresh random numbers the winner misses a limit by more than Monte Carlo error. Tune with more replicates, "
            + "and with --margin 2.";
        if (!tuner.Settled) yield return "The search was still narrowing when its rounds ran out. More --rounds may find a slightly better rule.";
        foreach (TuningAxis axis in tuner.Axes.Where(axis => best.Settings[axis.Path] == axis.At(0) || best.Settings[axis.Path] == axis.At(1)))
            yield return $"The best {axis.Path} is at the end of its range. A better rule may lie beyond it.";
    }

    public IEnumerable<string> Summary()
    {
        string settings = string.Join(", ", best.Settings.Select(setting => Invariant($"{setting.Key} = {setting.Value}")));
        yield return Feasible
            ? Invariant($"Of {tuner.Trials.Count} rules tried, {tuner.Trials.Count(trial => trial.Guarded.Passes)} meet the objectives. ")
            + Invariant($"The best has {settings}.")
            : $"The rule that comes nearest has {settings}.";
        foreach (string[] row in Rows()) yield return $"{row[0]} ({row[1]}): {row[2]} in the search, and {row[3]} on fresh random numbers.";
    }

    private List<Section> Sections() =>
    [
        new("Result", Summary().First() + "\n\nA search favours rules that were lucky in its own futures, so rely on the fresh check. "
            + "The report beside this page covers that check in full.")
        {
            Tables =
            [
                new TextTable(
                    "The search and the fresh check",
                    ["Metric", "Objective", Invariant($"Search (seed {scenario.Seed})"), Invariant($"Fresh check (seed {tuner.FreshSeed})")],
                    [.. Rows()],
                    Invariant($"± is one Monte Carlo error, from {scenario.Replicates} replicates. A limit is shown where it comes nearest to failing. ")
                        + Invariant($"The search asked for a margin of {tuner.Margin} times the error.")),
            ],
        },
        new("Rules tried", "Each point is one rule, on the search's random numbers.")
        {
            Charts =
            [
                .. best.Verdict.Limits.Select(Scatter),
                .. tuner.Axes.Select(axis => Scatter(axis.Path, axis.Path, trial => trial.Settings[axis.Path], double.NaN)),
            ],
        },
    ];

    /// <summary>Writes the page, the table of trials and, if a rule is feasible, the winner.</summary>
    public void Write(ResultsFolder folder)
    {
        (string html, string markdown) = Report.Page($"Tuning of {tuner.Name}: {scenario.Name}", Sections(), [.. Warnings()]);
        List<(string Name, string Text)> files = [("tuning.html", html), ("tuning.md", markdown), ("tables/tuning.csv", CsvFile.Write(Table()))];
        if (Feasible) files.Add(("tuned.yaml", Yaml));
        folder.Publish([.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))], new Replacing(Overwrite: false, scenario.Files.Paths));
    }

    private Frame Table()
    {
        var table = new Frame(tuner.Trials.Count);
        foreach (TuningAxis axis in tuner.Axes) table.Add(axis.Path, [.. tuner.Trials.Select(trial => trial.Settings[axis.Path])]);
        table.Add("passes", [.. tuner.Trials.Select(trial => trial.Verdict.Passes ? "true" : "false")])
            .Add(Goal.Name, [.. tuner.Trials.Select(trial => trial.Verdict.Maximised.Value)]);
        foreach ((int place, ObjectiveLimit limit) in scenario.Objectives.Limits.Index())
            table.Add(Invariant($"limit_{place + 1}_{limit.Metric}"), [.. tuner.Trials.Select(trial => trial.Verdict.Limits[place].Found.Value)]);
        return table;
    }

    private string Show(Metric metric, MetricValue found) => $"{metric.Text(found.Value)} ± {metric.Gap(found.McSe)} {metric.UnitIn(Units)}".TrimEnd();

    private IEnumerable<string[]> Rows()
    {
        yield return [Goal.Title, "as high as possible", Show(Goal, best.Verdict.Maximised), Show(Goal, fresh.Maximised)];
        foreach ((LimitVerdict searched, LimitVerdict checkedAgain) in best.Verdict.Limits.Zip(fresh.Limits))
        {
            Metric metric = MetricCatalogue.Named(searched.Limit.Metric);
            string Cell(LimitVerdict limit) => $"{Show(metric, limit.Found)}, {(limit.Met ? "met" : "missed")}";
            yield return [metric.Title, $"{searched.Limit.Bounds(Units)} {searched.Limit.Where()}", Cell(searched), Cell(checkedAgain)];
        }
    }

    private Chart Scatter(LimitVerdict limit, int place)
    {
        Metric metric = MetricCatalogue.Named(limit.Limit.Metric);
        return Scatter(metric.Noun(), metric.AxisLabel(Units), trial => metric.OnAxis(trial.Verdict.Limits[place].Found.Value), metric.OnAxis(limit.Bound));
    }

    private Chart Scatter(string noun, string label, Func<Trial, double> x, double bound)
    {
        Layer Points(string name, int colour, IEnumerable<Trial> some) =>
            new(Mark.Points, name, [.. some.Select(x)], [.. some.Select(trial => Goal.OnAxis(trial.Verdict.Maximised.Value))], Colour: colour);
        return new Chart($"{Goal.Title} against {noun}", label, Goal.AxisLabel(Units),
        [
            Points("fails", -1, tuner.Trials.Where(trial => !trial.Guarded.Passes)),
            Points("meets the objectives", 0, tuner.Trials.Where(trial => trial.Guarded.Passes)),
            Points(Feasible ? "best" : "nearest", 1, [best]),
            .. double.IsFinite(bound) ? [new Layer(Mark.Vertical, "limit", [bound], [], Colour: -1)] : (Layer[])[],
        ]);
    }
}
