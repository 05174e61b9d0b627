using Mse.Assessment;

namespace Mse.Tests;

public class DiagnosticTests
{
    private static double[] Chains(int length, double rho, Func<int, double, double>? change = null) =>
        [
            .. Enumerable
                .Range(0, 4)
                .SelectMany(chain =>
                {
                    var stream = new RandomStream(1, "chains", chain);
                    double value = stream.Normal(0);
                    return Enumerable
                        .Range(1, length)
                        .Select(i => value = rho * value + Math.Sqrt(1 - rho * rho) * stream.Normal(i))
                        .Select(draw => change?.Invoke(chain, draw) ?? draw)
                        .ToArray();
                }),
        ];

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    [InlineData(-0.3)]
    public void The_effective_size_of_an_AR1_is_its_closed_form(double rho)
    {
        QuantitySummary row = new ChainDiagnostics(4, 20_000).Summarise("x", Chains(20_000, rho));
        Near.Relative(80_000 * (1 - rho) / (1 + rho), row.EssBulk, 0.06);
        if (rho == 0)
            Near.Relative(80_000, row.EssTail, 0.06);
        Assert.InRange(row.Rhat, 0.999, 1.002);
    }

    [Fact]
    public void Rhat_is_its_closed_form_for_shifted_chains_and_sees_unequal_spread()
    {
        // Eight half chains with means of ±0.2 have a variance of 0.04 x 8/7 between them.
        var diagnostics = new ChainDiagnostics(4, 20_000);
        Assert.Equal(
            Math.Sqrt(1 + 0.04 * 8 / 7),
            diagnostics.Summarise("x", Chains(20_000, 0, (chain, x) => x + (chain < 2 ? 0.2 : -0.2))).Rhat,
            0.002
        );
        Assert.True(diagnostics.Summarise("x", Chains(20_000, 0, (chain, x) => chain == 0 ? 3 * x : x)).Rhat > 1.1);
    }

    [Fact]
    public void Ranks_make_the_bulk_size_blind_to_a_change_of_scale()
    {
        var diagnostics = new ChainDiagnostics(4, 501);
        Assert.Equal(
            diagnostics.Summarise("x", Chains(501, 0.5)).EssBulk,
            diagnostics.Summarise("x", Chains(501, 0.5, (_, x) => Math.Exp(5 * x))).EssBulk
        );
        Assert.Equal(double.NaN, diagnostics.Summarise("x", Chains(501, 0, (_, _) => 2)).Rhat);
    }

    [Fact]
    public void The_runs_test_equals_a_count_of_every_arrangement()
    {
        double[][] orders =
        [
            .. Enumerable
                .Range(0, 1 << 11)
                .Where(bits => int.PopCount(bits) == 4)
                .Select(bits => Enumerable.Range(0, 11).Select(i => (bits >> i & 1) - 0.5).ToArray()),
        ];
        static int Runs(double[] signs) => 1 + signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);
        foreach (double[] order in orders.DistinctBy(Runs))
            Assert.Equal(
                (double)orders.Count(other => Runs(other) <= Runs(order)) / orders.Length,
                SeriesStatistics.RunsTest(order).P,
                1e-12
            );
        Assert.Equal(double.NaN, SeriesStatistics.RunsTest([1, 2, 3]).P);
    }

    [Fact]
    public void The_mean_yearly_change_in_MSY_is_that_of_Greenland_Table_2()
    {
        Assert.Equal(
            0.040,
            SeriesStatistics.MeanYearlyChange([118.5, 113.7, 114.3, 113.7, 112.5, 107.4, 112, 105.6, 116.1, 113.3, 121.4]),
            0.0005
        );
        Assert.Equal(
            0.026,
            SeriesStatistics.MeanYearlyChange([139.7, 130.8, 128, 130.8, 129.1, 124.4, 121.2, 118.2, 122.5, 122.3, 124.5]),
            0.0005
        );
    }

    [Fact]
    public void Rho_MASE_and_serial_correlation_match_worked_examples()
    {
        Assert.Equal((0.2 - 0.1) / 2, SeriesStatistics.MohnsRho([(1.2, 1), (1.8, 2), (0, 0)]), 1e-12);
        Assert.Equal((1.0 + 0.5) / (2 + 1), SeriesStatistics.Mase([(5, 4, 3), (4, 4.5, 5)]), 1e-12);
        Assert.Equal(1.25 / 5, SeriesStatistics.SerialCorrelation([1, 2, 3, 4]), 1e-12);
    }

    [Fact]
    public void Predictive_p_values_at_known_parameters_are_normal_tail_areas()
    {
        FitResult fit = ProductionFiles.Fit(
            ProductionFiles.Read("parameters: {r: 0.5, k: 900}\nindices: {cpue: {q: 0.002, sd: 0.1}}", method: "evaluate")
        );
        SeriesFit series = Assert.Single(Residuals.Compute(fit));
        Assert.Equal(Math.Log(2.1 / 1.8), series.Residuals[0], 1e-12);
        Assert.Equal(0.0616, series.P[0], 1e-4);
    }

    [Fact]
    public void A_profile_of_catchability_is_its_closed_form_and_peels_equal_separate_fits()
    {
        AssessmentFile file = ProductionFiles.Read(
            "parameters: {r: 0.5, k: 900}\nindices: {cpue: {sd: 0.1}}\ndiagnostics: {profiles: ['q[cpue]']}"
        );
        FitReport report = FitReport.Make(file, 1, null, default);
        Frame profile = report.Tables.Single(table => table.Name == "profiles").Table;
        double best = report.Fit["q[cpue]"].Estimate;
        int[] totals = [.. Enumerable.Range(0, profile.RowCount).Where(row => profile.Texts("component")[row] == "total")];
        Assert.Equal(11, totals.Length);
        foreach (int row in totals)
            Assert.Equal(
                10 * Math.Pow(Math.Log(profile.Doubles("value")[row] / best) / 0.1, 2) / 2,
                profile.Doubles("objective")[row] - report.Fit["objective"].Estimate,
                1e-3
            );

        const string Keys = "parameters: {r: 0.5}\nindices: {survey: {}}\ndiagnostics: {peels: 2}\n";
        double Status(int last, int year) =>
            ProductionFiles
                .Fit(ProductionFiles.Read(Invariant($"{Keys}years: {{to: {last}}}")))[Invariant($"b_bmsy[{year}]")]
                .Estimate;
        Frame rhos = FitReport
            .Make(ProductionFiles.Read(Keys), 2, null, default)
            .Tables.Single(table => table.Name == "retrospective-summary")
            .Table;
        Assert.Equal(
            (Status(2008, 2008) / Status(2009, 2008) + Status(2007, 2007) / Status(2009, 2007)) / 2 - 1,
            rhos.Doubles("value")[0],
            1e-4
        );
    }
}
