using System.Text.Json.Nodes;
using static Mse.Assessment.YamlTree;

namespace Mse.Assessment;

/// <summary>A fit as an operating model, which starts in the January after the last catch.</summary>
internal static class AgeExport
{
    public const string CatchAtAge = "catch_at_age";

    private const string Fleet = "fishery";

    // The most by which the share of mortality before spawning may be off, unremarked.
    private const double SpawningSlack = 0.05;

    /// <summary>The name of a series in a scenario.</summary>
    public static string NameOf(AgeSeries series) => series.Measures == AgeIndex.Catch ? CatchAtAge : series.Name;

    /// <summary>From 0: the month in which a survey is taken, or at whose end the catch is complete.</summary>
    public static int MonthOf(AgeSeries series, AgeYear biology) =>
        series.Measures switch
        {
            AgeIndex.Catch => 11,
            AgeIndex.Ssb => biology.SpawningMonth,
            AgeIndex.ExploitableBiomass => 6,
            _ => Math.Min(11, (int)(12 * series.Time + 1e-9)),
        };

    public static OperatingExport Write(AgeAssessment model)
    {
        AgeData data = model.Data;
        int lag = Lag(model);
        int from = Math.Clamp(
            model.Settings.RecruitsFrom ?? 0,
            data.FirstYear + lag,
            Math.Max(data.FirstYear + lag, data.LastYear - 4)
        );
        string curve = data.Recruitment is AgeRecruitment.Ricker or AgeRecruitment.BevertonHolt
            ? Words.Of(data.Recruitment)
            : "hockey_stick";
        bool isJudged = model.Settings.Reference is not null;
        int resampled = Math.Min(model.Settings.BiologyYears, data.FishedYears);
        JsonObject block = Map(
            ("type", "age_structured"),
            ("start", new Month(data.FirstYear + data.FishedYears, 1).ToString()),
            ("draws", Map(("file", "draws.parquet"))),
            ("at_age", OperatingExport.AtAgeName),
            ("plus_group", data.HasPlusGroup ? null : false),
            ("spawning_month", model.Biology.SpawningMonth + 1),
            ("recruitment_month", 1),
            ("biology", Map(("resample_years", resampled > 1 ? resampled : null))),
            ("recruitment", Map(("type", curve), ("from", from))),
            ("fleets", new JsonObject { [Fleet] = new JsonObject() }),
            (
                "reference",
                model.Settings.Reference is var (f, ssb)
                    ? Map(("basis", "stated"), ("f_per_year", f), ("ssb", ssb))
                    : Map(("basis", "spr"), ("ratio", AgeOutlook.SpawningRatio))
            ),
            (
                "past",
                Map(
                    ("ssb_ratio", isJudged ? "ssb_ratio" : null),
                    ("f_ratio", isJudged ? "f_ratio" : null),
                    ("ssb", "ssb"),
                    ("catch", "catch")
                )
            ),
            (
                "observation",
                Map(
                    ("history", "fitted-history.csv"),
                    ("series", Map(data.Series.Select(series => (NameOf(series), (JsonNode?)Series(model, series)))))
                )
            )
        );
        return new OperatingExport(YamlText.Write(block), History(data)) { AtAge = Biology(model) };
    }

    /// <summary>Where a scenario cannot go on just as the data did.</summary>
    public static IEnumerable<string> Caveats(AgeAssessment model)
    {
        AgeYear biology = model.Biology;
        double ofF = biology.OfSpawners(biology.FBeforeSpawning);
        if (Math.Abs(ofF - biology.SpawningMonth / 12.0) > SpawningSlack)
            yield return Invariant(
                $"In a scenario the stock spawns at the start of month {biology.SpawningMonth + 1}, by its share of M. "
            ) + Invariant($"To keep the data's {ofF:0.00} of F before then, give the fleet a 'monthly_pattern'.");
        foreach (
            string schedule in model
                .Data.Series[1..]
                .Select(survey => ScheduleOf(survey, model.Data).Describe(survey.Name))
                .OfType<string>()
        )
            yield return schedule;
    }

    /// <summary>Adds the columns that only an operating model reads.</summary>
    public static void AddDraws(AgeAssessment model, ReadOnlySpan<double> values, FitOutput output)
    {
        AgeData data = model.Data;
        AgeDynamics stock = model.StockAt(values);
        AgeOutlook outlook = model.OutlookAt(values);
        output.Add("start_numbers", data.FirstAge, stock.In(data.FishedYears).Numbers, QuantityKind.DrawsOnly);
        output.Add("start_f_per_year", outlook.LastF, QuantityKind.DrawsOnly);
        output.Add($"selectivity_{Fleet}", data.FirstAge, outlook.Selectivity, QuantityKind.DrawsOnly);
        double[] earlier = new double[Math.Max(1, Lag(model))];
        for (int back = 1; back <= earlier.Length; back++)
            earlier[^back] = stock.In(Math.Max(0, data.FishedYears - back)).Ssb(data.Years[Math.Max(0, data.FishedYears - back)]);
        output.Add("earlier_ssb", 1, earlier, QuantityKind.DrawsOnly);
        output.Add(
            "survival_sd_at_age",
            data.FirstAge,
            [0, .. Pick(values, model.Slots.NumbersSds, 0).AsSpan(1)],
            QuantityKind.DrawsOnly
        );
        foreach ((AgeSeries series, SeriesSlots slots) in data.Series.Zip(model.Slots.Series))
        {
            double[] q = Pick(values, slots.Catchability, 1);
            double[] power = Pick(values, slots.Power, 1);
            if (series.IsAtAge)
            {
                AddAtAge(data, series, slots, values, output);
                continue;
            }

            // The fit weighs the ages by their share of the summed F, and an operating model by their selectivity.
            double unit = series.Measures == AgeIndex.ExploitableBiomass ? outlook.Selectivity.Sum() : 1;
            output.Add($"q[{series.Name}]", q[0] / Math.Pow(unit, power[0]), QuantityKind.DrawsOnly);
            output.Add($"sd[{series.Name}]", Pick(values, slots.Sds, 0)[0], QuantityKind.DrawsOnly);
        }
    }

    // Recruits of age 0 that are there in January come from the spawning before.
    private static int Lag(AgeAssessment model) => Math.Max(model.Data.FirstAge, Math.Sign(model.Biology.SpawningMonth));

    private static double[] Pick(ReadOnlySpan<double> values, int[] places, double otherwise)
    {
        double[] picked = new double[places.Length];
        for (int column = 0; column < places.Length; column++)
            picked[column] = places[column] < 0 ? otherwise : values[places[column]];
        return picked;
    }

    private static void AddAtAge(AgeData data, AgeSeries series, SeriesSlots slots, ReadOnlySpan<double> values, FitOutput output)
    {
        string name = NameOf(series);
        void Add(string stem, double[] byAge) => output.Add($"{stem}_{name}", data.FirstAge, byAge, QuantityKind.DrawsOnly);
        Add("sd_at_age", series.ByAge(Pick(values, slots.Sds, 0), data.Ages, 0));
        double[] power = Pick(values, slots.Power, 1);
        if (slots.Power.Any(place => place >= 0))
            Add("power_at_age", series.ByAge(power, data.Ages, 1));
        if (series.Measures == AgeIndex.Numbers)
        {
            // q N^p = (q^(1/p) N)^p. A column with no error has no values.
            double[] selected =
            [
                .. Pick(values, slots.Catchability, 1)
                    .Select((q, column) => slots.Sds[column] < 0 ? 0 : Math.Pow(q, 1 / power[column])),
            ];
            double[] byAge = series.ByAge(selected, data.Ages, 0);
            if (series.HasPlusGroup)
                byAge.AsSpan(series.FirstAge + series.Width).Fill(selected[^1]);
            Add("selectivity", byAge);
        }

        if (slots.Correlation is null)
            return;
        double[][] own = Dense.Square(series.Width, 1);
        slots.Correlation.Fill(values, own);
        double[][] rows = series.ByAge(
            Array.ConvertAll(own, row => series.ByAge(row, data.Ages, 0)),
            data.Ages,
            new double[data.Ages]
        );
        output.Add($"correlation_at_age_{name}", 1, [.. rows.SelectMany((row, age) => row[..age])], QuantityKind.DrawsOnly);
    }

    private static SurveySchedule ScheduleOf(AgeSeries survey, AgeData data) =>
        SurveySchedule.Of(
            survey.Samples.Index().Where(year => year.Item is not null).Select(year => data.FirstYear + year.Index),
            data.FirstYear + data.FishedYears - 1
        );

    private static JsonObject Series(AgeAssessment model, AgeSeries series)
    {
        string name = NameOf(series);
        SurveySchedule schedule = ScheduleOf(series, model.Data);
        bool hasPower = series.PowerLabels.Any(label => label is not null);
        bool isPooled = series.HasPlusGroup && series.FirstAge + series.Width < model.Data.Ages;
        bool isSurvey = series.Measures != AgeIndex.Catch;
        int month = MonthOf(series, model.Biology);
        double later = series.Measures is AgeIndex.Numbers or AgeIndex.Biomass ? Math.Round(12 * series.Time - month, 10) : 0;
        return Map(
            (
                "measures",
                !isSurvey ? "catch_numbers"
                : series.Measures == AgeIndex.Biomass ? "weight"
                : Words.Of(series.Measures)
            ),
            ("month", month + 1),
            ("months_later", later > 0 ? later : null),
            ("q", series.IsAtAge ? 1 : null),
            ("selectivity", series.Measures == AgeIndex.Numbers ? $"selectivity_{name}" : null),
            ("plus_age", isPooled ? model.Data.FirstAge + series.FirstAge + series.Width - 1 : null),
            ("sd_at_age", series.IsAtAge ? $"sd_at_age_{name}" : null),
            ("correlation_at_age", series.Correlation == AgeCorrelation.None ? null : $"correlation_at_age_{name}"),
            ("power_at_age", hasPower && series.IsAtAge ? $"power_at_age_{name}" : null),
            (
                "power",
                hasPower && !series.IsAtAge
                    ? model.Parameters[model.Slots.Series[Array.IndexOf(model.Data.Series, series)].Power[0]].Name
                    : null
            ),
            ("until", isSurvey && schedule.HasEnded ? schedule.LastYear : null),
            ("every_years", isSurvey && !schedule.HasEnded && schedule.EveryYears > 1 ? schedule.EveryYears : null)
        );
    }

    // The years with a catch, which have every value.
    private static Frame Biology(AgeAssessment model)
    {
        AgeData fished = model.Data with { Years = model.Data.Years[..model.Data.FishedYears] };
        double[] Of(Func<AgeYear, double[]> part, Func<int, double> otherwise) =>
            [.. fished.Years.SelectMany(year => part(year).Select((value, age) => double.IsNaN(value) ? otherwise(age) : value))];
        Frame table = AgeTidyTables
            .YearsAndAges(fished)
            .Add("weight_at_age", [.. fished.Years.SelectMany(year => year.StockWeight)])
            .Add("catch_weight_at_age", Of(year => year.CatchWeight, age => model.Biology.CatchWeight[age]))
            .Add("m_at_age", [.. fished.Years.SelectMany(year => year.M).Select(m => Math.Max(m, 1e-9))])
            .Add("maturity_at_age", [.. fished.Years.SelectMany(year => year.Maturity)]);
        return model.Biology.LandedShare.All(share => share == 1)
            ? table
            : table.Add($"retention_{Fleet}", [.. fished.Years.SelectMany(_ => model.Biology.LandedShare)]);
    }

    private static Frame History(AgeData data)
    {
        int[] years = [.. Enumerable.Range(0, data.FishedYears)];
        Frame history = new Frame(years.Length)
            .Add("year", Array.ConvertAll(years, year => data.FirstYear + year))
            .Add("catch", Array.ConvertAll(years, data.ReportedCatch));
        foreach (AgeSeries series in data.Series)
        {
            double[]?[] seen = Array.ConvertAll(years, year =>
                series.Samples[year]?.Values.Select(value => value > 0 ? value : 0).ToArray()
            );
            history.Add(NameOf(series), Array.ConvertAll(seen, values => values?.Sum() ?? double.NaN));
            for (int age = 0; series.IsAtAge && age < data.Ages; age++)
                history.Add(
                    Invariant($"{NameOf(series)}[{data.FirstAge + age}]"),
                    Array.ConvertAll(seen, values => values is null ? double.NaN : series.ByAge(values, data.Ages, 0)[age])
                );
        }

        return history;
    }
}
