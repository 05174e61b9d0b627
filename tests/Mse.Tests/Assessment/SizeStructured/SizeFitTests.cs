using System.Globalization;
using Mse.Assessment;
using Mse.Operating;

namespace Mse.Tests;

public sealed class SizeFitTests
{
    private const string Estimator =
        "type: size_structured, bins: {count: 15, width: 0.4}, selectivity: {type: logistic}, "
        + "parameters: {weight_a: 0.0005246, weight_b: 2.7, maturity_l50: 15.5, maturity_slope: 0.6}";

    [Theory]
    [InlineData("")]
    [InlineData("recruitment: {delay: 2, from: 2002-01}, selectivity: {type: logistic}")]
    [InlineData("selectivity: {type: exponential_logistic}")]
    public void A_draw_replayed_through_the_operating_model_reproduces_the_fit(string changes)
    {
        var model = (SizeAssessment)SeabobCase.Load(SeabobCase.Simulate(1), changes).Model;
        FitResult fit = Fitter.Fit(model, new FitSettings { Method = FitMethod.PosteriorMode, AsymptoticDraws = 10 });
        const int Row = 7;
        SizeData data = model.Data;
        double Drawn(string name) => fit.Draws.Doubles(name)[Row];
        double At(string stem, int month) => Drawn($"{stem}[{data.First + month}]");

        // The exported model with the draws, but started from the history's first month.
        SizeObjective history = model.NewLikelihood();
        history.Run(fit.ValueDraws[Row]);
        string Numbers(int sex) =>
            string.Join(
                ", ",
                history.Stock.Numbers[sex][0][..15].ToArray().Select(number => number.ToString("R", CultureInfo.InvariantCulture))
            );
        string earlier =
            model.Structure.RecruitmentDelay > 0 ? Invariant($", earlier_ssb: [{At("ssb", 0):R}, {At("ssb", 0):R}]") : "";
        Node block = Yaml.Parse(model.Export(fit).Yaml)
            .Merge(
                Yaml.Parse(
                    $"{{draws: draws.csv, parameters: {{start_females: [{Numbers(0)}], start_males: [{Numbers(1)}]{earlier}}}}}"
                )
            );
        block["draws"].Context.Files.Add("draws.csv", System.Text.Encoding.UTF8.GetBytes(CsvFile.Write(fit.Draws)));
        IStockModel stockModel = SizeModel.Read(
            block,
            new StockContext(ParameterTable.Read(block), new Timeline(data.First, data.Months), 1)
        );
        block.ThrowIfErrors();
        var draw = (SizeDraw)stockModel.Condition(new Draw(1, 0, Row));
        double sd = Drawn("recruitment_sd");
        for (int month = 0; month < data.Months; month++)
            draw.RecruitmentMultipliers[month] =
                month < data.FirstDeviation ? 1 : Math.Exp(At("recruitment_deviation", month) - sd * sd / 2);

        IStocks stock = stockModel.Start([draw]);
        for (int month = 0; month < data.Months; month++)
        {
            Near.Relative(At("ssb", month), stock.State.Ssb[0], 1e-11, "SSB");
            stock.State.F[0] = At("f", month);
            stock.Step(month);
            Near.Relative(data.Catch[month], stock.State.Catch[0], 1e-11, "catch");
            Near.Relative(At("recruits", month), stock.State.Recruits[0], 1e-11, "recruits");
        }

        double[] numbers = new double[15];
        stock.Measure(0, stockModel.ReadMeasure("numbers", block), numbers);
        for (int bin = 1; bin <= 15; bin++)
            Near.Relative(
                Drawn(Invariant($"start_females[{bin}]")) + Drawn(Invariant($"start_males[{bin}]")),
                numbers[bin - 1],
                1e-11,
                "last numbers"
            );
        Assert.Equal(At("recruitment_deviation", data.Months - 1), Drawn("last_recruitment_deviation"));

        // The last month's sample is expected to be the same in both.
        double[] groups = new double[45];
        double caught = stock.Measure(0, stockModel.ReadMeasure("catch_samples", block), groups);
        Assert.All(
            history
                .Residuals(fit.ValueDraws[Row])
                .Where(row => row.Source == SizeSource.Samples && row.Month == data.Months - 1)
                .Zip(groups),
            pair => Near.Relative(pair.First.Expected / 1000, pair.Second / caught, 1e-9, "share of the sample")
        );
    }

    [Fact]
    public void The_posterior_of_a_small_data_set_converges_about_the_truth()
    {
        Dictionary<string, byte[]> files = SeabobCase.Simulate(1);
        AssessmentFile file = SeabobCase.Load(
            files,
            "sampler: {chains: 2, warmup: 250, draws: 400, max_rhat: 1.05, min_ess: 50}"
        );
        FitResult fit = Fitter.Fit(file.Model, file.Settings);
        Assert.Empty(fit.Problems);
        Dictionary<string, double> truth = SeabobCase.Truth(files);
        foreach (string name in (string[])["last_ssb_ratio", "r0", "linf_female", "msy", "q"])
        {
            Assert.InRange(truth[name], fit[name].Estimate - 3 * fit[name].Sd, fit[name].Estimate + 3 * fit[name].Sd);
            Assert.InRange(fit[name].Sd / truth[name], 0.001, 0.2);
        }
    }

    [Fact]
    public async Task A_scenario_continues_a_fit_and_can_refit_it_in_the_loop()
    {
        using var scratch = new Scratch();
        await CommandResult.SucceedAsync("simulate", Repository.PathTo("benchmarks/seabob-small.yaml"), "--out", scratch["data"]);
        string assessment = scratch["data/assessment.yaml"];
        File.WriteAllText(
            assessment,
            File.ReadAllText(assessment)
                .Replace("method: nuts", "method: posterior_mode\noptimiser: {draws: 50}", StringComparison.Ordinal)
        );
        await CommandResult.SucceedAsync("fit", assessment, "--out", scratch["fit"]);
        string report = File.ReadAllText(scratch["fit/report.md"]);
        Assert.All(
            ["Reference points", "Seasons", "Rikhter and Efanov", "Residuals: catch by grade", "Residuals: random samples"],
            title => Assert.Contains(title, report, StringComparison.Ordinal)
        );

        using Simulated run = Simulated.Load(
            scratch.Write(
                "scenario.yaml",
                $$$"""
                format: 1
                start: 2006-01
                years: 3
                replicates: 2
                operating_models:
                  fitted:
                    fit: fit
                    observation:
                      series: {samples: {measures: catch_samples, month: all, sample_size: 200}}
                procedures:
                  assessed:
                    estimator: { {{{Estimator}}}, samples: samples}
                    rule: {type: hockey_stick}
                    fallback: close
                """
            )
        );
        Frame outcomes = run.Outcomes();
        Draws draws = Draws.Read(scratch["fit/draws.parquet"], new InputFiles());
        double[] lastRatio = draws.Column("last_ssb_ratio", Interval.Positive, default);
        double[] ratio = outcomes.Doubles("ssb_ratio");
        double[] estimated = outcomes.Doubles("estimated_ssb_ratio");
        Assert.Contains(lastRatio, drawn => Math.Abs(drawn / ratio[0] - 1) < 1e-6);
        Assert.All(run.Values("catch_rate_sd"), sd => Assert.InRange(sd, 0.03, 0.15));
        Assert.NotEqual(outcomes.Doubles("catch")[0], outcomes.Doubles("observed_catch")[0]);
        Assert.DoesNotContain("failed", outcomes.Texts("estimator_status"));
        Assert.All([11, 23, 47, 59], row => Near.Relative(ratio[row + 1], estimated[row], 0.35, "estimated status"));
    }

    [Fact]
    public void The_estimator_fails_openly_without_a_year_of_data()
    {
        var data = new Observations(new Month(2000, 1), []);
        for (int month = 0; month < 11; month++)
            data.AddMonth(5e5, 2000);
        Assert.False(SizeEstimator.Read(Yaml.Parse($"{{{Estimator}}}"), new([])).Create().Assess(data).IsUsable);
    }

    [Fact]
    public void The_shipped_data_are_what_their_recipe_makes()
    {
        AssessmentFile recipe = AssessmentFile.ReadToSimulate(
            YamlFile.Load(Repository.PathTo("scenarios/data/seabob-simulation.yaml"), new InputFiles())
        );
        IReadOnlyDictionary<string, byte[]> made = DataSimulation.Make(recipe, 1);
        Assert.All(["total_catch.csv", "graded_catch.csv"], name =>
            Assert.Equal(
                File.ReadAllText(Repository.PathTo($"scenarios/data/seabob/{name}")).ReplaceLineEndings(),
                System.Text.Encoding.UTF8.GetString(made[name]).ReplaceLineEndings()
            )
        );
        SizeData data = (
            (SizeAssessment)AssessmentFile.Load(Repository.PathTo("scenarios/seabob-assessment.yaml"), new InputFiles()).Model
        ).Data;
        Assert.Equal(
            (60, 252, 176, 11),
            (data.BurnIn, data.Months, data.Samples.Length, data.Samples.Count(sample => sample.ToTheGram))
        );
    }
}
