namespace Mse.Reporting;

/// <summary>The errors as bars, the decision tables and the band tables.</summary>
internal static class DecisionSections
{
    // So that the brief keeps to its two pages.
    private const int FewRules = 6;
    private const int OpenOfMany = 2;

    private static readonly Zone[] Zones = Enum.GetValues<Zone>();

    public static string Errors =>
        Say(
            "In a Type I error the stock is low and the rule makes no cut. "
                + "In a Type II error the stock is healthy and the rule cuts."
        );

    public static string Saying(Zone rule) =>
        rule switch
        {
            Zone.Limit => Say("Limit: deepest cut"),
            Zone.Trigger => Say("Trigger: cut"),
            _ => Say("Target: no cut"),
        };

    public static string State(Zone stock) =>
        stock switch
        {
            Zone.Limit => Say("Stock under limit"),
            Zone.Trigger => Say("Stock under trigger"),
            _ => Say("Stock at target"),
        };

    /// <summary>Both are empty where the rule is right.</summary>
    public static (string Name, string Tone) Error(Zone rule, Zone stock) =>
        (rule, stock) switch
        {
            (Zone.Target, Zone.Limit) => (Say("Type I, severe"), "type-1-severe"),
            (Zone.Target, Zone.Trigger) => (Say("Type I"), "type-1"),
            (not Zone.Target, Zone.Target) => (Say("Type II"), "type-2"),
            _ => ("", ""),
        };

    public static ReportSection Decisions(RunView run)
    {
        string text = Join(
            Errors,
            Say(
                "Each table sets what the rule said after a month against the true state of the stock in that month, "
                    + "as shares of all months."
            ),
            run.Study.Scoring == Scoring.Monthly ? "" : Say("A cut counts only if it really lowers what the fleet may take.")
        );
        IEnumerable<Panel> Panels(View view)
        {
            ReportTable[] Tables(bool inForce) =>
                [.. run.ShownByRank.Select(procedure => Decision(run, view, procedure, inForce))];
            ReportTable[] tables = Tables(inForce: false);
            int open = tables.Length <= FewRules ? tables.Length : OpenOfMany;
            Panel panel = run.PanelOf(view);
            yield return panel with
            {
                Tables = tables[..open],
                Charts = [.. Bars(run, view).Select(chart => chart.Draw())],
            };
            if (tables.Length > open)
                yield return panel with
                {
                    Title = Say("The other rules"),
                    Folded = true,
                    Tables = tables[open..],
                };
            yield return panel with
            {
                Title = Say("The same tables for the advice in force, which includes the lag"),
                Folded = true,
                Tables = Tables(inForce: true),
            };
        }

        return new ReportSection("decisions", Say("Decision table"), [text], [.. run.Views.SelectMany(Panels)]) { Brief = true };
    }

    public static ReportSection Bands(RunView run)
    {
        string text = Join(
            Say(
                "The share of months that each quantity spends in each band, as a multiple of its reference level. "
                    + "Each column sums to 100%."
            ),
            Say(
                "The stock is spawning biomass, where the model has one. F is fishing mortality. "
                    + "The index is the observed catch rate, over the months that have one."
            )
        );
        IEnumerable<Panel> panels = run.Views.Select(view =>
            run.PanelOf(view) with
            {
                Tables = [.. run.ShownByRank.Select(procedure => Band(run, view, procedure))],
            }
        );
        return new ReportSection("bands", Say("Band table"), [text], [.. panels]);
    }

    private static RowChart[] Bars(RunView run, View view)
    {
        double Share(int procedure, string metric) => view.Mean(model => run.Board[model, procedure, metric].Value);
        double furthest = Math.Max(
            1,
            104 * run.Procedures.Max(procedure => Math.Max(Share(procedure, "type_1"), Share(procedure, "type_2")))
        );
        RowChart Of(string title, params string[] metrics)
        {
            ChartRow Bar(int procedure)
            {
                double[] shares = Array.ConvertAll(metrics, metric => Share(procedure, metric));
                int colour = run.Colour(procedure);
                Block[] severe = shares is [_, > 0] ? [new(0, 100 * shares[1], Palette.Colour(colour))] : [];
                return new ChartRow(
                    run.ProcedureLabel(procedure),
                    Percent(shares[0]),
                    [new(0, 100 * shares[0], Palette.Colour(colour, 0.6)), .. severe]
                )
                {
                    Readings = [(double.NaN, run.ProcedureLabel(procedure), Array.ConvertAll(shares, Percent))],
                };
            }

            return new RowChart(
                title,
                Say("% of all months"),
                [.. run.ShownByRank.Select(Bar)],
                [.. metrics.Select(metric => run.Board.Named(metric).Title)]
            )
            {
                Range = (0, furthest),
                BlockHeight = run.Procedures.Count > FewRules ? 7 : 13,
            };
        }

        return
        [
            Of(Say("Type I error: a low stock and no cut"), "type_1", "type_1_severe") with
            {
                Caption = Say("In the darker part the stock is even under its limit."),
            },
            Of(Say("Type II error: a needless cut"), "type_2"),
        ];
    }

    private static ReportTable Small(
        RunView run,
        View view,
        int procedure,
        IEnumerable<Column> columns,
        IEnumerable<Row> rows,
        string caption = ""
    ) =>
        new(run.ProcedureLabel(procedure), [.. columns], [.. rows], caption)
        {
            Small = true,
            OperatingModel = view.Model is { } model ? run.ModelName(model) : null,
            Procedure = run.ProcedureName(procedure),
        };

    private static ReportTable Decision(RunView run, View view, int procedure, bool inForce)
    {
        double Share(Zone rule, Zone stock) =>
            view.Mean(model => run.Board.Cell(model, procedure).Decision(rule, stock, inForce));
        Column[] columns =
        [
            Column.Words(inForce ? Say("Advice in force") : Say("The rule says")),
            .. Zones.Select(stock => new Column(State(stock))),
        ];
        IEnumerable<Row> rows = Zones.Select(rule => new Row([
            Saying(rule),
            .. Zones.Select(stock => Outcome(rule, stock, Share(rule, stock))),
        ]));
        double Total(params Zone[] stocks) => stocks.Sum(stock => Zones.Sum(rule => Share(rule, stock)));
        double misses = (Share(Zone.Target, Zone.Limit) + Share(Zone.Target, Zone.Trigger)) / Total(Zone.Limit, Zone.Trigger);
        double alarms = (Share(Zone.Limit, Zone.Target) + Share(Zone.Trigger, Zone.Target)) / Total(Zone.Target);
        string caption = Join(
            double.IsNaN(misses)
                ? Say("The stock is never low.")
                : Say($"When the stock is low, the rule misses it {Percent(misses):share} of the time."),
            double.IsNaN(alarms)
                ? Say("The stock is never at target.")
                : Say($"When it is at target, the rule cuts {Percent(alarms):share} of the time.")
        );
        return Small(run, view, procedure, columns, rows, inForce ? "" : caption);
    }

    private static Cell Outcome(Zone rule, Zone stock, double share)
    {
        (string note, string tone) = Error(rule, stock);
        return new Cell(Percent(share), note, tone) { Value = share };
    }

    private static ReportTable Band(RunView run, View view, int procedure)
    {
        double Share(int quantity, int band) => view.Mean(model => run.Board.Cell(model, procedure).Band(quantity, band));
        string[] titles = [Say("Stock"), Say("Biomass"), Say("Exploitable"), Say("Catch"), "F", Say("Index")];
        string[] edges = Array.ConvertAll([.. ScoreLayout.BandEdges], edge => Number(edge));
        string[] bands = [Say($"under {edges[0]:edge}"), .. edges.Zip(edges.Skip(1), Span), Say($"{edges[^1]:edge} or more")];
        int[] quantities = [.. Enumerable.Range(0, titles.Length).Where(quantity => !double.IsNaN(Share(quantity, 0)))];
        static Cell Shaded(double share) =>
            new(Percent(share), Tone: share < 0.1 ? "" : Invariant($"shade-{Math.Min(4, (int)(10 * share))}")) { Value = share };
        return Small(
            run,
            view,
            procedure,
            [Column.Words(Say("Band")), .. quantities.Select(quantity => new Column(titles[quantity]))],
            bands.Select((title, band) => new Row([title, .. quantities.Select(quantity => Shaded(Share(quantity, band)))]))
        );
    }
}
