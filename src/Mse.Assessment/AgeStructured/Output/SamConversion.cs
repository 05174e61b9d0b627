using System.Text.Json.Nodes;
using static Mse.Assessment.YamlTree;

namespace Mse.Assessment;

/// <summary>SAM's files as an assessment file and tidy tables, with the same fit.</summary>
internal sealed class SamConversion(AgeData data)
{
    /// <summary><paramref name="common"/> are the keys to carry over as they stand.</summary>
    public Conversion Write(IEnumerable<(string Key, JsonNode? Value)> common)
    {
        (string Key, Frame Table)[] tables = [.. AgeTidyTables.Of(data)];
        AgeSeries catches = data.Series[0];
        JsonObject file = Map([
            .. common,
            .. tables.Select(table => (table.Key, (JsonNode?)$"{table.Key}.csv")),
            ("plus_group", data.HasPlusGroup),
            ("mean_f_ages", Ages(data.MeanFAges.Start.Value, data.MeanFAges.End.Value - 1)),
            ("recruitment", Map(("type", Words.Of(data.Recruitment)))),
            ("survival", Map(("sd_groups", Groups(data.NumbersSdLabels)))),
            ("fishing", Fishing()),
            (
                "catch",
                Map([
                    ("sd_groups", Groups(catches, series => series.SdLabels, data.Ages)),
                    .. Correlation(catches),
                    ("multipliers", Multipliers()),
                ])
            ),
            ("surveys", Map(data.Series[1..].Select(survey => (survey.Name, (JsonNode?)Survey(survey))))),
        ]);
        return new Conversion(
            [
                (Conversion.AssessmentName, YamlText.Write(file)),
                .. tables.Select(table => ($"{table.Key}.csv", CsvFile.Write(table.Table))),
            ],
            data.Notes
        );
    }

    // Groups of its own are numbered from 1. One that others share keeps its name.
    private static JsonArray Groups(IReadOnlyList<string?> labels, IEnumerable<string?>? others = null)
    {
        List<string?> own = [.. labels.OfType<string>().Except(others ?? [])];
        return List(
            labels.Select(label => own.IndexOf(label) is >= 0 and int place ? (JsonNode)(place + 1) : label ?? AgeForm.NoGroup)
        );
    }

    private JsonArray Groups(AgeSeries series, Func<AgeSeries, string?[]> labels, int? ages = null) =>
        Groups(
            ages is null ? labels(series) : series.ByAge(labels(series), ages.Value, null),
            data.Series.Where(other => other != series).SelectMany(labels)
        );

    private JsonObject Ages(int from, int to) => Map(("from", data.FirstAge + from), ("to", data.FirstAge + to));

    private JsonObject Fishing() =>
        Map(
            ("groups", List(data.FStates.Select(state => state < 0 ? (JsonNode)AgeForm.NoGroup : state + 1))),
            ("sd_groups", Groups(Array.ConvertAll(data.FStates, state => state < 0 ? null : data.FSdLabels[state]))),
            ("correlation", Words.Of(data.FCorrelation))
        );

    private JsonObject Multipliers()
    {
        JsonNode Of(int year, string?[] labels)
        {
            string?[] others = [.. data.CatchMultipliers.Where(other => other.Key != year).SelectMany(other => other.Value)];
            return labels.Distinct().ToArray() is [string only] && !others.Contains(only) ? "estimate" : Groups(labels, others);
        }

        return Map(
            data.CatchMultipliers.Where(year => year.Key < data.FirstYear + data.FishedYears)
                .Select(year => (Invariant($"{year.Key}"), (JsonNode?)Of(year.Key, year.Value)))
        );
    }

    private (string, JsonNode?)[] Correlation(AgeSeries series) =>
        [
            ("correlation", series.Correlation == AgeCorrelation.None ? null : Words.Of(series.Correlation)),
            (
                "correlation_groups",
                series.Correlation == AgeCorrelation.Neighbours ? Groups(series, one => one.CorrelationLabels) : null
            ),
        ];

    private JsonObject Survey(AgeSeries survey) =>
        Map([
            ("measures", Words.Of(survey.Measures)),
            ("time", survey.Measures is AgeIndex.Numbers or AgeIndex.Biomass ? survey.Time : null),
            ("ages", survey.IsAtAge ? Ages(survey.FirstAge, survey.FirstAge + survey.Width - 1) : null),
            ("plus_group", survey.IsAtAge ? survey.HasPlusGroup : null),
            ("catchability_groups", Groups(survey, one => one.CatchabilityLabels)),
            ("power_groups", survey.PowerLabels.Any(label => label is not null) ? Groups(survey, one => one.PowerLabels) : null),
            ("sd_groups", Groups(survey, one => one.SdLabels)),
            .. Correlation(survey),
        ]);
}
