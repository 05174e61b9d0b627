using Mse.Cli;

namespace Mse.Tests;

public sealed class ExampleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => [.. Examples.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Init_writes_all_that_an_example_needs(string name)
    {
        await CommandResult.SucceedAsync("init", name, "--out", scratch.Root);

        // Checking a scenario would make its fits, which have tests of their own, so their files are checked instead.
        string[] files =
        [
            .. Directory
                .GetFiles(scratch.Root, "*.yaml")
                .Where(file => !File.ReadAllText(file).Contains(" fit: ", StringComparison.Ordinal)),
        ];
        Assert.NotEmpty(files);
        foreach (string file in files)
            Assert.Contains("no errors", (await CommandResult.SucceedAsync("check", file)).Output);
    }

    [Fact]
    public async Task Init_lists_every_shipped_file_and_keeps_the_users_edits()
    {
        string listing = (await CommandResult.SucceedAsync("init")).Output;
        Assert.All(Directory.GetFiles(Repository.PathTo("scenarios"), "*.yaml"), file =>
            Assert.Contains(Path.GetFileNameWithoutExtension(file) + " ", listing)
        );
        scratch.Write("own-rule/strikes.py", "mine");
        Assert.Equal(2, (await CommandResult.RunAsync("init", "own-rule", "--out", scratch.Root)).ExitCode);
        Assert.Equal("mine", File.ReadAllText(scratch["own-rule/strikes.py"]));
        Assert.False(File.Exists(scratch["own-rule.yaml"]));
    }

    [Fact]
    public async Task Check_gives_the_size_of_a_run() =>
        Assert.Contains(
            "3 operating models x 2 procedures x 500 replicates x 120 months = 360,000 stock-months",
            (await CommandResult.SucceedAsync("check", Repository.PathTo("scenarios/guyana-seabob.yaml"))).Output
        );

    [Fact]
    public async Task Check_summarises_draws_and_lists_the_faults_of_every_column()
    {
        Assert.Matches(
            @"k +2\.5 ",
            (
                await CommandResult.SucceedAsync(
                    "check",
                    scratch.Write("good.csv", "k;r\n1,5;1\n3,5;2\n"),
                    "--read",
                    "decimal=comma"
                )
            ).Output
        );
        CommandResult bad = await CommandResult.RunAsync("check", scratch.Write("bad.csv", "k,r\n1,NaN\nInf,2\n3,4\n"));
        Assert.Equal(2, bad.ExitCode);
        Assert.Contains("bad.csv:3: k", bad.Error);
        Assert.Contains("bad.csv:2: r", bad.Error);
    }

    public void Dispose() => scratch.Dispose();
}
