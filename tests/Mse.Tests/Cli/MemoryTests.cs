namespace Mse.Tests;

public sealed class MemoryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public MemoryTests()
    {
        var random = new Random(1);
        string Row() =>
            Invariant($"{1000 + random.Next(100)},")
            + string.Join(',', Enumerable.Range(1, 399).Select(_ => Invariant($"{random.NextDouble():F6}")));
        string headings = "k," + string.Join(',', Enumerable.Range(1, 399).Select(column => Invariant($"x{column}")));
        scratch.Write("draws.csv", string.Join('\n', Enumerable.Range(0, 4000).Select(_ => Row()).Prepend(headings)));
        IEnumerable<string> others = Enumerable
            .Range(1, 59)
            .Select(model =>
                Invariant($"  other_{model}: {{extends: base, draws: {{burn_in: ")
                + Invariant($"{model % 3}}}, parameters: {{r: {0.2 + 0.01 * model}}}}}")
            );
        scratch.Write(
            "scenario.yaml",
            $$$"""
            format: 1
            start: 2027-01
            years: 2
            operating_models:
              base: {type: production, draws: {file: draws.csv}, parameters: {r: 0.4, process_sd: 0.1, start_b_bmsy: 1}}
            {{{string.Join('\n', others)}}}
            procedures:
              steady: {rule: {type: constant_f, f_per_year: 0.1}}
            """
        );
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Sixty_operating_models_on_4000_draws_of_400_quantities_are_checked_in_a_heap_of_128_MB()
    {
        using MseProcess check = Check(megabytes: 128);
        await check.SucceedAsync();
        Assert.Contains("3998 draws of 400 quantities", check.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Running_out_of_memory_is_called_that()
    {
        using MseProcess check = Check(megabytes: 48);
        Assert.Equal(1, await check.ExitCodeAsync());
        Assert.Matches("not enough memory .* 48 MB .*thin the draws", check.Text);
    }

    private MseProcess Check(long megabytes) =>
        new(
            scratch.Root,
            new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = Invariant($"{megabytes << 20:x}") },
            "check",
            "scenario.yaml"
        );
}
