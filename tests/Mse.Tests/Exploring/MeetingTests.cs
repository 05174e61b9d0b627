using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>The controls, and what they take and refuse.</summary>
public sealed class MeetingTests : IAsyncLifetime, IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Explored page;

    public MeetingTests() =>
        page = new Explored(scratch.Write("scenario.yaml", Explored.Stock), new StudyOptions { Replicates = 4 });

    [Fact]
    public void Each_number_has_a_control_with_its_unit_and_a_range_that_holds_it()
    {
        Assert.Equal(
            "rule.max_effort rule.min_effort rule.trigger.times_msy rule.limit rule.smoothing rule.recovery every lag "
                + "limits.max_increase limits.max_decrease limits.floor limits.cap initial",
            string.Join(' ', page.Choices.Settings.Select(setting => setting.Path))
        );
        (double, double, double) Range(string path) => (page[path].From, page[path].To, page[path].Step);
        Assert.Equal((8, 20, 0.1), Range("rule.max_effort"));
        Assert.Equal((0, 28, 0.2), Range("rule.min_effort"));
        Assert.Equal((0, 1.6, 0.01), Range("rule.trigger.times_msy"));
        Assert.Equal((0.01, 1, 0.01), Range("rule.smoothing"));
        Assert.Equal((1, 24, 1), Range("lag"));
        Assert.Equal("effort units a month", SettingWords.Unit(page["rule.max_effort"], null, page.Choices.Study));

        // The catch rate at MSY is q K / 2, and the median K is 1,000.
        Assert.Equal(0.8, page["rule.trigger.times_msy"].Level, 0.03);
    }

    [Fact]
    public void A_default_follows_the_setting_that_it_comes_from_until_it_is_set()
    {
        page.Do(ChangeKind.Start, "target");
        page.Set("rule.target", "2");
        Assert.Equal(1.6, page["rule.trigger"].Value);
        page.Set("rule.trigger", "1.2");
        page.Set("rule.target", "1.5");
        Assert.Equal((1.2, 0.75), (page["rule.trigger"].Value, page["rule.limit"].Value));
        page.Set("rule.trigger", "");
        page.Set("rule.target", "1");
        Assert.Equal(1, page.Choices.TrialPlace);
    }

    [Theory]
    [InlineData("rule.limit", "3", "The trigger must be above the limit.")]
    [InlineData("rule.min_effort", "15", "The lowest advice cannot be above the highest.")]
    [InlineData("rule.smoothing", "0", "Give a number above 0.")]
    [InlineData("rule.smoothing", "75", "Give a number of at most 1.")]
    [InlineData("rule.limit", "-1", "Give a number of at least 0.")]
    [InlineData("lag", "1.5", "Give a whole number from 1 to 120.")]
    [InlineData("rule.max_effort", "1,200", "Write a number such as 1234.5, with no thousands separator.")]
    [InlineData("rule.max_effort", "Infinity", "Write a number such as 1234.5, with no thousands separator.")]
    [InlineData(
        "limits.max_increase",
        "0.1",
        "This builds on the last advice. Give the advice before the start, under “More settings”."
    )]
    public void An_impossible_setting_keeps_its_message_and_the_last_rule_until_it_is_mended(
        string path,
        string text,
        string message
    )
    {
        page.Set("rule.recovery", "0.2");
        string before = page.Yaml;
        Assert.Equal([$"{path}: {message}"], page.Set(path, text));
        Assert.Equal([$"{path}: {message}"], page.Set("every", "2"));
        Assert.Contains(": These settings are impossible, or are pinned already.", page.Do(ChangeKind.Pin, "Mine"));
        Assert.Equal(before, page.Yaml);
        Assert.Empty(page.Set(path, ""));
        Assert.Equal(2, page.Choices.Trial.Policy!.Every);
    }

    [Theory]
    [InlineData("en", "1.505", 1.505)]
    [InlineData("en", "4.000", double.NaN)]
    [InlineData("en", "0,8", double.NaN)]
    [InlineData("es", "0,8", 0.8)]
    [InlineData("es", "0.8", 0.8)]
    [InlineData("es", "0.125", 0.125)]
    [InlineData("es", "1.500", double.NaN)]
    [InlineData("nl", "1.500,5", double.NaN)]
    [InlineData("fr", " −2,5e-3 ", -0.0025)]
    [InlineData("fr", "1 500", double.NaN)]
    public void A_typed_number_is_read_in_one_way_or_not_at_all(string code, string typed, double expected)
    {
        using IDisposable language = Language.Named(code).Use();
        Assert.Equal(expected, Numerals.Read(typed));
        Assert.Equal(expected, Numerals.Read(Numerals.Editable(expected)));
    }

    [Fact]
    public void Pins_need_a_name_of_their_own_and_are_limited_in_number()
    {
        page.Set("rule.max_effort", "9");
        Assert.Equal([": Give the rule a name of 1 to 60 letters."], page.Do(ChangeKind.Pin, "  "));
        Assert.Equal([": Another rule has this name."], page.Do(ChangeKind.Pin, "target"));
        Assert.Equal([": Another rule has this name."], page.Do(ChangeKind.Pin, "Rule on trial"));
        for (int count = 2; count < Choices.MaxPins; count++)
        {
            Assert.Empty(page.Do(ChangeKind.Pin, "Rate" + new string('!', count)));
            page.Set("rule.max_effort", Invariant($"{20 + count}"));
        }

        Assert.Equal([": At most 11 rules can be pinned. Remove one first."], page.Do(ChangeKind.Pin, "One more"));
        page.Do(ChangeKind.Edit, key: "rate_2");
        Assert.Equal((9, 2), (page["rule.max_effort"].Value, page.Choices.TrialPlace));
        page.Do(ChangeKind.Unpin, key: "rate_2");
        Assert.Equal((9, false), (page["rule.max_effort"].Value, page.Choices.IsTrialPinned));
    }

    [Fact]
    public void What_replaces_or_removes_a_rule_can_be_undone_and_the_others_keep_their_colours()
    {
        page.Set("rule.max_effort", "9");
        string before = page.Yaml;
        page.Do(ChangeKind.Unpin, key: "rate");
        Assert.Equal([1, 2], page.Choices.Colours);
        page.Do(ChangeKind.Start, "target");
        page.Do(ChangeKind.Undo);
        page.Do(ChangeKind.Undo);
        Assert.Equal((before, false), (page.Yaml, page.Choices.CanUndo));
        page.Do(ChangeKind.Unpin, key: "rate");
        page.Do(ChangeKind.Pin, "Mine");
        Assert.Equal([1, 2, 0], page.Choices.Colours);
        Assert.False(page.Choices.CanUndo);
    }

    [Fact]
    public void Robustness_tests_are_never_averaged()
    {
        Assert.Empty(page.Do(ChangeKind.Model, key: "base"));
        Assert.StartsWith(
            "slow: Keep a reference model on.",
            page.Do(ChangeKind.Model, key: "slow").Single(),
            StringComparison.Ordinal
        );
        Assert.Empty(page.Do(ChangeKind.Model, key: "small"));
        Assert.Empty(page.Do(ChangeKind.Model, key: "slow"));
        Assert.Single(page.Do(ChangeKind.Model, key: "creep"));
        Assert.Equal(["base", "small", "slow"], page.Choices.ModelsOff);
    }

    [Fact]
    public void A_stress_is_one_that_the_stock_can_feel_and_lies_within_the_run()
    {
        Assert.Equal([StressKind.Growth, StressKind.CarryingCapacity, StressKind.Catchability], page.Choices.Stresses);
        Assert.Throws<InputException>(() => page.Do(ChangeKind.Stress, "recruitment"));
        page.Do(ChangeKind.Stress, "catchability");
        Assert.Equal([": Give a whole number from 2020 to 2025."], page.Do(ChangeKind.StressFirstYear, "2026"));
        Assert.Empty(page.Do(ChangeKind.StressFirstYear, "2024"));
        Assert.EndsWith(
            "events:\n- from: 2024-04\n  multiply: {catchability: 1.03}\n- from: 2025-04\n  multiply: {catchability: 1.03}\n",
            page.Yaml,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "From 2024-04 to 2026-03, effort becomes 3% more",
            MeetingWords.Departures(page.Choices)[0],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Too_many_futures_to_hold_are_refused_before_any_is_made()
    {
        CommandResult result = await CommandResult.RunAsync(
            "explore",
            scratch["scenario.yaml"],
            "--replicates",
            "30000",
            "--no-browser"
        );
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("Add --replicates 20833, or fewer", result.Error, StringComparison.Ordinal);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await page.DisposeAsync();

    public void Dispose() => scratch.Dispose();
}
