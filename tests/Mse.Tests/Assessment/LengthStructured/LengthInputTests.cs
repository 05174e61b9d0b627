using Mse.Assessment;

namespace Mse.Tests;

public sealed class LengthInputTests
{
    [Theory]
    [InlineData("seasons: [6, 5]", "add up to 12")]
    [InlineData("bins: {width: 4}", "divides the range")]
    [InlineData("bins: {width: 0.001}", "2 to 500 bins")]
    [InlineData("without: parameters.m_per_season", "'m_per_season' is missing")]
    [InlineData("without: fleets.trawl.unit", "'unit' is missing")]
    [InlineData("fleets: {trawl: {selectivity: trawler}}", "Did you mean 'trawl'?")]
    [InlineData("fleets: {trawl: {selectivity: {2003: trawl}}}", "must start in 2001")]
    [InlineData("fleets: {trawl: {seasons: {1: {weigt: 2}}}}", "Did you mean 'weight'?")]
    [InlineData("fleets: {trawl: {seasons: {2: {weight: 2}}}}", "unknown key '2'")]
    [InlineData("selectivity: {spare: free}", "no data use the block 'spare'")]
    [InlineData("catchability: {sumer: arithmetic}", "Did you mean 'summer'?")]
    [InlineData("parameters: {'linf[al]': 30}", "Did you mean 'linf[all]'?")]
    [InlineData("parameters: {recruit_deviation: [0, 0]}", "a list of 4")]
    [InlineData("sex_change: {weight: 1}", "'sex_l50' is missing")]
    [InlineData("recruitment: {covariates: heat}", "no column 'heat'")]
    [InlineData("years: {from: 1999}", "no row for 1999")]
    [InlineData("projections: {both: {years: 2, f: 1, catch: 1}}", "either 'catch' or 'f'")]
    [InlineData("reference: {growth_blocks: other}", "'other' is not known")]
    [InlineData("split_length: 50", "at most 32.5")]
    public void A_bad_key_is_named_with_its_fix(string changes, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => AssessmentFile.Read(LengthCase.Root(changes))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(
        "catch.csv",
        "year,catch,cv,sample_size\n2001,9,0.2,40\n2002,,0.2,40",
        "catch.csv:3: catch: the value is missing"
    )]
    [InlineData(
        "catch.csv",
        "year,catch,cv,sample_size\n2001,9,0.2,40\n2002,9,0.2,40\n2002,9,0.2,40",
        "catch.csv:4: year: an earlier row"
    )]
    [InlineData(
        "catch.csv",
        "year,catch,cv\n2001,9,0.2\n2002,9,0.2",
        "catch.csv:2: sample_size: this row has lengths but no effective sample size"
    )]
    [InlineData(
        "catch.csv",
        "year,catch,cv,sample_size\n2001,9,0.2,40\n2002,9,0.2,40",
        "catch-lengths.csv:12: year: these lengths belong to no row"
    )]
    [InlineData(
        "catch.csv",
        "year,fleet,catch,cv\n2001,trawl,9,0.2\n2002,trall,9,0.2",
        "catch.csv:3: fleet: the assessment file has no fleet 'trall'"
    )]
    [InlineData(
        "survey-lengths.csv",
        "year,length,count\n2001,12,4\n2001,35,4",
        "survey-lengths.csv:3: length: 35 is outside the bins"
    )]
    [InlineData("survey-lengths.csv", "year,length,count\n2001,12,4\n2001,12,4", "survey-lengths.csv:3: length: an earlier row")]
    [InlineData("survey-lengths.csv", "year,length,count\n2001,12,4", "surveys.csv:3: sample_size: this row has a sample size")]
    public void A_bad_table_is_named_with_its_line(string file, string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => AssessmentFile.Read(LengthCase.Root("", (file, text)))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Counts_in_finer_classes_add_up()
    {
        string fine = LengthCase.Rows("year,length,count", year =>
            string.Join(
                '\n',
                LengthCase.Lengths.Zip(LengthCase.Counts, (length, count) =>
                    Invariant($"{2001 + year},{length - 2.5},1\n{2001 + year},{length + 2},{count - 1}")
                )
            )
        );
        Assert.Equal(new LengthCase()["objective"], new LengthCase("", ("survey-lengths.csv", fine))["objective"]);
    }

    [Fact]
    public void A_peel_keeps_the_settings_of_the_years_that_stay()
    {
        AssessmentModel peeled = AssessmentFile
            .Read(LengthCase.Root("parameters: {log_f_trawl: [-1, -2, -3, -4]}"))
            .Cut(new DataCut(Peel: 1));
        Assert.Equal(
            [-1.0, -2, -3],
            peeled
                .Parameters.Specs.Where(spec => spec.Name.StartsWith("log_f", StringComparison.Ordinal))
                .Select(spec => spec.Start)
        );
    }
}
