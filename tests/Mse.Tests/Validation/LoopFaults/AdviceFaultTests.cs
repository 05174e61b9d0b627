using System.Text.Json.Nodes;

namespace Mse.Tests;

/// <summary>Release 1's faults in `mse advise`. The right values are those of each folder's README.</summary>
public sealed class AdviceFaultTests
{
    [SharedFact]
    public async Task An_estimate_is_dated_and_carried_through_the_released_catch()
    {
        using var folder = new FaultFolder("loop/stale-estimate");
        JsonNode heavy = Latest(await AdviseAsync(folder, "s.yaml", "d55.csv", "--procedure", "fit_lag2"));
        Assert.Equal("2019-01", (string?)heavy["assessed"]!["month"]);
        Assert.Equal(1.276, (double)heavy["assessed"]!["ssb_ratio"]!, 0.001);
        Assert.Equal("2019-12", (string?)heavy["after_released_catch"]!["month"]);
        Assert.Equal((638 + 11.0 / 12 * 111 - 605) / 500, (double)heavy["after_released_catch"]!["ssb_ratio"]!, 0.002);
        Assert.Equal(("limit", 0), ((string?)heavy["zone"], (double)heavy["advice"]!));

        // After 11 t, and December's twelfth of the advice in force, the stock is fished at twice Fmsy.
        JsonNode light = Latest(await AdviseAsync(folder, "s.yaml", "d1.csv", "--procedure", "fit_lag2"));
        Near.Relative(0.48 * (637.85 + 110.88 - 11 - 306.16 / 12), (double)light["advice"]!, 0.001);
    }

    [SharedFact]
    public async Task An_index_rule_shows_its_working()
    {
        using var folder = new FaultFolder("loop/index-advice-no-working");
        JsonNode latest = Latest(await AdviseAsync(folder, "scenario.yaml", "new.csv"));
        Assert.Equal(0.5716, (double)latest["index"]!, 5e-5);
        Assert.Equal(61_244, (double)latest["advice"]!, 0.5);
        Assert.Matches(
            @"(?s)\(0\.5648\d? \+ 0\.6 \+ 0\.55\) / 3 .*75,000 × \(0\.5716\d? / 0\.7\).*\| 2019-01 .* 0\.55 \|",
            File.ReadAllText(Directory.GetFiles(folder["new.csv-out"], "*.md")[0])
        );
    }

    [SharedFact]
    public async Task An_index_rule_needs_no_catch_and_a_reading_error_names_the_option()
    {
        using var folder = new FaultFolder("loop/advise-messages");
        Assert.Equal(61_244, (double)Latest(await AdviseAsync(folder, "index-scenario.yaml", "index-only.csv"))["advice"]!, 0.5);
        await AdviseAsync(folder, "scenario.yaml", "day-first.csv");

        // Firsts of months settle the order of a date, and seconds do not.
        string seconds = folder.Changed("day-first.csv", "\n01/", "\n02/");
        CommandResult refused = await CommandResult.RunAsync(
            "advise",
            folder["scenario.yaml"],
            "--data",
            folder[seconds],
            "--out",
            folder["a"]
        );
        Assert.Contains("'--read date_order=day_first'", refused.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("'file'", refused.Error, StringComparison.Ordinal);
        await AdviseAsync(folder, "scenario.yaml", seconds, "--read", "date_order=day_first", "--overwrite");
    }

    [SharedFact]
    public async Task A_collapse_of_the_index_raises_the_flag_and_a_trifle_off_the_quota_does_not()
    {
        using var folder = new FaultFolder("loop/exceptional-ignores-index");
        await CommandResult.SucceedAsync("run", folder["scenario.yaml"], "--out", folder["r"]);
        async Task<bool> FlaggedAsync(string data) =>
            (bool)
                (await AdviseAsync(folder, "scenario.yaml", data, "--results", folder["r"]))["exceptional_circumstances"]![
                    "flagged"
                ]!;
        Assert.True(await FlaggedAsync("collapse.csv"));
        Assert.False(await FlaggedAsync("ordinary.csv"));
        Assert.True(await FlaggedAsync(folder.Changed("ordinary.csv", "64990", "90000")));
    }

    private static JsonNode Latest(JsonNode advice) => advice["decisions"]!.AsArray()[^1]!;

    private static async Task<JsonNode> AdviseAsync(FaultFolder folder, string scenario, string data, params string[] options)
    {
        await CommandResult.SucceedAsync([
            "advise",
            folder[scenario],
            "--data",
            folder[data],
            "--out",
            folder[$"{data}-out"],
            .. options,
        ]);
        return JsonNode.Parse(File.ReadAllText(Directory.GetFiles(folder[$"{data}-out"], "*.json")[0]))!;
    }
}
