namespace Mse.Reporting;

/// <summary>The stock against the fishing pressure: each rule's track, and the share of futures in each state by year.</summary>
internal static class KobeSection
{
    // A longer run has a column for every second or third year.
    private const int MaxColumns = 35;

    public static ReportSection Of(RunView run, Trajectories paths)
    {
        string text = Join(
            Say("A stock is overfished under its reference level, and there is overfishing when F is above its own."),
            Say("Each track follows a rule's median year by year, and ends at its point."),
            Say("The strips give the share of futures in each state, by each year's mean stock and its F.")
        );
        IEnumerable<Panel> panels = run.Views.Select(view =>
            run.PanelOf(view) with
            {
                Charts = [ChartPlot.Draw(Tracks(run, paths, view)), Strips(run, paths, view).Draw()],
            }
        );
        return new ReportSection("kobe", Say("Kobe plot"), [text], [.. panels]);
    }

    private static string[] YearNames(RunView run) =>
        [.. Enumerable.Range(run.Study.FirstMonth.Year, run.Study.Years).Select(year => Invariant($"{year}"))];

    private static Chart Tracks(RunView run, Trajectories paths, View view)
    {
        IEnumerable<Layer> Track(int procedure)
        {
            double[] Medians(string quantity) =>
                [
                    .. Enumerable
                        .Range(0, run.Study.Years)
                        .Select(year =>
                            view.Quantiles(model => paths.YearMeans(new Trial(model, procedure), quantity, year), 0.5)[0]
                        ),
                ];
            var line = new Layer(
                Mark.Line,
                run.ProcedureLabel(procedure),
                Medians("ssb_ratio"),
                Medians("f_ratio"),
                Colour: run.Colour(procedure)
            );
            return [line with { Labels = YearNames(run) }, line with { Mark = Mark.Points, X = line.X[^1..], Y = line.Y[^1..] }];
        }

        return new Chart(Say("Median tracks"), run.StockAxis, run.FAxis, [.. run.ShownByRank.SelectMany(Track)]) { Kobe = true };
    }

    private static RowChart Strips(RunView run, Trajectories paths, View view)
    {
        int first = run.Study.FirstMonth.Year;
        int stride = (run.Study.Years + MaxColumns - 1) / MaxColumns;
        double[] Shares(int procedure, int year)
        {
            Dictionary<int, (double Stock, double F)[]> futures = view.Models.ToDictionary(
                one => one.Model,
                one =>
                    paths
                        .YearMeans(new Trial(one.Model, procedure), "ssb_ratio", year)
                        .Zip(paths.YearMeans(new Trial(one.Model, procedure), "f_ratio", year))
                        .ToArray()
            );
            return
            [
                .. KobeStatus.All.Select(status =>
                    view.Mean(model => futures[model].Average(future => status.Holds(future.Stock, future.F) ? 1.0 : 0))
                ),
            ];
        }

        ChartRow Strip(int procedure)
        {
            (int Year, double[] Shares)[] years =
            [
                .. Enumerable
                    .Range(0, run.Study.Years)
                    .Where(year => (run.Study.Years - 1 - year) % stride == 0)
                    .Select(year => (first + year, Shares(procedure, year))),
            ];
            IEnumerable<Block> Column((int Year, double[] Shares) one) =>
                KobeStatus.All.Select(
                    (status, place) =>
                        new Block(
                            one.Year - 0.47 * stride,
                            one.Year + 0.47 * stride,
                            status.Strong,
                            one.Shares[..place].Sum(),
                            one.Shares[..(place + 1)].Sum()
                        )
                );
            return new ChartRow(run.ProcedureLabel(procedure), "", [.. years.SelectMany(Column)])
            {
                Readings =
                [
                    .. years.Select(one => ((double)one.Year, Invariant($"{one.Year}"), Array.ConvertAll(one.Shares, Percent))),
                ],
            };
        }

        return new RowChart(
            Say("Kobe status by year"),
            Say("Year"),
            [.. run.ShownByRank.Select(Strip)],
            [.. KobeStatus.All.Select(status => status.Name)]
        )
        {
            BlockHeight = Math.Clamp(330 / run.Procedures.Count - 19, 28, 110),
            Range = (first - 0.5 * stride, first + run.Study.Years - 1 + 0.5 * stride),
            Legend = [.. KobeStatus.All.Select(status => (status.Name, status.Strong))],
        };
    }
}
