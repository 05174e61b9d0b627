using OxyPlot;

namespace Mse.Reporting;

/// <summary>What each procedure means for each fleet: its catch as bars, and a table for each metric.</summary>
internal static class FleetSection
{
    // The smaller ones after these are drawn as one.
    private const int MaxDrawn = 5;

    // Not those of the procedures.
    private static readonly uint[] Shades = [0xFF0F3550, 0xFF8FB3CC, 0xFF6B4E2E, 0xFFD9BF94, 0xFF4F6B63, 0xFFC3CBD3];

    // Each with the stock's metric that has its unit and its direction.
    private static (string Name, string Title, string Like, Better Better)[] Metrics =>
        [
            ("mean_landings", Say("Landings"), "mean_catch", Better.Higher),
            ("mean_discards", Say("Dead discards"), "mean_catch", Better.Lower),
            ("aav", Say("Average annual variation in landings"), "aav", Better.Lower),
            ("mean_effort", Say("Effort"), "mean_effort", Better.Higher),
            ("mean_catch_rate", Say("Landings for a unit of effort"), "mean_catch_rate", Better.Higher),
            ("capped_share", Say("Months in which the fleet could not take its share"), "capped_share", Better.Lower),
        ];

    public static ReportSection? Of(RunView run)
    {
        if (run.Fleets is not { } board)
            return null;
        string text = Join(
            Say(
                "Landings are what a fleet keeps. Dead discards are fish that it releases and that die, "
                    + "and the catch elsewhere in this report is both together."
            ),
            Say("Along a row, darker is better. tables/fleets.csv has these for every procedure and period.")
        );
        IEnumerable<Panel> Panels(int model)
        {
            ReportTable[] tables = [.. Metrics.Select(metric => Table(run, board, model, metric)).OfType<ReportTable>()];
            yield return run.PanelOf(model) with
            {
                Charts = [Bars(run, board, model).Draw()],
                Tables = [.. tables.Take(2)],
            };
            if (tables.Length > 2)
                yield return run.PanelOf(model) with
                {
                    Title = Say("More by fleet"),
                    Folded = true,
                    Tables = tables[2..],
                };
        }

        IEnumerable<int> shown = run.Detailed.Where(model => run.Study.OperatingModels[model].Fleets is not null);
        return new ReportSection("fleets", Say("Fleets"), [text], [.. shown.SelectMany(Panels)]);
    }

    private static RowChart Bars(RunView run, FleetBoard board, int model)
    {
        Display display = run.DisplayOf(model);
        IReadOnlyList<string> fleets = run.Study.OperatingModels[model].Fleets!;
        double Catch(int procedure, int fleet) =>
            display.CatchFactor
            * ((string[])["mean_landings", "mean_discards"]).Sum(part => board[new Trial(model, procedure), fleet, part].Value);
        int[] bySize = [.. Enumerable.Range(0, fleets.Count).OrderByDescending(fleet => Catch(run.Lead, fleet))];
        int drawn = bySize.Length <= MaxDrawn + 1 ? bySize.Length : MaxDrawn;
        int[][] groups =
        [
            .. bySize.Take(drawn).Select(fleet => new[] { fleet }),
            .. drawn < bySize.Length ? [bySize[drawn..]] : (int[][])[],
        ];
        string[] names = Array.ConvertAll(groups, group => group is [int only] ? fleets[only] : Say("Other fleets"));
        ChartRow Bar(int procedure)
        {
            double[] catches = Array.ConvertAll(groups, group => group.Sum(fleet => Catch(procedure, fleet)));
            IEnumerable<Block> blocks = catches.Select(
                (_, place) => new Block(catches[..place].Sum(), catches[..(place + 1)].Sum(), OxyColor.FromUInt32(Shades[place]))
            );
            return new ChartRow(
                run.ProcedureLabel(procedure),
                Number(catches.Sum()),
                [.. blocks.Where(block => block.To > block.From)]
            )
            {
                Readings = [(double.NaN, run.ProcedureLabel(procedure), Array.ConvertAll(catches, caught => Number(caught)))],
            };
        }

        return new RowChart(Say("Catch by fleet"), display.Catch, [.. run.ShownByRank.Select(Bar)], names)
        {
            Legend = [.. names.Select((name, place) => (name, OxyColor.FromUInt32(Shades[place])))],
        };
    }

    // Null where there is nothing but zeros to show.
    private static ReportTable? Table(
        RunView run,
        FleetBoard board,
        int model,
        (string Name, string Title, string Like, Better Better) shown
    )
    {
        Metric metric = MetricCatalogue.Named(shown.Like) with { Better = shown.Better };
        IReadOnlyList<string> fleets = run.Study.OperatingModels[model].Fleets!;
        MetricValue[][] values =
        [
            .. fleets.Select((_, fleet) => run.Trials([model]).Select(trial => board[trial, fleet, shown.Name]).ToArray()),
        ];
        if (!values.Any(row => row.Any(one => one.Value > 0)))
            return null;
        Display display = run.DisplayOf(model);
        string unit = display.Unit(metric);
        return new ReportTable(
            unit.Length > 0 ? $"{shown.Title} ({unit})" : shown.Title,
            [Column.Words(Say("Fleet")), .. run.Procedures.Select(procedure => new Column(run.ProcedureLabel(procedure)))],
            [
                .. values.Select(
                    (row, fleet) => run.Row(model, null, [fleets[fleet], .. ScoreSections.Shaded(display, metric, row)])
                ),
            ]
        );
    }
}
