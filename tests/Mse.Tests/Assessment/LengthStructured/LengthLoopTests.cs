using Mse.Assessment;
using Mse.Operating;
using Mse.Results;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>From a fit to an operating model, and the assessment inside the loop.</summary>
public sealed class LengthLoopTests(ITestOutputHelper log)
{
    private static readonly string Example = Repository.PathTo("scenarios/length-structured-assessment.yaml").Replace('\\', '/');

    // With no scatter about the curve, the operating model has no noise left.
    [Theory]
    [InlineData(1, 2, 1)]
    [InlineData(4, 2, 2)]
    [InlineData(4, 3, 0)]
    public void Twelve_months_of_the_operating_model_are_a_year_of_the_fitted_model(int steps, int recruitment, int growth)
    {
        using var scratch = new Scratch();
        string path = WriteSample(scratch, new NslsapSample(steps, recruitment, Growth: growth));
        using Simulated run = Simulated.From(
            Scenario(
                $"fit: '{path}', parameters: {{recruitment_sd: 0, recruitment_autocorrelation: 0}}",
                "only: {rule: {type: constant_f, f_per_year: 0.4}}",
                2005,
                3,
                1
            )
        );
        Frame months = run.Outcomes();
        var model = (LengthAssessment)AssessmentFile.Load(path, new InputFiles()).Model;
        var outlook = new LengthOutlook(LengthDynamics.At(model.Layout, model.Parameters.StartValues()));
        double lift = Math.Log(outlook.MeanCurve.Alpha / outlook.Curve.Alpha);
        ProjectedYear[] years = LengthProjector.Run(
            new LengthProjection(
                "",
                [
                    [0.4],
                    [0.4],
                    [0.4],
                ],
                new()
            )
            {
                Deviations = [lift, lift, lift],
            },
            outlook,
            model.Spec,
            default
        );
        LengthCase.Same(years.Select(year => year.Catch), months.Doubles("catch").Chunk(12).Select(year => year.Sum()), 1e-9);
        LengthCase.Same(
            years.Select(year => year.Ssb),
            months.Doubles("ssb").Chunk(12).Select(year => year[model.Spec.SpawningMonth - 1]),
            1e-9
        );
    }

    [Fact]
    public void Fished_at_its_reference_F_the_stock_settles_at_its_reference_level_and_perfect_advice_takes_that_F()
    {
        using var scratch = new Scratch();
        string path = WriteSample(scratch, new NslsapSample(4, Recruitment: 1));
        const string Procedures =
            "by_f: {rule: {type: constant_f, f_per_year: {times_msy: 1}}}, by_catch: "
            + "{estimator: {type: perfect}, rule: {type: hockey_stick, trigger: 0.02, limit: 0.01}}";
        using Simulated run = Simulated.From(
            Scenario($"fit: '{path}', parameters: {{recruitment_sd: 0, recruitment_autocorrelation: 0}}", Procedures, 2005, 60, 1)
        );
        Assert.Equal(1, run.Outcomes().Doubles("ssb_ratio")[^12..].Average(), 1e-6);
        Assert.Equal(1, run.Outcomes(1).Doubles("f_ratio")[^12..].Average(), 0.02);
    }

    [Fact]
    public void Events_and_measures_act_on_a_stock_written_by_hand()
    {
        const string Stock = """
            type: length_structured, bins: [10, 20, 30], recruitment: {type: mean}, reference: {basis: spr, ratio: 0.4}, growth_matrices: [[[0.25, 0.75], [0, 1]]],
              parameters: {start_numbers: [0, 50], weight_at_length: [2, 10], spawners_at_length: [0, 1], recruits_at_length: [1, 0], season_m: [0.6],
              season_1_selectivity: [0.5, 1], mean_recruits: 100, recruitment_sd: 0},
              events: [{from: 2005-07, multiply: {natural_mortality: 2, recruitment: 0.5}}],
              observation: {series: {small: {measures: recruits, split_length: 20}, large: {measures: post_recruits, split_length: 20, q: 1},
              landed: {measures: catch_numbers}, heavy: {measures: weight, selectivity: [1, 0.5]}}}
            """;
        Node parameters = Yaml.Parse($"{{{Stock}}}");
        var timeline = new Timeline(new Month(2005, 1), 24);
        IStockModel model = LengthModel.Read(parameters, new(ParameterTable.Read(parameters), timeline, 1));
        timeline.ReadEvents(parameters["events"], model.Pressures);
        IStocks stocks = model.Start([model.Condition(new Draw(1, 0, -1))]);
        Node series = parameters["observation"]["series"];
        double Measure(string name) => stocks.Measure(0, model.ReadMeasure(series[name]["measures"].Text(), series[name]), []);
        stocks.State.F[0] = 0.1;
        stocks.Step(0);
        stocks.State.F[0] = 0;
        Near.Relative(100 * 0.5 * (1 - Math.Exp(-0.1)) + 50 / 1.5 * (1 - Math.Exp(-0.15)), Measure("landed"), 1e-12);
        for (int month = 1; month < 12; month++)
            stocks.Step(month);
        double small = 50 + 25 * Math.Exp(-0.95);
        double large = 75 * Math.Exp(-0.95) + 50 * Math.Exp(-1);
        LengthCase.Same(
            [50, small, large, 2 * small + 5 * large],
            [stocks.State.Recruits[0], Measure("small"), Measure("large"), Measure("heavy")]
        );
    }

    [Fact]
    public void The_assessment_in_the_loop_follows_the_true_stock()
    {
        string procedure =
            $"assessed: {{estimator: {{type: length_structured, assessment: "
            + $"'{Example}'}}, rule: {{type: hockey_stick}}, every: 24, fallback: close}}";
        using Simulated run = Simulated.From(Scenario($"fit: '{Example}'", procedure, 2025, 8, 4));
        Frame months = run.Outcomes();

        // An estimate is stored in the December in which it is made, and is for the January after.
        double[] errors =
        [
            .. Enumerable
                .Range(0, months.RowCount)
                .Where(row => row % 24 == 23 && row % 96 < 95)
                .Select(row => Math.Log(months.Doubles("estimated_ssb_ratio")[row] / months.Doubles("ssb_ratio")[row + 1])),
        ];
        log.WriteLine(Invariant($"log error of status: mean {errors.Average():F3}, mean absolute {errors.Average(Math.Abs):F3}"));
        Assert.DoesNotContain("failed", months.Texts("estimator_status"));
        Assert.InRange(errors.Average(Math.Abs), 0.01, 0.2);
    }

    [Fact]
    public void The_estimator_sees_only_released_years()
    {
        AssessmentModel peeled = AssessmentFile.Load(Example, new InputFiles()).Cut(new DataCut(Peel: 2));
        Optimum optimum = peeled.FindOptimum(FitMethod.PosteriorMode, OptimiserSettings.ForRefits);
        var outlook = new LengthOutlook(LengthDynamics.At(((LengthAssessment)peeled).Layout, optimum.Values));
        Near.Relative(outlook.Ssb[^1] / outlook.ReferenceSsb(outlook.ReferenceF()), Assess(2022, _ => 100).SsbRatio, 5e-3);
        Assert.False(Assess(2005, _ => 100).IsUsable);
    }

    [Fact]
    public void The_estimator_bridges_missing_months_within_their_season()
    {
        Estimate whole = Assess(2025, _ => 100);
        Near.Relative(
            whole.SsbRatio,
            Assess(2025, month => month is { Year: 2025, Number: < 6 } ? double.NaN : 100).SsbRatio,
            1e-9
        );
        Assert.False(Assess(2025, month => month is { Year: 2025, Number: < 8 } ? double.NaN : 100).IsUsable);
    }

    [Theory]
    [InlineData(7, 7)]
    [InlineData(7.5, 8)]
    [InlineData(8.5, 9)]
    [InlineData(13, 12)]
    public void A_survey_that_moves_to_a_whole_month_says_what_that_does(double fitted, int exported)
    {
        var stock = new LengthCase(Invariant($"surveys: {{summer: {{month: {fitted}}}}}"));
        Assert.Equal(
            exported,
            Yaml.Parse(stock.Model.Export(stock.Fit).Yaml)["observation"]["series"]["summer"]["month"].Integer()
        );
        double Seen(double month) =>
            LengthCase
                .ByBin(bin => LengthCase.Selected(bin) * stock.N(3, bin) * Math.Exp(-stock.Z(3, bin) * (month - 1) / 12))
                .Sum();
        string change = Invariant($"multiplied it by {Seen(exported) / Seen(fitted):0.000}");
        Assert.Equal(fitted != exported, stock.Fit.Warnings.Any(warning => warning.Contains(change, StringComparison.Ordinal)));
    }

    [Fact]
    public void Projections_follow_the_seed()
    {
        LengthAssessment model = new LengthCase("projections: {on: {years: 10, f: 0.2}}").Model;
        double[] Medians(int seed) =>
            new LengthProjections(
                model.Layout,
                Fitter.Fit(model, new FitSettings { Method = FitMethod.Evaluate, Seed = seed })
            ).Table.Doubles("median");
        Assert.Equal(Medians(2), Medians(2));
        Assert.NotEqual(Medians(1), Medians(2));
    }

    [SharedFact]
    public async Task The_real_fit_conditions_a_hockey_stick_with_catch_survey_analysis_in_the_loop()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "shrimp.yaml",
            "format: 1\ntype: length_structured\nmethod: maximum_likelihood\nnslsap: "
                + $"'{Repository.Shared("data/gom_shrimp/ume_native")}'\nsplit_length: 22\noptimiser: {{draws: 100}}"
        );
        string scenario = scratch.Write(
            "rule.yaml",
            """
            format: 1
            start: 2014-01
            years: 15
            replicates: 20
            operating_models:
              fitted:
                fit: shrimp.yaml
                reference: {basis: spr, ratio: 0.4}
            procedures:
              hockey_stick:
                estimator:
                  type: catch_survey
                  parameters: {m_per_year: 0.5}
                  catch: {series: catch_numbers, cv: 0.1}
                  surveys:
                    summer: {recruits: recruits, post_recruits: post_recruits, recruit_catchability: estimate, cv: 0.4, stands_for: next_january}
                  reference: {basis: years, from: 1985, to: 1994}
                rule: {type: hockey_stick, trigger: 0.8, limit: 0.3}
                fallback: close
            """
        );
        await CommandResult.SucceedAsync("run", scenario, "--out", scratch["out"], "--workers", "1");
        Assert.Contains("SPR 40%", File.ReadAllText(scratch["out/tables/reference_points.csv"]), StringComparison.Ordinal);
        StoredRun stored = StoredRun.Open(scratch["out"]);
        Frame[] parts = [.. stored.Batches.Select(batch => stored.Read(batch, "outcomes")!)];
        string?[] statuses = [.. parts.SelectMany(part => part.Texts("estimator_status")).Where(status => status is not null)];
        double[] Column(string name, Range months) =>
            [.. parts.SelectMany(part => part.Doubles(name).Chunk(180).SelectMany(replicate => replicate[months]))];
        log.WriteLine(
            Invariant($"failed {statuses.Count(status => status == "failed")} of {statuses.Length}; status ")
                + Invariant($"{Column("ssb_ratio", ..12).Average()} then {Column("ssb_ratio", ^60..).Average()}")
        );
        Assert.InRange(statuses.Count(status => status == "failed"), 0, statuses.Length / 20);

        // The stock was at half its reference level in 2013, and its last recruits were the fewest on record.
        Assert.InRange(Column("ssb_ratio", ..12).Average(), 0, 0.5);
        Assert.InRange(Column("ssb_ratio", ^60..).Average(), 0.6, 3);
        Assert.True(Column("catch", ^60..).Average() > 10 * Column("catch", ..12).Average());
    }

    // The example's estimator, with catches released up to the end of a year.
    private static Estimate Assess(int lastYear, Func<Month, double> landed)
    {
        var data = new Observations(new Month(2005, 1), ["summer"]);
        for (Month month = data.First; month.Year <= lastYear; month += 1)
            data.AddMonth(landed(month), 1);
        return LengthEstimator.Read(Yaml.Parse($"assessment: '{Example}'"), new(["summer"])).Create().Assess(data);
    }

    private static string WriteSample(Scratch scratch, NslsapSample sample)
    {
        foreach ((string name, string text) in sample.Files())
            scratch.Write($"input/{name}", text);
        return scratch
            .Write(
                "fit.yaml",
                "format: 1\ntype: length_structured\nmethod: evaluate\nnslsap: "
                    + "input\nparameters: {m_exponent: -0.3, m_per_season: 0.15}"
            )
            .Replace('\\', '/');
    }

    private static string Scenario(string model, string procedures, int start, int years, int replicates) =>
        Invariant($"format: 1\nstart: {start}-01\nyears: {years}\nreplicates: ")
        + Invariant($"{replicates}\noperating_models: {{model: {{{model}}}}}\nprocedures: {{{procedures}}}");
}
