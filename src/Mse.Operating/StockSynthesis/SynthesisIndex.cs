namespace Mse.Operating;

/// <summary>An index of abundance from a report's INDEX_2, with what a future needs to continue it.</summary>
/// <param name="Name">Its fleet's.</param>
/// <param name="IsBiomass">Otherwise it counts fish.</param>
/// <param name="IsFishery">Whether it comes from a fishing fleet.</param>
/// <param name="Months">The calendar months, from 1, in which it has lately been taken.</param>
/// <param name="Values">Those that were fitted.</param>
internal sealed record SynthesisIndex(string Name, bool IsBiomass, bool IsFishery, int[] Months, Observation[] Values)
{
    private const int RecentYears = 5;

    public required AgeSurvey Survey { get; init; }

    /// <summary>The latest.</summary>
    public required double Q { get; init; }

    /// <summary>The latest, with any variance that the model added.</summary>
    public required double Sd { get; init; }

    /// <summary>In what it saw when it was last taken.</summary>
    public required Gap Gap { get; init; }

    /// <param name="run">The report.</param>
    /// <param name="future">The first year of the future.</param>
    /// <param name="futureYear">The report's year that it comes from.</param>
    /// <param name="notes">Takes the reason why an index is left out.</param>
    public static List<SynthesisIndex> ReadAll(SynthesisRun run, AgeBiology future, int futureYear, List<string> notes)
    {
        // A model without indices prints no headings.
        if (run.Text.Search("Vuln_bio", run.Text.Section("INDEX_2"), 5) is null)
            return [];
        ReportTable table = run.Text.Table("INDEX_2", "Fleet", "Vuln_bio");
        List<SynthesisIndex> indices = [];
        foreach (
            IGrouping<int, ReportRow> rows in table.Rows.GroupBy(row =>
                row.Integer(table.Column("Fleet"), 1, run.Definitions.Fleets.Length)
            )
        )
        {
            SynthesisFleet fleet = run.Definitions.Fleets[rows.Key - 1];
            Point[] points =
                fleet.IndexUnits > 1
                    ? []
                    :
                    [
                        .. rows.Select(row => Point.Read(table, row, run, fleet))
                            .OfType<Point>()
                            .OrderBy(point => point.Year)
                            .ThenBy(point => point.Month),
                    ];
            string? reason =
                fleet.IndexUnits > 1 ? "it does not measure abundance"
                : points.Length == 0 ? "none of its values was fitted"
                : points.Any(point => !point.IsLinear) ? "its link to the stock is not proportional"
                : null;
            if (reason is null)
                indices.Add(Of(run, fleet, points, future, futureYear));
            else
                notes.Add($"The index {fleet.Name} is left out, because {reason}.");
        }

        return indices;
    }

    private static SynthesisIndex Of(SynthesisRun run, SynthesisFleet fleet, Point[] points, AgeBiology future, int futureYear)
    {
        AgeLayout layout = run.Layout;
        bool fishes = run.Series.Fleets.Contains(fleet);
        Point last = points[^1];
        Point[] recent =
        [
            .. points
                .Where(point => point.Year > last.Year - RecentYears)
                .GroupBy(point => point.Season)
                .Select(season => season.Last()),
        ];
        double Time(Point point, bool spans) =>
            spans ? layout.FirstMonthOf(point.Season) + layout.SeasonMonths[point.Season] / 2.0 : point.Month;
        AgeSurvey Survey(int year, AgeBiology biology, bool spans)
        {
            int SubSeason(int season) =>
                spans
                    ? run.Gears.MidSeason
                    : recent.FirstOrDefault(point => point.Season == season)?.SubSeason ?? run.Gears.MidSeason;
            (double[] Numbers, double[] Weight)[] seen =
            [
                .. Enumerable
                    .Range(0, layout.Seasons)
                    .Select(season => run.Gears.Seen(fleet, fishes, year, season, SubSeason(season))),
            ];
            double[] later = new double[12];
            foreach (Point point in recent)
                later[(int)Time(point, spans)] = Time(point, spans) % 1;
            return new AgeSurvey(fleet.Area, Array.ConvertAll(seen, season => season.Numbers))
            {
                Weights = (
                    Array.ConvertAll(seen, season => season.Weight.Over(season.Numbers)),
                    Array.ConvertAll(biology.Seasons, season => season.Weight)
                ),
                MonthsLater = later,
                SpansSeason = spans,
            };
        }

        Gap Compare(bool spans)
        {
            var replay = new SynthesisReplay(run, last.Year);
            for (replay.Open(); replay.Stock.Month < (int)Time(last, spans); replay.Open())
                replay.Close();
            double seen = Survey(last.Year, replay.Stock.Biology, spans).See(replay.Stock, fleet.IndexUnits == 1, .., []);
            return Gap.Of(seen, last.Vulnerable, last.Row, $"what the index {fleet.Name} saw");
        }

        // Version 3.24 does not print whether a fishery's index spans its season.
        bool[] choices = fishes && double.IsNaN(fleet.Timing) ? [false, true] : [fleet.Timing < 0];
        (bool spansSeason, Gap gap) = choices
            .Select(spans => (Spans: spans, Gap: Compare(spans)))
            .MinBy(choice => choice.Gap.Size);
        Observation[] values = Array.ConvertAll(points, point => new Observation(
            new Month(point.Year, (int)Time(point, spansSeason) + 1),
            point.Value,
            point.Sd
        ));
        return new SynthesisIndex(
            fleet.Name,
            fleet.IndexUnits == 1,
            fishes,
            [.. recent.Select(point => (int)Time(point, spansSeason) + 1).Order()],
            values
        )
        {
            Survey = Survey(futureYear, future, spansSeason),
            Q = last.Q,
            Sd = last.Sd,
            Gap = gap,
        };
    }

    /// <summary>One fitted value. Its month counts from 0, and may have a fraction.</summary>
    private sealed record Point(
        ReportRow Row,
        int Year,
        int Season,
        int SubSeason,
        double Month,
        double Value,
        double Sd,
        double Q,
        double Vulnerable,
        bool IsLinear
    )
    {
        public static Point? Read(ReportTable table, ReportRow row, SynthesisRun run, SynthesisFleet fleet)
        {
            if (row.Words.Length < table.Headings.Words.Length)
                throw row.Error($"this row is too short. {ReportRow.Damaged}");
            double Amount(string heading) => row.Amount(table.Column(heading));
            int year = row.Integer(table.Column("Yr|Year"));
            if (
                row.Integer(table.Column("Use")) < 0
                || year > run.Series.LastYear
                || year < run.Series.FirstYear
                || row.Number(table.Column("Obs")) < 0
            )
                return null;
            AgeLayout layout = run.Layout;
            int season = row.Integer(table.Column("Seas"), 1, layout.Seasons) - 1;
            int first = layout.FirstMonthOf(season);

            // Older versions print only a coarse share of the year.
            double month = table.OptionalColumn("Month") is { } column
                ? row.Amount(column) - 1
                : Math.Round(24 * (Amount("Yr.frac|Yr.S|Time") - year)) / 2;
            month = Math.Clamp(month, first, first + layout.SeasonMonths[season] - 1e-6);
            int subSeason =
                table.OptionalColumn("Subseas") is { } printed ? row.Integer(printed, 1, 48)
                : double.IsNaN(fleet.Timing) ? run.Gears.MidSeason
                : (int)((month - first) / layout.SeasonMonths[season] * run.Definitions.SubSeasons) + 1;
            double q = Amount("Calc_Q");
            double sd = fleet.IndexError == -1 ? Distribution.LogSdOf(Amount("SE") / Amount("Exp")) : Amount("SE");
            return new Point(
                row,
                year,
                season,
                subSeason,
                month,
                Amount("Obs"),
                sd,
                q,
                Amount("Vuln_bio"),
                Math.Abs(Amount("Eff_Q") / q - 1) < 1e-4
            );
        }
    }
}
