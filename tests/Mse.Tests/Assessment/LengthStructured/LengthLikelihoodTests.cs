using MathNet.Numerics.Distributions;
using Mse.Assessment;
using static Mse.Tests.LengthCase;

namespace Mse.Tests;

/// <summary>
/// Each option of the predictions and the objective against Math.NET's densities or its equation, and with a gradient check.
/// </summary>
public sealed class LengthLikelihoodTests
{
    [Theory]
    [InlineData("robust")]
    [InlineData("student_t")]
    [InlineData("zero_mean_normal")]
    [InlineData("lognormal")]
    [InlineData("normal_of_logs")]
    [InlineData("normal")]
    [InlineData("cauchy")]
    public void The_seven_likelihoods_are_proper_densities_and_NSLSAP_drops_what_it_drops(string form)
    {
        double LogDensity(double seen, double predicted, double logSd, double sd) =>
            form switch
            {
                "robust" => Math.Log(Normal.PDF(Math.Log(predicted), logSd, Math.Log(seen)) + 0.01 * Normal.PDF(0, logSd, 0)),
                "student_t" => StudentT.PDFLn(Math.Log(predicted), logSd, 4, Math.Log(seen)),
                "zero_mean_normal" => Normal.PDFLn(0, sd, predicted),
                "lognormal" => LogNormal.PDFLn(Math.Log(predicted), logSd, seen),
                "normal_of_logs" => Normal.PDFLn(Math.Log(predicted), logSd, Math.Log(seen)),
                "normal" => Normal.PDFLn(predicted, sd, seen),
                _ => Cauchy.PDFLn(predicted, 0.675 * sd, seen),
            };
        string changes = $"fleets: {{trawl: {{likelihood: {form}, weight: 3}}}}";
        LengthCase standard = Checked(changes);
        LengthCase original = Checked($"conventions: nslsap, {changes}");
        double Loss(LengthCase stock, Func<double, double, double> logDensity) =>
            -3 * Catches.Select((seen, year) => logDensity(seen, ByBin(bin => stock.Caught(year, bin)).Sum())).Sum();
        Near.Relative(
            Loss(standard, (seen, predicted) => LogDensity(seen, predicted, Math.Sqrt(Math.Log(1.04)), 0.2 * seen)),
            standard["objective[catch_trawl]"],
            1e-10
        );
        double dropped = form is "student_t" or "normal_of_logs" ? Math.Log(0.2) : 0;
        Near.Relative(
            Loss(original, (seen, predicted) => LogDensity(seen, predicted, 0.2, 0.2) + dropped),
            original["objective[catch_trawl]"],
            1e-10
        );
    }

    [Fact]
    public void The_multinomial_is_that_of_the_counts()
    {
        LengthCase stock = Checked("fleets: {trawl: {lengths: {weight: 0.5}}}");
        double expected =
            -0.5
            * Enumerable
                .Range(0, 4)
                .Sum(year => new Multinomial(Shares(ByBin(bin => stock.Caught(year, bin))), 40).ProbabilityLn(Counts));
        Near.Relative(expected, stock["objective[lengths_trawl]"], 1e-8);
    }

    [Theory]
    [InlineData("standard", 40)]
    [InlineData("nslsap", 1600)]
    public void The_robust_normal_divides_its_variance_by_the_sample_size_or_its_square(string conventions, double divisor)
    {
        LengthCase stock = Checked($"conventions: {conventions}, fleets: {{trawl: {{lengths: {{likelihood: robust_normal}}}}}}");
        double Sd(double share) => Math.Sqrt((share * (1 - share) + 0.02) / divisor);
        double Loss(double share, int bin) =>
            -Math.Log(Normal.PDF(share, Sd(share), Counts[bin] / 40.0) + 0.01 * Normal.PDF(0, Sd(share), 0));
        Near.Relative(
            Enumerable.Range(0, 4).Sum(year => Shares(ByBin(bin => stock.Caught(year, bin))).Select(Loss).Sum()),
            stock["objective[lengths_trawl]"],
            1e-10
        );
    }

    [Fact]
    public void The_implied_sample_size_is_equation_45() =>
        Assert.Equal(0.62 / 0.02, LengthComposition.ImpliedSampleSize([0.3, 0.4, 0.3], [0.2, 0.5, 0.3]), 1e-10);

    [Fact]
    public void A_catch_in_weight_counts_only_its_own_bins_but_kills_in_all()
    {
        LengthCase stock = Checked("fleets: {trawl: {unit: weight, first_bin: 2, last_bin: 4}}");
        Near.Relative(ByBin(bin => stock.Caught(1, bin) * Weights[bin])[1..4].Sum(), stock.Predictions.Values.Values[1], 1e-12);
        Same(Shares(ByBin(bin => stock.Caught(1, bin))[1..4]), stock.Predictions.Shares(1));
        Assert.Equal(0.7, stock.Z(1, 4), 1e-12);
    }

    [Fact]
    public void Catch_rates_follow_mean_exploitable_biomass_to_a_power()
    {
        LengthCase stock = Checked(
            "parameters: {'power[trawl]': {start: 0.7}}",
            (
                "catch.csv",
                Rows("year,catch,cv,sample_size,catch_rate,catch_rate_cv", year =>
                    Invariant($"{2001 + year},90,0.2,40,{year + 2},0.3")
                )
            )
        );
        double[] powered =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(year => Math.Pow(ByBin(bin => stock.Caught(year, bin) / 0.3 * Weights[bin]).Sum(), 0.7)),
        ];
        double q = Math.Exp(powered.Select((biomass, year) => Math.Log((year + 2) / biomass)).Average());
        Near.Relative(q, stock["catchability[trawl]"], 1e-12);
        Near.Relative(
            -powered.Select((biomass, year) => LogNormal.PDFLn(Math.Log(q * biomass), Math.Sqrt(Math.Log(1.09)), year + 2)).Sum(),
            stock["objective[catch_rate_trawl]"],
            1e-10
        );
    }

    [Theory]
    [InlineData("1", 0)]
    [InlineData("8.5", 0.625)]
    [InlineData("13", 1)]
    [InlineData("all", double.NaN)]
    public void A_survey_sees_the_stock_of_its_month_with_a_catchability_for_each_block(string month, double elapsed)
    {
        LengthCase stock = Checked(
            $"surveys: {{summer: {{unit: weight, month: {month}, catchability: "
                + $"{{2001: old, 2003: new}}}}}}, catchability: {{new: arithmetic}}"
        );
        double Alive(double z) => double.IsNaN(elapsed) ? (1 - Math.Exp(-z)) / z : Math.Exp(-elapsed * z);
        double[] ratios =
        [
            .. Indices.Select(
                (index, year) =>
                    index / ByBin(bin => stock.N(year, bin) * Alive(stock.Z(year, bin)) * Selected(bin) * Weights[bin]).Sum()
            ),
        ];
        Same(
            [Math.Sqrt(ratios[0] * ratios[1]), (ratios[2] + ratios[3]) / 2],
            [stock["catchability[old]"], stock["catchability[new]"]]
        );
    }

    [Fact]
    public void A_survey_can_share_a_fleets_selectivity()
    {
        LengthCase stock = Checked("selectivity: {trawl: free}, surveys: {summer: {selectivity: trawl, month: 1}}");
        Same(Shares(ByBin(bin => stock.N(0, bin) * (bin == 2 ? 1 : 0.5))), stock.Predictions.Shares(4));
    }

    [Fact]
    public void F_is_penalised_above_its_maximum_and_walks_over_the_years_that_were_fished()
    {
        LengthCase stock = Checked(
            "without: data.catch_lengths, max_f: 0.9, fleets: {trawl: {f_walk: {sd: 0.5, "
                + "weight: 2}}}, parameters: {log_f_trawl: [{start: -1}, {start: 0.2}, {start: -0.5}]}",
            ("catch.csv", "year,catch,cv\n2001,90,0.2\n2002,0,\n2003,70,0.2\n2004,100,0.2")
        );
        Same(
            [1000 * Math.Pow(Math.Exp(0.2) - 0.9, 2), -2 * (Normal.PDFLn(0, 0.5, 1.2) + Normal.PDFLn(0, 0.5, -0.7)), 0],
            [stock["objective[f_penalty]"], stock["objective[f_walk]"], stock["f[2002]"]]
        );
    }

    [Fact]
    public void Deviations_are_normal_with_a_stated_or_their_own_sd()
    {
        double Loss(double sd) => -LogDeviations.Sum(deviation => Normal.PDFLn(0, sd, deviation));
        Near.Relative(
            2 * Loss(0.5),
            Checked("recruitment: {weight: 2}, parameters: {deviation_sd: {start: 0.5}}")["objective[recruit_deviations]"],
            1e-12
        );
        Near.Relative(
            Loss(Math.Sqrt(0.18 / 4)),
            Checked("recruitment: {empirical_sd: true}")["objective[recruit_deviations]"],
            1e-7
        );
    }

    [Fact]
    public void A_penalty_counts_only_while_its_parameter_is_estimated()
    {
        LengthCase stock = Checked(
            """
            parameters: {linf: {penalty: {likelihood: normal, centre: 31, sd: 2, weight: 3}}, log_recruit_alpha: {penalty: {likelihood: lognormal, centre: 5, sd: 0.4}},
              growth_k: {penalty: {likelihood: cauchy, centre: 1, sd: 1}}, 'growth_k[all]': 0.45}
            """
        );
        Near.Relative(-3 * Normal.PDFLn(33, 2, 31) - LogNormal.PDFLn(6, 0.4, Math.Exp(5)), stock["objective[penalties]"], 1e-12);
    }

    [Fact]
    public void A_bound_holds_and_is_reported()
    {
        FitResult fit = Fitter.Fit(
            new LengthCase(
                "parameters: {growth_k_sd: 0.1, growth_correlation: 0, linf_sd: 4, linf: {start: "
                    + "20, min: 19, max: 21, phase: 3, penalty: {likelihood: normal, centre: 30, sd: 0.1}}}"
            ).Model,
            new FitSettings { Method = FitMethod.MaximumLikelihood, AsymptoticDraws = 10 }
        );
        Assert.Equal(21, fit["linf[all]"].Estimate, 1e-3);
        Assert.Contains("linf[all]", fit.OnBound);
    }

    [Fact]
    public void Data_that_are_held_out_have_no_say()
    {
        double Objective(string lastIndex, int holdOut)
        {
            AssessmentModel model = AssessmentFile
                .Read(
                    Root(
                        "",
                        (
                            "surveys.csv",
                            $"year,index,cv,sample_size\n2001,50,0.3,40\n2002,62,0.3,40\n2003,41,0.3,40\n2004,{lastIndex}"
                        )
                    )
                )
                .Cut(new DataCut(HoldOut: holdOut));
            Assert.Equal(4, model.Series.Single().Values.Length);
            return Fitter.Losses(model, model.Parameters.StartValues(), FitMethod.Evaluate).Components.Sum();
        }

        Assert.Equal(Objective("47,0.3,40", 1), Objective("470,0.1,400", 1));
        Assert.NotEqual(Objective("47,0.3,40", 0), Objective("470,0.1,400", 0));
    }

    private static double[] Shares(double[] numbers) => Array.ConvertAll(numbers, number => number / numbers.Sum());
}
