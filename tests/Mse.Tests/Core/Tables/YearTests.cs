using System.Text.RegularExpressions;
using static Mse.Tests.TableSamples;

namespace Mse.Tests;

/// <summary>Years and dates in any form and order.</summary>
public sealed class YearTests
{
    public static TheoryData<string> Models => ["production", "catch_survey", "length_structured", "size_structured"];

    [Theory]
    [InlineData("1999/00", "2000/01")]
    [InlineData("1999-2000", "2000-2001")]
    [InlineData("1999–00", "2000 / 01")]
    [InlineData("1999", "2000-01")]
    public void A_fishing_year_counts_as_its_first(string first, string second) =>
        Assert.Equal([1999, 2000], Read($"year,catch\n{first},5\n{second},7").Years());

    [Fact]
    public void Years_that_do_not_follow_each_other_are_no_fishing_year_and_no_missing_value()
    {
        string message = Assert.Throws<InputException>(() => Read("year,catch\n2000/02,5\n2002/04,7").Years()).Message;
        Assert.Contains("found '2000/02'", message, StringComparison.Ordinal);
        Assert.DoesNotContain("missing", message, StringComparison.Ordinal);
        Refused("Give the calendar year", () => Read("year,month,catch\n2000/01,3,5\n2000/01,4,7").Months());
        Refused("no row for 2001", () => Read("year,catch\n2002,5\n2000,7").YearByYear());
    }

    [Theory]
    [InlineData("01/02/2019", "01/03/2019")]
    [InlineData("2/1/2019", "3/1/2019")]
    public void Firsts_of_months_need_no_setting(string first, string second) =>
        Assert.Equal([new Month(2019, 2), new Month(2019, 3)], Read($"date,catch\n{first},5\n{second},7").Months());

    [Fact]
    public void One_date_a_year_stays_open_and_a_bare_path_is_shown_how_to_settle_it() =>
        Refused("beside 'file'. To give settings, write the path as {file: t.csv, ...}.", () =>
            Table.Read(Source("data: t.csv", ("t.csv", Bytes("date,catch\n01/07/2019,5\n01/09/2020,7")))["data"]).Months()
        );

    [Theory]
    [MemberData(nameof(Models))]
    public void Rows_may_come_in_any_order(string model)
    {
        CoverageData data = Case(model);
        var random = new Random(1);
        string Shuffled(string text)
        {
            string[] lines = text.Trim().Split('\n');
            random.Shuffle(lines.AsSpan(1));
            return string.Join('\n', lines);
        }

        Near.Relative(Objective(data), Objective(Changed(data, Shuffled)), 1e-12);
    }

    [Theory]
    [InlineData("production")]
    [InlineData("catch_survey")]
    [InlineData("length_structured")]
    public void Fishing_years_give_the_same_model(string model)
    {
        CoverageData data = Case(model);
        static string Fishing(Match year) =>
            Invariant($"\n{year.Groups[1].Value}/{(int.Parse(year.Groups[1].Value, null) + 1) % 100:00},");
        Assert.Equal(Objective(data), Objective(Changed(data, text => Regex.Replace(text, "\n([0-9]{4}),", Fishing))));
    }

    [Theory]
    [InlineData("production")]
    [InlineData("length_structured")]
    public void Rows_outside_the_years_are_not_judged(string model)
    {
        CoverageData data = Case(model);
        data = data with { Assessment = $"years: {{from: 2003, to: 2018}}\n{data.Assessment}" };
        static string Spoilt(string text) => Regex.Replace(text, "(?<=\n(2001|2020),.*)[0-9.]+", "n.s.");
        Assert.All(data.Tables, table => Assert.Contains("n.s.", Spoilt(table.Text), StringComparison.Ordinal));
        Assert.Equal(Objective(data), Objective(Changed(data, Spoilt)));
    }

    [Fact]
    public void A_row_outside_the_years_does_not_decide_the_decimal_mark() =>
        Refused("could be 1200 or 1.2", () =>
            Read("year;catch\n1999;1,5\n2000;1,200").Between(2000, 2000).Numbers("catch", Interval.Any)
        );

    private static CoverageData Case(string model) =>
        (
            model switch
            {
                "production" => (ICoverageCase)new ProductionCoverageCase(),
                "catch_survey" => new CatchSurveyCoverageCase(),
                "length_structured" => new LengthCoverageCase(),
                _ => new SizeCoverageCase(),
            }
        ).Make(1);

    private static CoverageData Changed(CoverageData data, Func<string, string> change) =>
        data with
        {
            Tables = Array.ConvertAll(data.Tables, table => (table.Path, change(table.Text))),
        };

    private static double Objective(CoverageData data) => CoverageStudy.Fit(data, "evaluate")["objective"].Estimate;
}
