using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mse.Assessment;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>The standard errors at the mode, and the error in long-run recruitment that they include.</summary>
public sealed class LengthErrorTests(ITestOutputHelper log)
{
    private static readonly CoverageData Data = new LengthCoverageCase().Make(1);
    private static readonly FitResult Mode = Fit("");

    [Theory]
    [InlineData("ssb[2020]")]
    [InlineData("f[2020]")]
    [InlineData("reference_ssb")]
    [InlineData("reference_f")]
    [InlineData("ssb_ratio[2020]")]
    [InlineData("linf[all]")]
    [InlineData("growth_k[all]")]
    public void A_standard_error_is_within_30_percent_of_its_profiles(string name)
    {
        double stated = Mode[name].Sd / Mode[name].Estimate;
        foreach (int side in (int[])[-1, 1])
        {
            double profiled = ProfileError(name, 2 * side / stated);
            log.WriteLine(Invariant($"{name}: {stated:F4} over {profiled:F4} is {stated / profiled:F3}"));
            Assert.InRange(stated / profiled, 0.7, 1.3);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void The_error_of_mean_recruitment_is_that_of_simulated_years(double autocorrelation)
    {
        var random = new Random(1);
        double LogMean()
        {
            double deviation = Normal.Sample(random, 0, 0.6);
            double Next() =>
                deviation = Normal.Sample(
                    random,
                    autocorrelation * deviation,
                    0.6 * Math.Sqrt(1 - autocorrelation * autocorrelation)
                );
            return Math.Log(Enumerable.Range(0, 20).Average(_ => Math.Exp(Next())));
        }

        Near.Relative(
            Enumerable.Range(0, 20_000).Select(_ => LogMean()).StandardDeviation(),
            RecruitmentLevel.StandardError(20, 0.6, autocorrelation),
            0.03
        );
    }

    [Fact]
    public void A_surveys_zero_that_is_left_out_counts_as_a_missed_year()
    {
        CoverageData With(string index, string setting) =>
            Data with
            {
                Assessment = Data.Assessment.Replace("month: 7", $"month: 7{setting}", StringComparison.Ordinal),
                Tables = Array.ConvertAll(Data.Tables, table => table.Path switch
                    {
                        "surveys.csv" => (table.Path, Regex.Replace(table.Text, "\n2005,.*", $"\n2005,{index},0.2,")),
                        "survey-lengths.csv" when index == "" => (table.Path, Regex.Replace(table.Text, "\n2005,.*", "")),
                        _ => table,
                    }),
            };
        InputException refusal = Assert.Throws<InputException>(() => CoverageStudy.Fit(With("0", ""), "posterior_mode"));
        Assert.Contains("'zeros: leave_out' for 'summer'", refusal.Message, StringComparison.Ordinal);
        FitResult leftOut = CoverageStudy.Fit(With("0", ", zeros: leave_out"), "posterior_mode");
        Assert.Equal(CoverageStudy.Fit(With("", ""), "posterior_mode").Estimates, leftOut.Estimates);
        Assert.Contains(leftOut.Warnings, warning =>
            warning.StartsWith("The zeros of summer are left out (2005)", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void That_error_moves_no_estimate()
    {
        Near.Relative(Mode.Vector("recruits").Average(row => row.Estimate), Mode["mean_recruits"].Estimate, 1e-4);
        Assert.DoesNotContain(Mode.Warnings, warning => warning.Contains("long-run", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fit_that_cannot_include_that_error_says_so()
    {
        FitResult bounded = Fit(", recruit_deviation: {min: -3, max: 3}");
        Assert.Contains(bounded.Warnings, warning => warning.Contains("long-run mean", StringComparison.Ordinal));
        Assert.True(bounded["reference_ssb"].Sd < Mode["reference_ssb"].Sd / 2);
    }

    [Fact]
    public void An_operating_model_has_each_draws_reference_level()
    {
        const string Scenario = """
            format: 1
            start: 2021-01
            years: 1
            replicates: 5
            operating_models: {fitted: {fit: fit.yaml}}
            procedures: {closed: {rule: {type: constant_f, f_per_year: 0}}}
            """;
        using var scratch = new Scratch();
        foreach ((string path, string text) in Data.Tables)
            scratch.Write(path, text);
        scratch.Write("fit.yaml", "method: posterior_mode\noptimiser: {draws: 20}\n" + Data.Assessment);
        using Simulated run = Simulated.Load(scratch.Write("scenario.yaml", Scenario));
        Frame months = run.Outcomes();
        for (int row = 0; row < months.RowCount; row += 12)
        {
            double fitted = Mode.Draws.Doubles("reference_ssb")[(int)months.Doubles("draw")[row] - 1];
            Near.Relative(fitted, months.Doubles("ssb")[row] / months.Doubles("ssb_ratio")[row], 1e-4);
        }
    }

    private static FitResult Fit(string parameters)
    {
        string text = Data.Assessment.Replace("m_per_season: 0.5", "m_per_season: 0.5" + parameters, StringComparison.Ordinal);
        return CoverageStudy.Fit(Data with { Assessment = "optimiser: {draws: 20}\n" + text }, "posterior_mode");
    }

    // The least of objective - pull x log quantity lies on the quantity's profile, whose error is then distance / sqrt(2 x rise).
    private static double ProfileError(string name, double pull)
    {
        Optimum optimum = Mode.Optimum!;
        var pulled = new PulledObjective(Mode, name, pull);
        var search = new QuasiNewton(pulled, [.. optimum.Point]);
        Assert.InRange(
            search.Descend(Dense.OuterSum(optimum.Directions, optimum.Point.Length), 1e-3, 100, CancellationToken.None),
            1,
            99
        );
        double rise = pulled.Plain(search.Point) - pulled.Plain(optimum.Point);
        return Math.Abs(pulled.LogQuantity(search.Point) - pulled.LogQuantity(optimum.Point)) / Math.Sqrt(2 * rise);
    }

    private sealed class PulledObjective(FitResult fit, string name, double pull) : IObjective
    {
        private readonly JointObjective objective = new(
            fit.Optimum!.Space,
            fit.Model.NewLikelihood(),
            fit.Model.Components.Count,
            [.. fit.Values]
        );
        private readonly QuantityTable table = new(fit.Model, fit.Values);

        public int Dimension => objective.Dimension;

        public double Plain(double[] point) => objective.Evaluate(point, new double[Dimension]);

        public double LogQuantity(double[] point)
        {
            double[] values = [.. fit.Values];
            fit.Optimum!.Space.Place(point, values);
            return Math.Log(table.Compute(values)[Array.FindIndex(table.Quantities, quantity => quantity.Name == name)]);
        }

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            const double Step = 1e-5;
            double loss = objective.Evaluate(point, gradient);
            double centre = LogQuantity(point.ToArray());
            for (int i = 0; i < Dimension; i++)
            {
                double[] moved = point.ToArray();
                moved[i] += Step;
                gradient[i] -= pull * (LogQuantity(moved) - centre) / Step;
            }

            return loss - pull * centre;
        }
    }
}
