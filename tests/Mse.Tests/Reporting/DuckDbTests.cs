using System.Globalization;
using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace Mse.Tests;

/// <summary>Another program, reading the monthly outcomes, must arrive at our tables.</summary>
[Collection(nameof(ReportedRun))]
public sealed class DuckDbTests : IDisposable
{
    private const string Key = "operating_model, procedure";

    private readonly DuckDBConnection database = new("DataSource=:memory:");
    private readonly string folder;

    public DuckDbTests(ReportedRun run)
    {
        folder = run.Folder.Replace('\\', '/');
        database.Open();
        Number(
            $"""
            create view months as select *, row_number() over (partition by {Key}, replicate order by year, month) - 1 as t,
              lead(ssb_ratio) over (partition by {Key}, replicate order by year, month) as next_ratio from '{folder}/outcomes/*.parquet'; select 0
            """
        );
    }

    [Theory]
    [InlineData("decision", "rule_zone")]
    [InlineData("decision_in_force", "zone_in_force")]
    public void The_decision_table_is_reproduced(string table, string zone)
    {
        string theirs =
            $"select {Key}, {zone}, stock_zone, count(*) / sum(count(*)) over (partition "
            + $"by {Key}) as share from months group by {Key}, {zone}, stock_zone";
        string both = $"{Ours(table)} full join ({theirs}) using ({Key}, {zone}, stock_zone)";
        Assert.Equal(2 * 3 * 9, Number($"select count(*) from {both}"));
        Assert.InRange(Number($"select max(abs(proportion - coalesce(share, 0))) from {both}"), 0, 1e-15);
        Assert.InRange(
            Number($"select max(abs(total - 1)) from (select sum(proportion) as total from {Ours(table)} group by {Key})"),
            0,
            1e-14
        );
        Assert.Equal(9, Number($"select count(distinct ({zone}, stock_zone)) from months"));
    }

    [Theory]
    [InlineData("ssb", "ssb_ratio")]
    [InlineData("biomass", "biomass / ssb * ssb_ratio")]
    [InlineData("f", "f_ratio")]
    [InlineData("catch", "catch / msy")]
    [InlineData("index", "index / index_msy")]
    public void The_band_table_is_reproduced(string quantity, string ratio)
    {
        string levels = $"""
            select operating_model, replicate, max(value) filter (name = 'msy') as msy, max(value) filter (name = 'index_msy') as index_msy
            from '{folder}/replicates/*.parquet' group by all
            """;
        string misses = $"""
            select any_value(proportion) - avg((round({ratio}, 9) >= lower and (upper is null or round({ratio}, 9) < upper))::int) as miss
            from {Ours("bands")} join months using ({Key}) join ({levels}) using (operating_model, replicate)
            where quantity = '{quantity}' and {ratio} is not null group by {Key}, lower
            """;
        Assert.Equal(2 * 3 * 5, Number($"select count(*) from ({misses}) where abs(miss) < 1e-14"));
    }

    [Theory]
    [InlineData("risk_mean", "avg((stock_zone = 'limit')::int)")]
    [InlineData("risk_ever", "max((ssb_ratio < 0.5)::int)")]
    [InlineData("type_1", "avg((stock_zone <> 'target' and rule_zone = 'target')::int)")]
    [InlineData("type_1_severe", "avg((stock_zone = 'limit' and rule_zone = 'target')::int)")]
    [InlineData("type_2", "avg((stock_zone = 'target' and rule_zone <> 'target')::int)")]
    [InlineData("kobe_green", "avg((ssb_ratio >= 1 and round(year_f_ratio, 9) <= 1)::int)")]
    [InlineData("closed_share", "avg((f = 0)::int)")]
    [InlineData("capped_share", "avg(coalesce(binding_limit = 'max_f', false)::int)")]
    [InlineData("time_to_rebuild", "coalesce(min(t) filter (ssb_ratio >= 1), 72)")]
    [InlineData("mean_catch", "avg(catch)")]
    [InlineData("short_term_catch", "avg(catch) filter (t < 36)")]
    [InlineData("long_term_catch", "avg(catch) filter (t >= 36)")]
    [InlineData("mean_effort", "avg(effort)")]
    [InlineData("mean_catch_rate", "sum(catch) / nullif(sum(effort), 0)")]
    [InlineData("mean_ssb_ratio", "avg(ssb_ratio)")]
    [InlineData("final_ssb_ratio", "avg(ssb_ratio) filter (t >= 60)")]
    [InlineData("estimate_bias", "avg(estimated_ssb_ratio - next_ratio)")]
    public void A_mean_over_replicates_and_its_error_are_reproduced(string metric, string score) =>
        Agrees(
            metric,
            $"select {Key}, avg(x) as mean, stddev(x) / sqrt(count(x)) as error from (select {Key}, "
                + $"{score} as x from months group by {Key}, replicate) group by all"
        );

    [Fact]
    public void The_worst_year_is_reproduced() =>
        Agrees(
            "risk_worst_year",
            $"""
            select {Key}, avg(x) as mean, stddev(x) / sqrt(count(x)) as error
            from (select {Key}, t // 12 as run_year, avg((stock_zone = 'limit')::int) as x from months group by {Key}, replicate, run_year)
            group by {Key}, run_year qualify row_number() over (partition by {Key} order by mean desc, run_year) = 1
            """
        );

    [Fact]
    public void A_conditional_rate_and_its_error_are_reproduced() =>
        Agrees(
            "miss_rate",
            $"""
            select {Key}, any_value(rate) as mean, stddev(missed - rate * low) / avg(low) / sqrt(count(*)) as error
            from (select *, sum(missed) over (partition by {Key}) / sum(low) over (partition by {Key}) as rate
              from (select {Key}, sum((stock_zone <> 'target' and rule_zone = 'target')::int) as missed, sum((stock_zone <> 'target')::int) as low
                from months group by {Key}, replicate))
            group by all
            """
        );

    [Fact]
    public void The_query_in_the_manual_gives_the_decision_table()
    {
        string query = Regex
            .Match(File.ReadAllText(Repository.PathTo("docs/results.md")), "```sql\n(.*?);?\n```", RegexOptions.Singleline)
            .Groups[1]
            .Value;
        string both =
            $"({query.Replace("'results/", $"'{folder}/", StringComparison.Ordinal)}) "
            + $"as theirs join {Ours("decision")} as ours using "
            + $"({Key}, rule_zone, stock_zone)";
        Assert.InRange(Number($"select max(abs(ours.proportion - theirs.proportion)) from {both}"), 0, 1e-15);
    }

    public void Dispose() => database.Dispose();

    // In CSV a name that starts like a formula has an apostrophe before it.
    private string Ours(string table) =>
        "(select * replace (ltrim(procedure, '''') as procedure) from "
        + $"read_csv('{folder}/tables/{table}.csv', quote = '\"', escape = '\"'))";

    private void Agrees(string metric, string theirs) =>
        Assert.Equal(
            2 * 3,
            Number(
                $"""
                select count(*) from {Ours("metrics")} join ({theirs}) using ({Key})
                where metric = '{metric}' and (value is null and mean is null or abs(value - mean) <= 1e-12 * (1 + abs(mean)) and abs(mc_se - error) <= 1e-9 * (1 + error))
                """
            )
        );

    private double Number(string sql)
    {
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = sql;
        return Convert.ToDouble(command.ExecuteScalar(), CultureInfo.InvariantCulture);
    }
}
