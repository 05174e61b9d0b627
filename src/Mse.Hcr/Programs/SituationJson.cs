using System.Text.Json;
using System.Text.Json.Nodes;

namespace Mse.Hcr;

/// <summary>One replicate's part of the messages to and from a user's program. A missing number is null.</summary>
internal static class SituationJson
{
    public static JsonObject Write(Situation situation, JsonNode? state)
    {
        Observations data = situation.Data;
        return new JsonObject
        {
            ["first_month"] = data.First.ToString(),
            ["catch"] = Numbers(data.Catch.ToArray()),
            ["effort"] = Numbers(data.Effort.ToArray()),
            ["catch_rate_scale"] = data.CatchRateScale,
            ["starting_catch_rate"] = Number(data.StartingCatchRate),
            ["series"] = new JsonObject(
                data.SeriesNames.Select(name => KeyValuePair.Create(name, (JsonNode?)Write(data.Series(name))))
            ),
            ["estimate"] = situation.Estimate is { } estimate ? Write(estimate) : null,
            ["previous"] = situation.Previous is { } previous
                ? new JsonObject { ["value"] = previous.Value, ["zone"] = Words.Of(previous.Zone) }
                : null,
            ["state"] = state?.DeepClone(),
        };
    }

    /// <summary>With an <paramref name="estimate"/>, an answer may give an F for its forecast to turn into a catch.</summary>
    public static Advice ReadAdvice(JsonNode? answer, Estimate? estimate)
    {
        double? stated = answer?["value"]?.GetValue<double>();
        if (stated is null && answer?["f_per_year"]?.GetValue<double>() is { } f)
        {
            if (estimate is null)
                throw new JsonException("An 'f_per_year' needs an estimator and 'control: catch_per_year'.");
            stated = f >= 0 ? estimate.Value.CatchAt(f) : throw new JsonException("An 'f_per_year' cannot be negative.");
        }

        double value = stated ?? throw new JsonException("An answer has no 'value'.");
        Zone zone = answer!["zone"]?.GetValue<string>() switch
        {
            "limit" => Zone.Limit,
            "trigger" => Zone.Trigger,
            "target" => Zone.Target,
            _ => throw new JsonException("Each 'zone' must be limit, trigger or target."),
        };
        return new Advice(value, zone);
    }

    private static JsonObject Write(IReadOnlyList<Observation> series) =>
        new()
        {
            ["month"] = new JsonArray([.. series.Select(value => JsonValue.Create(value.Month.ToString()))]),
            ["value"] = Numbers(series.Select(value => value.Value)),
            ["log_sd"] = Numbers(series.Select(value => value.LogSd)),
            ["sizes"] = new JsonArray([.. series.Select(value => Numbers(value.Sizes.ToArray()))]),
        };

    private static JsonObject Write(Estimate estimate) =>
        new()
        {
            ["month"] = estimate.Month?.ToString(),
            ["ssb_ratio"] = estimate.SsbRatio,
            ["biomass"] = estimate.Biomass,
            ["reference_f_per_year"] = estimate.ReferenceFPerYear,
            ["m_per_year"] = estimate.MPerYear,
            ["ssb_ratio_log_sd"] = estimate.SsbRatioLogSd,
            ["catch_log_sd"] = estimate.CatchLogSd,
        };

    private static JsonValue? Number(double value) => double.IsFinite(value) ? JsonValue.Create(value) : null;

    private static JsonArray Numbers(IEnumerable<double> values) => new([.. values.Select(Number)]);
}
