using MathNet.Numerics.Statistics;
using Mse.Assessment;

namespace Mse.Tests;

public sealed class AgeFitTests
{
    public static TheoryData<string> Forms =>
        [
            "",
            "recruitment: {type: ricker}, fishing: {correlation: equal, sd_groups: [1, 1, 2, 2, 2, 2, 2]}, plus_group: false",
            "recruitment: {type: beverton_holt}, fishing: {groups: [none, 1, 2, 2, 3, 3, 3], correlation: none}, surveys: "
                + "{acoustic: {measures: ssb, power_groups: [1]}}",
            "recruitment: {type: mean}, catch: "
                + "{correlation: neighbours, correlation_groups: [1, 1, 2, 2, 2, 2], multipliers: {2003: estimate, 2004: [1, 1, none, 2, 2, 2, 2]}}",
            "surveys: "
                + "{spring: {plus_group: true, power_groups: [1, none, none, none, 2], correlation: unstructured}, acoustic: {measures: exploitable_biomass, power_groups: [1]}}",
        ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_joint_gradient_is_that_of_differences(string form) => GradientCheck.Agrees(AgeCase.Model(form), points: 1);

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_gradient_of_Laplaces_method_is_that_of_differences(string form)
    {
        const double Step = 1e-4;
        AgeAssessment model = AgeCase.Model(form);
        double[] values = model.Parameters.StartValues();
        var space = new ParameterSpace(
            model.Parameters,
            model.Parameters.FreePlaces(spec => spec.Role != ParameterRole.State),
            FitMethod.MaximumLikelihood
        );
        var laplace = new ResidualLaplace(space, (ResidualLikelihood)model.NewLikelihood(), values);
        var random = new Random(1);
        double[] point = [.. space.PointOf(values).Select(coordinate => coordinate + 0.02 * random.NextDouble())];
        double[] gradient = new double[point.Length];
        Assert.True(double.IsFinite(laplace.Evaluate(point, gradient)));
        double Moved(int i, double change) =>
            laplace.Evaluate([.. point.Select((at, j) => i == j ? at + change : at)], new double[point.Length]);
        for (int i = 0; i < point.Length; i++)
            Assert.Equal((Moved(i, Step) - Moved(i, -Step)) / (2 * Step), gradient[i], 1e-5 * (1 + Math.Abs(gradient[i])));
    }

    [Fact]
    public void The_example_recovers_the_stock_that_R_simulated()
    {
        AssessmentFile file = AgeCase.Read();
        FitReport report = FitReport.Make(file, 1, null, CancellationToken.None);
        Assert.True(report.Fit.Converged);
        Table truth = AgeCase.Table(Repository.PathTo("scenarios/data/age-structured-truth.csv"));
        foreach (string stem in (string[])["ssb", "f", "recruits"])
            Assert.InRange(
                report
                    .Fit.Vector(stem)
                    .Zip(truth.Numbers(stem, Interval.Positive))
                    .Count(year => year.First.Q025 < year.Second && year.Second < year.First.Q975),
                26,
                30
            );

        Dictionary<string, Frame> tables = report.Tables.ToDictionary(table => table.Name, table => table.Table);
        double[] residuals = [.. tables["residuals-at-age"].Doubles("residual").Where(double.IsFinite)];
        Assert.InRange(tables["residuals-at-age"].RowCount - residuals.Length, 5, 13);
        Assert.Equal(0, residuals.Mean(), 0.1);
        Assert.Equal(1, residuals.StandardDeviation(), 0.05);
        Assert.Empty(report.Findings);

        // Leaving a survey out is the same as never naming it.
        AgeAssessment without = AgeCase.Model("surveys: {autumn: null}");
        Frame left = tables["surveys-left-out"];
        int row = Enumerable
            .Range(0, left.RowCount)
            .Single(place => (left.Texts("run")[place], left.Texts("name")[place]) == ("without autumn", "ssb[2026]"));
        Near.Relative(
            without.StockAt(AgeCase.Optimum(without).Values).In(29).Ssb(without.Data.Years[29]),
            left.Doubles("estimate")[row],
            1e-4
        );
    }

    [Fact]
    public void The_unit_of_the_data_changes_only_the_unit_of_the_results()
    {
        string scaled = string.Join(
            '\n',
            AgeCase
                .Data.Split('\n')
                .Select(
                    (line, row) =>
                        row == 0 || line.Length == 0
                            ? line
                            : string.Join(
                                ',',
                                line.Split(',').Select((cell, column) => column == 2 && cell != "" ? cell + "e6" : cell)
                            )
                )
        );
        AgeAssessment usual = AgeCase.Model();
        AgeAssessment other = AgeCase.Model("", scaled.Replace("e+05e6", "e11", StringComparison.Ordinal));
        Near.Relative(
            1e6 * usual.OutlookAt(AgeCase.Optimum(usual).Values).LastSsb,
            other.OutlookAt(AgeCase.Optimum(other).Values).LastSsb,
            1e-5
        );
    }

    [Fact]
    public void The_empty_year_that_a_scenario_starts_in_leaves_the_fit_as_it_was()
    {
        var padded = (AgeAssessment)AgeCase.Read("surveys: {spring: null, acoustic: null}").Model;
        Assert.Equal(2025, padded.Data.LastYear);
        AgeRefit plain = AgeRefit.Of(padded.Data, spec => spec, FitMethod.MaximumLikelihood, null)!;
        Assert.Equal(plain.Parameters.Count + padded.Slots.StatesAYear, padded.Parameters.Count);
        Assert.Equal(plain.Fit.Optimum!.Objective, AgeCase.Optimum(padded).Objective, 1e-6);
    }

    [Fact]
    public void An_sd_that_the_data_cannot_tell_from_zero_is_not_drawn_absurdly_high()
    {
        AssessmentFile file = AgeCase.Read(
            "survival: {sd_groups: [1, 2, 3, 4, 5, 6, 7]}, catch: {sd_groups: [1, 2, 3, 4, 5, 6, 7]}"
        );
        FitResult fit = Fitter.Fit(file.Model, file.Settings);
        QuantitySummary vaguest = fit
            .Estimates.Where(row => row.Name.Contains("sd", StringComparison.Ordinal) && row.Sd > 0)
            .MaxBy(row => row.Sd / row.Estimate)!;
        Assert.True(vaguest.Sd > vaguest.Estimate, vaguest.ToString());
        Assert.Contains(fit.Warnings, warning =>
            warning.Contains("from zero", StringComparison.Ordinal) && warning.Contains(vaguest.Name, StringComparison.Ordinal)
        );
        Assert.InRange(fit.Draws.Doubles(vaguest.Name).Max(), 2 * vaguest.Estimate, 2 * (vaguest.Estimate + 4 * vaguest.Sd));
    }

    [Fact]
    public void A_carried_refit_is_the_cold_fit_with_the_same_errors()
    {
        AgeAssessment model = AgeCase.Model();
        AgeRefit? last = null;
        for (int peel = 6; peel >= 0; peel--)
            last = AgeRefit.Of(model.Data.Peeled(peel), spec => spec, FitMethod.MaximumLikelihood, last);
        Assert.Null(last!.Fit.Optimum);
        FitResult cold = Fitter.Fit(model, new FitSettings { Method = FitMethod.MaximumLikelihood, AsymptoticDraws = 10 });
        double Ssb(ReadOnlySpan<double> values) => last.StockAt(values).In(29).Ssb(model.Data.Years[29]);
        Near.Relative(cold["ssb[2026]"].Estimate, Ssb(last.Fit.Values), 2e-5);
        double error = last.Fit.StandardErrors(
            1,
            (values, results) => results[0] = Ssb(values),
            Enumerable.Range(last.Slots.LogNumbers(29, 0), last.Slots.StatesAYear)
        )[0];
        Near.Relative(cold["ssb[2026]"].Sd, error, 2e-3);
    }

    [Fact]
    public void Catch_options_take_the_interims_catch_and_then_their_own_F()
    {
        AssessmentFile file = AgeCase.Read(
            "interim: {catch: {2026: 20000, 2027: 25000}}, forecast: {f_per_year: [0, 0.3]}, optimiser: {draws: 10}"
        );
        Frame options = file
            .Model.Tables(Fitter.Fit(file.Model, file.Settings))
            .Single(table => table.Name == "catch-options")
            .Table;
        Assert.Equal([2026, 2027, 2028, 2029, 2026, 2027, 2028, 2029], options.Integers("year"));
        Assert.Equal([20000, 25000, 0, 0], options.Doubles("catch")[..4].Select(landed => Math.Round(landed, 4)));
        Assert.Equal([0.3, 0.3], options.Doubles("f")[6..]);
        Assert.Equal(options.Doubles("ssb")[2], options.Doubles("ssb")[6]);
        Assert.True(options.Doubles("ssb")[3] > 1.15 * options.Doubles("ssb")[7]);
    }

    [Fact]
    public async Task Simulated_data_are_fitted_near_their_truth()
    {
        using var scratch = new Scratch();
        string path = AgeCase.WriteTo(
            scratch,
            "recruitment: {type: mean}, diagnostics: {peels: 0}, simulate: "
                + "{truth: {f_sd: 0.1, numbers_sd: [0.6, 0.1], sd_catch: [0.3, 0.1], q_autumn: 0.01}}"
        );
        await CommandResult.SucceedAsync("simulate", path, "--out", scratch["made"]);
        AssessmentFile file = AssessmentFile.Load(scratch["made/assessment.yaml"], new InputFiles());
        FitResult fit = Fitter.Fit(file.Model, file.Settings with { AsymptoticDraws = 10 });
        Dictionary<string, double> truth = File.ReadLines(scratch["made/truth.csv"])
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => double.Parse(cells[1], System.Globalization.CultureInfo.InvariantCulture));
        Assert.All(
            (string[])["ssb[2026]", "ssb[2005]", "f[2020]", "numbers_sd[1]", "sd_catch[1]", "sd_spring[1]", "q_autumn[2]"],
            name => Assert.InRange((fit[name].Estimate - truth[name]) / fit[name].Sd, -3, 3)
        );
    }
}
