using static Mse.Core.Figures;

namespace Mse.Reporting;

/// <summary>The decision tables and the band tables.</summary>
internal static class DecisionSections
{
    private static readonly Zone[] Zones = Enum.GetValues<Zone>();
    private static readonly string[] RuleWords = ["Limit: deepest cut", "Trigger: cut", "Target: no cut"];
    private static readonly string[] QuantityTitles = ["Stock", "Biomass", "Exploitable", "Catch", "F", "Index"];
    private static readonly string[] BandTitles = ["under 0.5", "0.5 to 0.8", "0.8 to 1", "1 to 1.2", "1.2 or more"];

    public static ReportSection Decisions(RunView run)
    {
        int[] models = run.DetailedModels(RunView.MaxTables, run.Procedures.Count);
        string text =
            "Each table sets what the rule said after a month against the "
            + "true state of the stock in that month, as shares of all months. "
            + "In a Type I error the stock is low and the rule makes no cut. "
            + "In a Type II error the stock is healthy and the rule cuts. "
            + $"The stock's limit is {run.Study.Zones.Limit.Describe(run)}, "
            + $"and its trigger level is {run.Study.Zones.Trigger.Describe(run)}."
            + (run.Study.Scoring == Scoring.Monthly ? "" : " A cut counts only if it really lowers what the fleet may take.");
        var lagged = new Panel("The same tables for the advice in force, which includes the lag")
        {
            Folded = true,
            Tables =
            [
                .. run.Trials(models).Select(trial => Decision(run, trial, inForce: true) with { Title = run.Title(trial) }),
            ],
        };
        return new ReportSection(
            "decisions",
            "Decision table",
            [text, .. run.LeftOut(models)],
            [.. ByModel(run, models, trial => Decision(run, trial, inForce: false)), lagged]
        );
    }

    public static ReportSection Bands(RunView run)
    {
        int[] models = run.DetailedModels(RunView.MaxTables, run.Procedures.Count);
        string text =
            "The share of months that each quantity spends in each band, "
            + $"as a multiple of its {run.Level(run.Models)}. Each column sums to 100%. "
            + "The stock is spawning biomass, where the model has one. "
            + "F is fishing mortality. The index is the observed catch rate, "
            + "over the months that have one.";
        return new ReportSection(
            "bands",
            "Band table",
            [text, .. run.LeftOut(models)],
            [.. ByModel(run, models, trial => Band(run, trial))]
        );
    }

    private static IEnumerable<Panel> ByModel(RunView run, int[] models, Func<Trial, ReportTable> table) =>
        models.Select(
            (model, place) =>
                run.ModelPanel(model) with
                {
                    Tables = [.. run.Trials([model]).Select(table)],
                    Folded = place > 0 && run.Trials(models).Length > 8,
                }
        );

    private static ReportTable Small(
        RunView run,
        Trial trial,
        IEnumerable<Column> columns,
        IEnumerable<Row> rows,
        string caption = ""
    ) =>
        new(run.ProcedureName(trial.Procedure), [.. columns], [.. rows], caption)
        {
            Small = true,
            OperatingModel = run.ModelName(trial.Model),
            Procedure = run.ProcedureName(trial.Procedure),
        };

    private static ReportTable Decision(RunView run, Trial trial, bool inForce)
    {
        CellTotals totals = run.Board.Cell(trial.Model, trial.Procedure);
        Column[] columns =
        [
            Column.Words(inForce ? "Advice in force" : "The rule says"),
            new("Stock under limit"),
            new("Stock under trigger"),
            new("Stock at target"),
        ];
        IEnumerable<Row> rows = Zones.Select(rule => new Row([
            RuleWords[(int)rule],
            .. Zones.Select(stock => Outcome(rule, stock, totals.Decision(rule, stock, inForce))),
        ]));
        double misses = run.Board[trial.Model, trial.Procedure, "miss_rate"].Value;
        double alarms = run.Board[trial.Model, trial.Procedure, "false_alarm_rate"].Value;
        string caption =
            (
                double.IsNaN(misses)
                    ? "The stock is never low. "
                    : $"When the stock is low, the rule misses it {Percent(misses)} of the time. "
            )
            + (
                double.IsNaN(alarms)
                    ? "The stock is never at target."
                    : $"When it is at target, the rule cuts {Percent(alarms)} of the time."
            );
        return Small(run, trial, columns, rows, inForce ? "" : caption);
    }

    private static Cell Outcome(Zone rule, Zone stock, double share)
    {
        (string note, string tone) = (rule, stock) switch
        {
            (Zone.Target, Zone.Limit) => ("Type I, severe", "type-1-severe"),
            (Zone.Target, Zone.Trigger) => ("Type I", "type-1"),
            (not Zone.Target, Zone.Target) => ("Type II", "type-2"),
            _ => ("", ""),
        };
        return new Cell(Percent(share), note, tone) { Value = share };
    }

    private static ReportTable Band(RunView run, Trial trial)
    {
        CellTotals totals = run.Board.Cell(trial.Model, trial.Procedure);
        int[] quantities =
        [
            .. Enumerable.Range(0, QuantityTitles.Length).Where(quantity => !double.IsNaN(totals.Band(quantity, 0))),
        ];
        Cell Shaded(double share) =>
            new(Percent(share), Tone: share < 0.1 ? "" : Invariant($"shade-{Math.Min(4, (int)(10 * share))}")) { Value = share };
        return Small(
            run,
            trial,
            [Column.Words("Band"), .. quantities.Select(quantity => new Column(QuantityTitles[quantity]))],
            BandTitles.Select(
                (title, band) => new Row([title, .. quantities.Select(quantity => Shaded(totals.Band(quantity, band)))])
            )
        );
    }
}
