using Mse.Cli;

namespace Mse.Tests;

public sealed class ReadingOptionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Among_several_tables_a_setting_is_offered_for_the_one_that_needs_it()
    {
        string[] paths = [scratch.Write("eu.csv", "year;catch\n2000;1.234"), scratch.Write("us.csv", "year,catch\n2001,1.250")];
        double Catch(string path, string[] settings) =>
            ReadingOption.Source(path, paths, settings, new InputFiles()).ReadAll(Table.Read).Numbers("catch", Interval.Any)[0];
        double[] Catches(params string[] settings) =>
            ReadingOption.Using(paths, () => Array.ConvertAll(paths, path => Catch(path, settings)));
        TableSamples.Refused($"{paths[0]}:decimal=comma", () => Catches());
        Assert.Equal([1234, 1.25], Catches($"{paths[0]}:decimal=comma"));
    }

    [Fact]
    public void Missing_codes_add_up()
    {
        string path = scratch.Write("codes.csv", "year,catch\n2000,-1\n2001,nd\n2002,5");
        Table table = ReadingOption.Source(path, [path], ["missing=-1", "missing=nd"], new InputFiles()).ReadAll(Table.Read);
        Assert.Equal([double.NaN, double.NaN, 5], table.NumbersWithGaps("catch", Interval.NonNegative));
    }

    [Fact]
    public async Task A_column_of_remarks_among_draws_is_named_and_is_no_error()
    {
        CommandResult result = await CommandResult.SucceedAsync(
            "check",
            scratch.Write("draws.csv", "k,remarks\n100,ok\n120,\n110,odd")
        );
        Assert.Contains("remarks holds text", result.Output, StringComparison.Ordinal);
    }
}
