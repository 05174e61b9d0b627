using System.Globalization;
using Mse.Assessment;
using Mse.Population;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>The northern shrimp files against the original program's own output.</summary>
public sealed class NslsapValidationTests(ITestOutputHelper log)
{
    private static readonly Lazy<FitResult> Fitted = new(() =>
        Fitter.Fit(Load(), new FitSettings { Method = FitMethod.MaximumLikelihood, AsymptoticDraws = 20 })
    );

    [SharedFact]
    public void At_the_starting_values_the_objective_and_each_component_match()
    {
        FitResult fit = Fitter.Fit(Load(), new FitSettings { Method = FitMethod.Evaluate });
        Assert.Equal(18894.3647, fit["objective"].Estimate, 1e-3);
        double worst = 0;
        foreach (
            string[] row in File.ReadLines(Repository.Shared("cases/nslsap.expected/initial/objective.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
        )
        {
            string component = row[0];
            string index = row[1];
            double value = double.Parse(row[2], CultureInfo.InvariantCulture);
            string name = component switch
            {
                "catch_total" => $"objective[catch_fleet_{index}]",
                "catch_composition" => $"objective[lengths_fleet_{index}]",
                "survey_index" => $"objective[index_survey_{index}]",
                "survey_composition" => $"objective[lengths_survey_{index}]",
                "f_max_penalty" => "objective[f_penalty]",
                "priors" => "objective[penalties]",
                "total" => "objective",
                _ => $"objective[{component}]",
            };
            double found = component is "cpue" or "recruit_deviations" ? fit.Find(name)?.Estimate ?? 0 : fit[name].Estimate;
            Assert.Equal(value, found, 1e-7);
            worst = Math.Max(worst, Math.Abs(value - found));
        }

        log.WriteLine(Invariant($"objective {fit["objective"].Estimate:R}, largest difference {worst:G2}"));
    }

    [SharedFact]
    public void At_the_starting_values_the_numbers_at_length_match()
    {
        LengthAssessment model = Load();
        LengthDynamics population = LengthDynamics.At(model.Layout, model.Parameters.StartValues());
        Table expected = Expected("initial/numbers_at_length.csv");
        int[] seasons = expected.Integers("season", 1, 2);
        int[] years = expected.Integers("year", 1984, 2013);
        int[] bins = expected.Integers("bin", 1, 25);
        double[] errors =
        [
            .. expected
                .Numbers("numbers", Interval.Any)
                .Select(
                    (value, row) =>
                        Math.Abs(population.Numbers[2 * (years[row] - 1984) + seasons[row] - 1].Values[bins[row] - 1] - value)
                        / Math.Max(value, 1e-3)
                ),
        ];
        log.WriteLine(Invariant($"largest relative difference {errors.Max():G2}"));
        Assert.Equal(1500, errors.Length);
        Assert.InRange(errors.Max(), 0, 1e-9);
    }

    [SharedFact]
    public void The_gradient_agrees_with_differences() => GradientCheck.Agrees(Load(), points: 1);

    [SharedFact]
    public void The_fit_reaches_the_original_optimum_and_its_ssb()
    {
        FitResult fit = Fitted.Value;
        double[] errors =
        [
            .. Expected("fitted/yearly.csv")
                .Numbers("ssb_sex_curve", Interval.Positive)
                .Zip(fit.Vector("ssb"), (ssb, row) => Math.Abs(row.Estimate / ssb - 1)),
        ];
        log.WriteLine(
            Invariant($"objective {fit["objective"].Estimate:R}, largest SSB difference {errors.Max():P3}, ")
                + Invariant($"{string.Join("; ", fit.Effort)}; {string.Join(" ", fit.Warnings)}")
        );
        Assert.Empty(fit.Problems);
        Assert.Contains(fit.Warnings, warning => warning.Contains("The penalty on an F above 3", StringComparison.Ordinal));
        Assert.Equal(9971.023, fit["objective"].Estimate, 0.05);
        Assert.Equal(30, errors.Length);
        Assert.InRange(errors.Max(), 0, 0.01);
    }

    [SharedFact]
    public void The_report_flags_the_growth_parameters_that_the_data_do_not_give()
    {
        Section growth = Fitted.Value.Model.Sections(Fitted.Value).Single(section => section.Title == "Growth");
        Dictionary<string, string> states = growth.Tables[0].Rows.ToDictionary(row => row[0], row => row[^1]);
        log.WriteLine(growth.Text);
        Assert.Contains("on a bound", states["linf_sd[growth_1]"], StringComparison.Ordinal);
        Assert.Contains("on a bound", states["growth_correlation[growth_1]"], StringComparison.Ordinal);
        Assert.Equal("estimated", states["linf[growth_1]"]);
        Assert.Contains("not identified", states["linf[growth_2]"], StringComparison.Ordinal);
        Assert.Contains("not identified", states["growth_k[growth_2]"], StringComparison.Ordinal);
        Assert.Contains("linf[growth_2]", growth.Text, StringComparison.Ordinal);
    }

    // The original stops its search for a spawning ratio within 0.005 of it, and takes slopes over a step of 0.005.
    [SharedFact]
    public void Reference_points_match_the_original_with_two_seasons_enabled()
    {
        FitResult fit = Fitted.Value;
        Table expected = Expected("fitted/reference_points.csv");
        Dictionary<string, double> original = expected
            .Texts("name")
            .Zip(expected.NumbersWithGaps("two_seasons_enabled", Interval.Any))
            .ToDictionary();
        var model = (LengthAssessment)fit.Model;
        LengthBiology biology = new LengthOutlook(LengthDynamics.At(model.Layout, fit.Values)).Year(model.Spec.Reference) with
        {
            Spawners = model.Spec.Years[^1].Maturity,
        };
        double unfished = biology.PerRecruit(0).Ssb;
        log.WriteLine(
            Invariant($"{unfished}, {fit["f_0.1"].Estimate}, {fit["f_30_spr"].Estimate}, ")
                + Invariant($"{fit["f_40_spr"].Estimate}, {fit["reference_f"].Estimate}")
        );
        Near.Relative(original["spr_unfished"], unfished, 0.005);
        Near.Relative(original["f_0.1"], fit["f_0.1"].Estimate, 0.005);
        Assert.Equal(0.3, biology.PerRecruit(original["f_30_spr"]).Ssb / unfished, 0.005);
        Assert.Equal(0.4, biology.PerRecruit(original["f_40_spr"]).Ssb / unfished, 0.005);
        Assert.Equal(0.4, biology.PerRecruit(fit["f_40_spr"].Estimate).Ssb / unfished, 1e-9);
        Assert.True(double.IsNaN(fit["f_max"].Estimate), "The original's Fmax is the end of its search, so there is none.");
    }

    [SharedFact]
    public async Task The_converted_files_give_the_same_fit()
    {
        using var scratch = new Scratch();
        await CommandResult.SucceedAsync("convert", Repository.Shared("cases/nslsap.yaml"), "--out", scratch.Root);
        AssessmentModel converted = AssessmentFile.Load(scratch["assessment.yaml"], new InputFiles()).Model;
        Assert.Equal(
            18894.3647,
            Fitter.Fit(converted, new FitSettings { Method = FitMethod.Evaluate })["objective"].Estimate,
            1e-3
        );
        Assert.Equal(
            Fitted.Value["objective"].Estimate,
            converted.FindOptimum(FitMethod.MaximumLikelihood, converted.Outline.Optimiser).Objective,
            1e-6
        );
    }

    private static LengthAssessment Load() =>
        (LengthAssessment)AssessmentFile.Load(Repository.Shared("cases/nslsap.yaml"), new InputFiles()).Model;

    private static Table Expected(string file) =>
        Table.Read(Repository.Shared($"cases/nslsap.expected/{file}"), new InputFiles());
}
