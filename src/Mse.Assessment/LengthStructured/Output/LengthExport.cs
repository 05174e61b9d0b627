using System.Text.Json.Nodes;
using static Mse.Assessment.LengthYaml;
using static Mse.Assessment.YamlTree;

namespace Mse.Assessment;

/// <summary>Hands a fit to an operating model: its last year repeats, and the surveys that are still running go on.</summary>
internal sealed class LengthExport(LengthDynamics population)
{
    public const string CatchLengths = "catch_lengths";

    private readonly LengthSpecification spec = population.Layout.Spec;

    /// <summary>The last record of each survey that has not ended.</summary>
    public static IEnumerable<LengthRecord> LastOfEachSurvey(LengthSpecification spec) =>
        spec
            .SurveyRecords.GroupBy(record => record.Source, (_, records) => records.Last())
            .Where(record => !ScheduleOf(record.Source, spec).HasEnded);

    /// <summary>A sentence for each survey that has ended, or that skips years.</summary>
    public static IEnumerable<string> Schedules(LengthSpecification spec) =>
        spec
            .SurveyRecords.Select(record => record.Source)
            .Distinct()
            .Select(source => ScheduleOf(source, spec).Describe(source))
            .OfType<string>();

    /// <summary>The catches of the last year with any.</summary>
    public static LengthRecord[] LastCatches(LengthSpecification spec) =>
        [.. spec.Catches.GroupBy(record => record.Year).MaxBy(year => year.Key)!];

    public static string SelectivityStem(LengthRecord survey) => $"selectivity_of_{survey.Source}";

    /// <summary>
    /// The series that a survey becomes.
    /// The first that counts animals and measures them is also split by length, if that is asked for.
    /// </summary>
    public static string[] SeriesOf(LengthRecord last, LengthSpecification spec) =>
        last == SplitSurvey(spec) ? [last.Source, "recruits", "post_recruits"] : [last.Source];

    public static LengthRecord? SplitSurvey(LengthSpecification spec) =>
        spec.SplitLength is null
            ? null
            : LastOfEachSurvey(spec).FirstOrDefault(last => last.Sampling.Unit == CatchUnit.Numbers && last.Lengths.Length > 0);

    public OperatingExport Write()
    {
        LengthBiology biology = new LengthOutlook(population).Biology;
        int[] months = spec.Grid.SeasonMonths;
        bool given = spec.GrowthMatrices.Count > 0;
        JsonObject model = Map([
            ("type", "length_structured"),
            ("start", new Month(spec.LastYear + 1, 1).ToString()),
            ("draws", Map(("file", "draws.parquet"))),
            .. Grid(spec),
            ("spawning_month", spec.SpawningMonth),
            ("recruitment", Recruitment()),
            ("reference", LengthOutlook.HasMsy(spec) ? null : Map(("basis", "spr"), ("ratio", LengthOutlook.SpawningRatio))),
            (
                "growth_matrices",
                given
                    ? List(biology.Seasons.Select(season => List(season.Growth.Chunk(spec.Grid.Bins).Select(row => List(row)))))
                    : null
            ),
            (
                "predation",
                spec.Predation is { } index
                    ? Map(
                        ("index", Map(("first_year", index.FirstYear), ("values", List(index.Values)))),
                        ("base_years", Map(("from", index.BaseYears.From), ("to", index.BaseYears.To)))
                    )
                    : null
            ),
            (
                "parameters",
                Map(
                    ("weight_at_length", List(biology.Weight)),
                    ("m_weight_at_length", List(spec.MSizeWeights)),
                    ("season_recruit_share", List(spec.Recruitment.SeasonShares)),
                    ("season_growth_fraction", given ? null : List(spec.GrowthFractions))
                )
            ),
            (
                "fleet",
                Map(
                    (
                        "monthly_pattern",
                        List(
                            biology.Seasons.SelectMany(
                                (season, place) => Enumerable.Repeat(season.FShare / months[place], months[place])
                            )
                        )
                    )
                )
            ),
            ("past", Map(("ssb_ratio", "ssb_ratio"), ("f_ratio", "f_ratio"), ("ssb", "ssb"), ("catch", "catch"))),
            ("observation", Map(("history", "fitted-history.csv"), ("series", Map(Series())))),
        ]);
        return new OperatingExport(YamlText.Write(model), History());
    }

    /// <summary>A warning for each survey that an operating model cannot take when it was fitted.</summary>
    public IEnumerable<string> MovedSurveys()
    {
        LengthPredictions predictions = new LengthPredictions(population).Run();
        foreach (LengthRecord last in LastOfEachSurvey(spec).Where(last => last.MonthsPassed != MonthOf(last) - 1))
        {
            double change = predictions.ChangeIfTakenAt(last, MonthOf(last) - 1);
            yield return Invariant($"An operating model takes {last.Source} at the start of ")
                + Invariant($"month {MonthOf(last)}, with the q fitted at its own time. ")
                + Invariant(
                    $"In {last.Year} that would have multiplied it by {change:0.000}. For a rule that compares it with its past, "
                )
                + Invariant($"give the series 'bias: {1 / change:0.000}'.");
        }
    }

    private static SurveySchedule ScheduleOf(string survey, LengthSpecification spec) =>
        SurveySchedule.Of(
            spec.SurveyRecords.Where(record => record.Source == survey).Select(record => record.Year),
            spec.LastYear
        );

    // The nearest start of a month in the same year, and the later of two.
    private static int MonthOf(LengthRecord survey) =>
        Math.Min(12, (int)Math.Round(survey.MonthsPassed ?? 6, MidpointRounding.AwayFromZero) + 1);

    private static (string, JsonNode?) SampleSize(LengthRecord record) =>
        ("sample_size", record.Lengths.Length > 0 ? Math.Clamp(Math.Round(record.SampleSize), 1, 1_000_000) : null);

    private JsonObject Recruitment() =>
        LengthOutlook.HasMsy(spec) ? Map(("type", Words.Of(spec.Recruitment.Curve)))
        : population.Layout.Settings[population.Layout.Autocorrelation].Spec is not { IsFixed: true, Start: 0 }
            ? Map(("type", "mean"))
        : Map(("type", "resample"), ("from", spec.FirstYear), ("to", spec.LastYear));

    private IEnumerable<(string, JsonNode?)> Series()
    {
        foreach (LengthRecord last in LastOfEachSurvey(spec))
        {
            ParameterSpec power = population.Layout.Settings[population.Layout.Powers[last.Catchability]].Spec;
            (string, JsonNode?)[] Common() =>
                [
                    ("month", MonthOf(last)),
                    ("every_years", ScheduleOf(last.Source, spec).EveryYears is > 1 and int every ? every : null),
                    ("selectivity", SelectivityStem(last)),
                    ("power", power is { IsFixed: true, Start: 1 } ? null : power.Name),
                ];
            yield return (last.Source, Map([("measures", Words.Of(last.Sampling.Unit)), .. Common(), SampleSize(last)]));
            foreach (string part in SeriesOf(last, spec).Skip(1))
                yield return (part, Map([("measures", part), ("split_length", spec.SplitLength), .. Common()]));
        }

        yield return ("catch_numbers", Map(("measures", "catch_numbers")));

        // The operating model pools its fleets, so their lengths are sampled only where there is one.
        LengthRecord[] catches = LastCatches(spec);
        if (
            catches.All(record => record.Source == catches[0].Source)
            && catches.LastOrDefault(record => record.Lengths.Length > 0) is { } sampled
        )
        {
            IEnumerable<double> ends = Enumerable
                .Range(1, spec.Grid.Seasons)
                .Select(season => (double)spec.Grid.MonthsBefore(season));
            yield return (CatchLengths, Map(("measures", "catch_numbers"), ("month", List(ends)), SampleSize(sampled)));
        }
    }

    // A catch is turned into its other unit by the fitted mean weight.
    private Frame History()
    {
        LengthPredictions predictions = new LengthPredictions(population).Run();
        int[] years = [.. Enumerable.Range(spec.FirstYear, spec.Years.Length)];
        double[] Landed(CatchUnit unit) =>
            [
                .. years.Select(year =>
                    spec.Catches.Index()
                        .Where(record => record.Item.Year == year)
                        .Sum(record =>
                            record.Item.Value
                            * predictions.Total(record.Index, unit).Value
                            / predictions.Values.Values[record.Index]
                        )
                ),
            ];
        Frame history = new Frame(years.Length)
            .Add("year", years)
            .Add("catch", Landed(CatchUnit.Weight))
            .Add("catch_numbers", Landed(CatchUnit.Numbers));
        int split = spec.Grid.Midpoints.Count(length => length < spec.SplitLength);
        foreach (LengthRecord last in LastOfEachSurvey(spec))
        {
            Dictionary<int, LengthRecord> records = spec
                .SurveyRecords.Where(record => record.Source == last.Source)
                .ToDictionary(record => record.Year);
            double[] Column(Func<LengthRecord, double> value) =>
                [.. years.Select(year => records.TryGetValue(year, out LengthRecord? record) ? value(record) : double.NaN)];
            double Small(LengthRecord record) =>
                record.Lengths.Length > 0 ? record.Shares().Take(split - record.Sampling.Bins.Start.Value).Sum() : double.NaN;
            foreach (string series in SeriesOf(last, spec))
            {
                history.Add(
                    series,
                    Column(record =>
                        record.Value
                        * (
                            series == last.Source ? 1
                            : series == "recruits" ? Small(record)
                            : Math.Max(0, 1 - Small(record))
                        )
                    )
                );
                history.Add($"sd[{series}]", Column(spec.LogSd));
            }
        }

        return history;
    }
}
