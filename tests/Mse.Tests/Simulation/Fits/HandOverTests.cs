using static Mse.Tests.Simulated;

namespace Mse.Tests;

/// <summary>Surveys that a fit hands to an operating model. The data are invented, and run from 2001 to 2012.</summary>
public sealed class HandOverTests : IDisposable
{
    private const string Fit = "format: 1\nmethod: posterior_mode\ndiagnostics: {peels: 0, profiles: []}\n";

    private static readonly int[] Years = [.. Enumerable.Range(2001, 12)];

    private readonly Scratch scratch = new();

    [Fact]
    public void A_catch_survey_fit_keeps_each_surveys_schedule()
    {
        scratch.Write(
            "data.csv",
            Table("year,catch,young,old,odd,ended", year =>
                Invariant(
                    $"{year},30,{99 + year % 3},{101 - year % 2},{(year % 2 == 1 ? "200" : "")},{(year <= 2006 ? "200" : "")}"
                )
            )
        );
        using Simulated run = Read(
            "odd",
            "ended",
            """
            type: catch_survey
            data: data.csv
            parameters: {m_per_year: 0.5}
            catch: {cv: 0.1}
            surveys:
              main: {recruits: young, post_recruits: old, recruit_catchability: 1, q: 1, cv: 0.1}
              odd: {total: odd, recruit_selectivity: 1, cv: 0.1}
              ended: {total: ended, recruit_selectivity: 1, cv: 0.1}
            """
        );
        Assert.Equal([2013, 2015, 2017], run.Part("series").Integers("year"));
        Assert.Contains(run.Study.Description.Warnings, warning =>
            warning.Contains("no new value of 'ended'", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_length_fit_keeps_each_surveys_schedule_and_power()
    {
        scratch.Write("catch.csv", Table("year,catch,cv", year => Invariant($"{year},90,0.2")));
        scratch.Write(
            "surveys.csv",
            "survey,year,index,cv\n"
                + string.Concat(
                    Years.Select(year =>
                        (year % 2 == 1 ? Invariant($"odd,{year},50,0.3\n") : "")
                        + (year <= 2006 ? Invariant($"ended,{year},50,0.3\n") : "")
                    )
                )
        );
        const string Stock = """
            type: length_structured
            bins: {from: 10, to: 35, width: 5}
            data: {catch: catch.csv, surveys: surveys.csv}
            biology: {weight_a: 0.001, weight_b: 3, maturity_l50: 22, maturity_slope: 0.5, spawning_month: 4}
            initial: {form: proportions, proportions: [0.1, 0.3, 0.3, 0.2, 0.1]}
            selectivity: {trawl: free, odd: free, ended: free}
            fleets: {trawl: {unit: numbers}}
            surveys: {odd: {unit: weight, month: 7}, ended: {unit: weight, month: 7}}
            parameters: {m_per_season: 0.4, selectivity_trawl: 1, selectivity_odd: 1, selectivity_ended: 1, "power[odd]": 0.5}
            """;
        using Simulated run = Read("odd", null, Stock, "evaluate");
        Assert.Equal([2013, 2015, 2017], run.Part("series").Integers("year"));
        double[] julys = [.. run.Outcomes().Doubles("biomass").Chunk(24).Select(years => years[6])];
        double[] index = run.Part("series").Doubles("value");
        Assert.True(Math.Abs(julys[2] / julys[0] - 1) > 0.05);
        Near.Relative(Math.Sqrt(julys[2] / julys[0]), index[2] / index[0], 1e-9);
        Assert.Contains(
            "'ended'",
            Assert.Throws<InputException>(() => Read("odd", "ended", Stock, "evaluate")).Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => scratch.Dispose();

    private static string Table(string headings, Func<int, string> row) => string.Join('\n', Years.Select(row).Prepend(headings));

    private Simulated Read(string series, string? other, string assessment, string method = "posterior_mode")
    {
        scratch.Write("a.yaml", Fit.Replace("posterior_mode", method, StringComparison.Ordinal) + assessment);
        static string Reading(string name) =>
            $"{name}: {{rule: {{type: index_target, control: f_per_year, series: {name}, target: 1, at_target: 0.05, gain: 0}}}}";
        return Load(
            scratch.Write(
                "s.yaml",
                $$$"""
                format: 1
                start: 2013-01
                years: 6
                replicates: 1
                operating_models:
                  base: {fit: a.yaml, observation: {series: {{{{series}}}: {sd: 0} } } }
                procedures: { {{{Reading(series)}}}, {{{(other is null ? "" : Reading(other))}}} }
                """
            )
        );
    }
}
