using MathNet.Numerics.Statistics;
using Mse.Assessment;
using Mse.Population;
using Mse.Simulation;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>From a fit to an operating model, and back into the estimator.</summary>
public sealed class AgeLoopTests(ITestOutputHelper output) : IDisposable
{
    private const string Watch = "{rule: {type: watch}}";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("")]
    [InlineData(
        "plus_group: false, surveys: "
            + "{spring: {plus_group: true, power_groups: [1, none, none, none, 2]}, acoustic: {measures: exploitable_biomass, power_groups: [1]}}"
    )]
    [InlineData("surveys: {acoustic: {measures: ssb}, autumn: {correlation: unstructured}}, catch: {correlation: neighbours}")]
    public async Task A_fitted_stock_goes_on_as_the_assessment_would_have_it(string form)
    {
        // With one year of biology and no error, the first year can be worked out from the draw.
        const string Exact = "forecast: {biology_years: 1}, optimiser: {draws: 10}, diagnostics: {peels: 0}";
        string path = AgeCase.WriteTo(
            scratch,
            Yaml.Parse($"{{{Exact}}}").Merge(Yaml.Parse($"{{{form}}}")).ToJson()!.ToJsonString()[1..^1]
        );
        await CommandResult.SucceedAsync("fit", path, "--out", scratch["fit"]);
        AssessmentFile file = AssessmentFile.Load(path, new InputFiles());
        var model = (AgeAssessment)file.Model;
        FitResult fit = Fitter.Fit(model, file.Settings);
        const string NoError =
            "parameters: {survival_sd_at_age: [0, 0, 0, 0, 0, 0, 0]}, "
            + "observation: "
            + "{series: {catch_at_age: {sd_at_age: 0}, spring: {sd_at_age: 0}, autumn: {sd_at_age: 0}, acoustic: {sd: 0}}}";
        (Frame outcomes, List<Situated> seen) = Run(
            $"start: 2026-01\nyears: 2\nreplicates: 1\noperating_models: {{base: {{fit: fit, {NoError}}}}}",
            Watch
        );
        int row = Enumerable
            .Range(0, 10)
            .MinBy(draw =>
                Math.Abs(
                    model
                        .OutlookAt(fit.ValueDraws[draw])
                        .Fished(model.OutlookAt(fit.ValueDraws[draw]).Numbers, 0.3)
                        .Ssb(model.Data.Years[28]) - outcomes.Doubles("ssb")[0]
                )
            );
        double[] values = fit.ValueDraws[row];
        AgeOutlook outlook = model.OutlookAt(values);
        AgeYear known = model.Data.Years[28];
        AgeState state = outlook.Fished(outlook.Numbers, 0.3);
        Near.Relative(state.Ssb(known), outcomes.Doubles("ssb")[0], 1e-9);
        Near.Relative(state.Catch(known), outcomes.Doubles("catch")[..12].Sum(), 1e-9);
        Near.Relative(
            outlook.Fished(state.Survivors(known, 0, model.Data.HasPlusGroup), 0).Ssb(known),
            outcomes.Doubles("ssb")[12],
            1e-9
        );

        // Those data, added to the assessment's, have no misfit at that state.
        AgeData next = model.Data with
        {
            Years = [.. model.Data.Years[..29], known],
            Series =
            [
                .. model.Data.Series.Select(series =>
                    series with
                    {
                        Samples = [.. new AgeSample?[29], Sample(series, seen[1].Series[AgeExport.NameOf(series)])],
                    }
                ),
            ],
        };
        foreach (int age in Enumerable.Range(0, 7))
            values[model.Slots.LogF(29, model.Data.FStates[age])] = Math.Log(state.F[age]);
        Assert.All(new AgeLikelihood(next, model.Slots).Misfits(values), misfit => Assert.Equal(0, misfit, 1e-9));

        static AgeSample Sample(AgeSeries series, Observation value) =>
            new(series.IsAtAge ? value.Sizes[..series.Width].ToArray() : [value.Value]);
    }

    [Fact]
    public void Errors_at_age_have_their_sds_and_correlations()
    {
        const string Stock =
            "{type: age_structured, ages: {from: 1, to: 3}, recruitment: {type: mean}, reference: {basis: spr, ratio: 0.5}, "
            + "parameters: "
            + "{weight_at_age: [1, 1, 1], m_per_year: 0.3, maturity_at_age: [0, 1, 1], mean_recruits: 1000, recruitment_sd: 0, start_f_per_year: 0.3}, "
            + "fleets: {net: {selectivity: [1, 1, 1]}}, observation: "
            + "{series: {net: {measures: numbers, sd_at_age: [0.1, 0.2, 0.4], correlation_at_age: [0.6, -0.3, 0.2]}}}}";
        List<Situated> seen = Run($"start: 2001-01\nyears: 1000\nreplicates: 2\noperating_models: {{base: {Stock}}}", Watch).Seen;
        double[][] logs =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(age =>
                    seen.Where(year => year.Series.Count > 0)
                        .Select(year => Math.Log(year.Series["net"].Sizes.Span[age]))
                        .ToArray()
                ),
        ];
        Assert.Equal(Math.Log(1000) - 0.6, logs[1].Mean(), 0.015);
        Assert.All(logs.Zip([0.1, 0.2, 0.4]), age => Near.Relative(age.Second, age.First.StandardDeviation(), 0.05));
        Assert.All(new[] { (1, 0, 0.6), (2, 0, -0.3), (2, 1, 0.2) }, pair =>
            Assert.Equal(pair.Item3, Correlation.Pearson(logs[pair.Item1], logs[pair.Item2]), 0.06)
        );
    }

    [Theory]
    [InlineData("year,net[3],net[4]\n2000,30,20", null)]
    [InlineData("year,net,net[3],net[4]\n2000,50.2,30,20", null)]
    [InlineData("year,net,net[3],net[4]\n2000,900,30,20", "is not the sum of its ages")]
    [InlineData("year,net[3],net[4],net[5]\n2000,30,20,", null)]
    public void A_historys_columns_are_numbered_by_age(string history, string? message)
    {
        const string Stock =
            "{type: age_structured, ages: {from: 2, to: 5}, recruitment: {type: mean}, reference: {basis: spr, ratio: 0.5}, "
            + "parameters: "
            + "{weight_at_age: [1, 1, 1, 1], m_per_year: 0.3, maturity_at_age: [0, 1, 1, 1], mean_recruits: 1000, recruitment_sd: 0, start_f_per_year: 0.3}, "
            + "fleets: {net: {selectivity: [1, 1, 1, 1]}}, observation: "
            + "{history: history.csv, series: {net: {measures: numbers, sd_at_age: 0.1}}}}";
        scratch.Write("history.csv", history);
        Observation First() =>
            Run($"start: 2001-01\nyears: 1\nreplicates: 1\noperating_models: {{base: {Stock}}}", Watch).Seen[0].Series["net"];
        if (message is null)
            Assert.Equal([50, 0, 30, 20, 0], [First().Value, .. First().Sizes.ToArray()]);
        else
            Assert.Contains(message, Assert.Throws<InputException>(() => First()).Message);
    }

    [Theory]
    [InlineData("hockey_stick")]
    [InlineData("beverton_holt")]
    [InlineData("ricker")]
    public void A_curve_fitted_to_exact_recruits_is_that_curve(string type)
    {
        double[] ssb = [100, 450, 220, 800, 330, 610, 150];
        Func<double, double> curve = type switch
        {
            "hockey_stick" => new HockeyStick(70, 280).Recruits,
            "ricker" => new Ricker(70 / 280.0, 1 / 280.0).Recruits,
            _ => new BevertonHolt(70, 280).Recruits,
        };
        RecruitmentFit fit = RecruitmentFit.Of(type, ssb, [.. ssb.Select(curve)]);
        Near.Relative(70, fit.Level, 1e-6);
        Near.Relative(280, fit.Bend, 1e-6);
        Assert.False(fit.IsAtEdge);
        Assert.True(RecruitmentFit.Of(type, ssb, ssb).IsAtEdge);
    }

    [Fact]
    public void Recruits_follow_the_curve_of_their_draw_and_the_SSB_of_their_spawning()
    {
        // Recruits of age 2 are half the SSB two years before, up to 200.
        double[] ssb = [100, 300, 500, 200, 600, 800, 160, 240];
        string draws =
            string.Join(',', Enumerable.Range(2001, 8).Select(year => Invariant($"ssb[{year}],recruits[{year}]")))
            + "\n"
            + string.Join(
                ',',
                ssb.Select((spawners, year) => Invariant($"{spawners},{(year < 2 ? 1 : Math.Min(200, ssb[year - 2] / 2))}"))
            );
        scratch.Write("draws.csv", draws);
        const string Stock =
            "{type: age_structured, ages: {from: 2, to: 3}, draws: draws.csv, recruitment: {type: hockey_stick, from: 2003}, reference: {basis: spr, ratio: 0.8}, "
            + "parameters: "
            + "{weight_at_age: [1, 1], m_per_year: 0.2, maturity_at_age: [0, 1], start_numbers: [80, 300], earlier_ssb: [160, 240]}, fleets: {net: {selectivity: [1, 1]}}}";
        double[] recruits = Run($"start: 2009-01\nyears: 3\nreplicates: 1\noperating_models: {{base: {Stock}}}", Watch)
            .Outcomes.Doubles("recruits");
        Assert.Equal([120, 150], recruits.Where(count => count > 0).Take(2).Select(count => Math.Round(count, 3)));
    }

    [Fact]
    public void The_first_advice_is_the_assessments_own_catch_option()
    {
        AgeCase.WriteTo(scratch, "optimiser: {draws: 10}, interim: {catch: {2026: 25000}}, forecast: {f_per_year: 0.3}");
        AssessmentFile file = AssessmentFile.Load(scratch["assessment.yaml"], new InputFiles());
        Frame options = file
            .Model.Tables(Fitter.Fit(file.Model, file.Settings))
            .Single(table => table.Name == "catch-options")
            .Table;
        const string Procedure =
            "{estimator: {type: age_structured, assessment: assessment.yaml}, rule: {type: ices, f_target_per_year: 0.3, trigger: 1, limit: 1}, fallback: close}";
        Frame outcomes = Run(
            "start: 2027-01\nyears: 1\nreplicates: 3\ninterim: {catch: {2026: 25000}}\noperating_models: "
                + "{base: {fit: assessment.yaml}}",
            Procedure
        ).Outcomes;
        Assert.All(outcomes.Doubles("advised_catch").Chunk(12), year =>
            Near.Relative(options.Doubles("catch")[1], year.Sum(), 1e-3)
        );
    }

    [Fact]
    public void An_assessments_own_values_are_not_seen_before_their_release()
    {
        AgeCase.WriteTo(scratch, "optimiser: {draws: 10}");
        double FirstAdvice()
        {
            const string Procedure =
                "{estimator: {type: age_structured, assessment: assessment.yaml}, rule: {type: constant_f, f_per_year: 0.3}, lag: 12, fallback: close}";
            return Run(
                $"start: 2027-01\nyears: 1\nreplicates: 1\ninterim: {{catch: {{2026: 25000}}}}\noperating_models: {{base: {{fit: fitted/assessment.yaml}}}}",
                Procedure
            )
                .Outcomes.Doubles("advised_catch")
                .Sum();
        }

        scratch.CopyFrom(scratch["data"], "fitted/data");
        File.Copy(scratch["assessment.yaml"], scratch["fitted/assessment.yaml"]);
        double usual = FirstAdvice();
        string[] lines = File.ReadAllLines(scratch["data/age-structured-indices.csv"]);
        File.WriteAllLines(scratch["data/age-structured-indices.csv"], [.. lines[..^1], "2026,1"]);
        Near.Relative(usual, FirstAdvice(), 1e-4);
        File.WriteAllLines(scratch["data/age-structured-indices.csv"], [.. lines[..^2], "2025,9000", lines[^1]]);
        Assert.True(Math.Abs(FirstAdvice() / usual - 1) > 0.005);
    }

    [Fact]
    public void The_estimators_intervals_cover_the_status_when_its_advice_begins()
    {
        const string Procedure =
            "{estimator: {type: age_structured, mean_f_ages: {from: 3, to: 5}, surveys: {winter: {catchability_groups: [1, 2, 3, 4, 4, 4]}}}, rule: {type: watch}, lag: 7, fallback: close}";
        string stock = AgeCoverageCase.Stock.Replace(
            "{type: age_structured,",
            "{type: age_structured, start: 1991-01,",
            StringComparison.Ordinal
        );
        (Frame outcomes, List<Situated> seen) = Run(
            $"start: 2021-01\nyears: 1\nreplicates: 40\ninterim: {{f: status_quo}}\noperating_models:\n  base: {stock}",
            Procedure
        );
        Estimate[] estimates = [.. seen.Where(one => one.Month == new Month(2021, 1)).Select(one => one.Estimate!.Value)];
        double[] z =
        [
            .. estimates.Select(
                (estimate, future) =>
                    Math.Log(estimate.SsbRatio / outcomes.Doubles("ssb_ratio")[12 * future]) / estimate.SsbRatioLogSd
            ),
        ];
        output.WriteLine(
            Invariant(
                $"{z.Count(one => Math.Abs(one) < 1.645)} of {z.Length} covered, rms z {z.RootMeanSquare():0.00}, mean {z.Mean():0.00}"
            )
        );
        Assert.InRange(z.Count(one => Math.Abs(one) < 1.645), 32, 40);
    }

    [SharedTheory]
    [InlineData("simple", "{from: 2, to: 14}", "{from: 8, to: 12}")]
    [InlineData("baltic_cod", "{from: 1, to: 8}", "{from: 4, to: 6}")]
    public void It_follows_a_stock_from_Stock_Synthesis(string folder, string ages, string fished)
    {
        string stock =
            $"{{stock_synthesis: {Repository.Shared($"data/stock_synthesis/{folder}").Replace('\\', '/')}, reference: {{basis: spr, ratio: 0.4}}, observation: {{series: {{"
            + "catch_at_age: {measures: catch_numbers, sd_at_age: 0.1, past_years: 12}, at_age: "
            + "{measures: numbers, month: 4, sd_at_age: 0.1, past_years: 12}}}}";
        int start = new Operating.SynthesisSet(Yaml.Parse("{}"), Yaml.Parse(stock)["stock_synthesis"]).Load(0).LastYear + 1;
        string procedure =
            $"{{estimator: {{type: age_structured, ages: {ages}, mean_f_ages: {fished}, surveys: {{at_age: {{}}}}}}, rule: {{type: watch}}, fallback: close}}";
        (Frame outcomes, List<Situated> seen) = Run(
            Invariant($"start: {start}-01\nyears: 3\nreplicates: 1\noperating_models: {{base: {stock}}}"),
            procedure,
            advice: 0.1
        );
        Assert.Equal(4, seen.Count);
        for (int year = 0; year < 3; year++)
        {
            output.WriteLine(Invariant($"{seen[year].Ssb:F0} against {outcomes.Doubles("ssb")[12 * year + 11]:F0}"));
            Near.Relative(outcomes.Doubles("ssb")[12 * year + 11], seen[year].Ssb, 0.25);
        }
    }

    [Theory]
    [InlineData("observation: {series: {catch_at_age: null}}", "observes no 'catch_at_age'")]
    [InlineData("observation: {series: {catch_at_age: {month: all}}}", "must be the whole year's catch")]
    [InlineData("observation: {series: {winter: {month: [1, 7]}}}", "is taken several times a year")]
    [InlineData("observation: {series: {winter: {sd_at_age: null}}}", "has no values by age")]
    [InlineData("observation: {series: {winter: {sample_size: 100}}}", "Keep one of the two")]
    [InlineData("observation: {series: {winter: {past_years: 10}}}", "only a stock from Stock Synthesis")]
    [InlineData(
        "observation: {series: {winter: {correlation_at_age: [0.9, -0.9, 0.9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}}}",
        "contradict each other"
    )]
    [InlineData("start: 2018-01", "an operating model has 3")]
    [InlineData("recruitment: {type: ricker, from: 1980}", "a curve is fitted to the columns")]
    public void What_the_estimator_cannot_use_is_refused(string changes, string message)
    {
        Node stock = Yaml.Parse($"a: {AgeCoverageCase.Stock}")["a"]
            .Merge(Yaml.Parse("{start: 2001-01}"))
            .Merge(Yaml.Parse($"{{{changes}}}"));
        const string Procedure =
            "{estimator: {type: age_structured, mean_f_ages: {from: 3, to: 5}, surveys: {winter: {}}}, rule: {type: watch}, fallback: close}";
        string scenario =
            $"start: 2021-01\nyears: 1\nreplicates: 1\ninterim: {{f: status_quo}}\noperating_models: {{base: {stock.ToJson()!.ToJsonString()}}}";
        Assert.Contains(message, Assert.Throws<InputException>(() => Run(scenario, Procedure)).Message);
    }

    public void Dispose() => scratch.Dispose();

    // The rule `watch` keeps one F, and notes what it sees.
    private (Frame Outcomes, List<Situated> Seen) Run(string scenario, string procedure, double advice = 0.3)
    {
        List<Situated> seen = [];
        var options = new StudyOptions
        {
            Plugins = new Plugins().AddRule("watch", Control.FPerYear, _ => () => new Watcher(seen, advice)),
        };
        using Simulated run = Simulated.Load(
            scratch.Write("scenario.yaml", $"format: 1\n{scenario}\nprocedures: {{only: {procedure}}}"),
            options
        );
        return (run.Outcomes(), seen);
    }

    private sealed record Situated(Month Month, Estimate? Estimate, double Ssb, Dictionary<string, Observation> Series);

    private sealed class Watcher(List<Situated> seen, double f) : IRule
    {
        public Advice Decide(Situation situation)
        {
            Observations data = situation.Data;
            Dictionary<string, Observation> latest = data
                .SeriesNames.Where(name => data.Series(name).Count > 0)
                .ToDictionary(name => name, name => data.Series(name)[^1]);
            seen.Add(
                new Situated(
                    situation.Month,
                    situation.Estimate,
                    situation.Estimate?.Working?.SsbAtSpawning(f) ?? double.NaN,
                    latest
                )
            );
            return new Advice(f, Zone.Target);
        }
    }
}
