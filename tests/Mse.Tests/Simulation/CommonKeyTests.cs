using Mse.Results;

namespace Mse.Tests;

/// <summary>A scenario's `events` and `leave_out`, against the same study written without them.</summary>
public sealed class CommonKeyTests : IDisposable
{
    private const string Event = "{from: 2021-01, multiply: {growth: 0.5}}";

    private readonly Scratch scratch = new();

    [Fact]
    public async Task Events_of_the_scenario_befall_each_model_once_on_top_of_its_own()
    {
        string own = Explored.Stock.Replace(
            "weight: 2",
            "weight: 2, events: [{from: 2022-01, multiply: {growth: 0.8}}]",
            StringComparison.Ordinal
        );
        string inherited = own.Replace("    observation:", $"    events: [{Event}]\n    observation:", StringComparison.Ordinal);
        string[] common = await MetricsAsync($"{own}events: [{Event}]");
        Assert.Equal(await MetricsAsync(inherited), common);
        Assert.NotEqual(await MetricsAsync(own), common);
    }

    [Fact]
    public async Task A_model_that_is_left_out_is_still_extended_and_still_gives_the_levels_at_MSY()
    {
        string[] all = await MetricsAsync(Explored.Stock);
        string[] kept = await MetricsAsync(Explored.Stock + "leave_out: [base, small]");
        Assert.Equal(all.Where(row => row.Split(' ')[0] is "slow" or "creep"), kept);
    }

    [Theory]
    [InlineData("leave_out: [slw]", "leave_out[1]: 'slw' is not known. Did you mean 'slow'?")]
    [InlineData("leave_out: [base, slow]", "leave_out: keep a reference model")]
    [InlineData("events: [{from: 2021-01, multiply: {recruitment: 0.5}}]", "this type of stock has no 'recruitment'")]
    [InlineData("events: [{from: 2021-01, until: 2022-01, multiply: {growth: 0.5}}]", "unknown key 'until'")]
    [InlineData("events: " + Event, "events: expected a list")]
    public async Task A_slip_in_either_is_an_error(string line, string message)
    {
        CommandResult result = await CommandResult.RunAsync("check", scratch.Write("scenario.yaml", Explored.Stock + line));
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private async Task<string[]> MetricsAsync(string yaml)
    {
        string path = scratch.Write("scenario.yaml", yaml);
        await CommandResult.SucceedAsync(
            "run",
            path,
            "--out",
            scratch["out"],
            "--replicates",
            "3",
            "--outcomes",
            "none",
            "--overwrite"
        );
        return
        [
            .. RunResults
                .Open(scratch["out"])
                .Metrics.Select(one => Invariant($"{one.OperatingModel} {one.Procedure} {one.Metric} {one.Value:R}")),
        ];
    }
}
