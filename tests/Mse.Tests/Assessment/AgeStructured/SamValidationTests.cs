using System.Globalization;
using Mse.Assessment;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>Three North Sea stocks, against the answers of SAM 0.12.0.</summary>
public sealed class SamValidationTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch scratch = new();

    [SharedTheory]
    [InlineData("cod", "")]
    [InlineData("cod", "ar-surveys")]
    [InlineData("cod", "beverton-holt")]
    [InlineData("cod", "constant-recruitment")]
    [InlineData("cod", "independent-f-power")]
    [InlineData("cod", "ricker")]
    [InlineData("herring", "")]
    [InlineData("herring", "ar-missing-survey-plus")]
    [InlineData("herring", "beverton-holt")]
    [InlineData("herring", "unfished-age0")]
    [InlineData("saithe", "")]
    [InlineData("saithe", "ricker")]
    [InlineData("saithe", "ssb-index")]
    [InlineData("saithe", "total-biomass-index")]
    [InlineData("saithe", "unstructured")]
    public async Task The_fit_is_SAMs_and_so_is_that_of_its_conversion(string stock, string variant)
    {
        string answers = Repository.Shared($"data/sam/north-sea-{stock}{(variant == "" ? "" : $"/variants/{variant}")}");
        AssessmentModel model = Load(stock, answers).Model;
        Optimum optimum = AgeCase.Optimum(model);
        double objective = double.Parse(
            File.ReadLines($"{answers}/expected/fit.csv").First(line => line.StartsWith("nll,", StringComparison.Ordinal))[4..],
            CultureInfo.InvariantCulture
        );
        Assert.Equal(objective, optimum.Objective, 1e-3);

        var table = new QuantityTable(model, optimum.Values);
        double[] estimates = table.Compute(optimum.Values);
        double[] errors = optimum.StandardErrors(estimates.Length, table.Compute);
        Table expected = AgeCase.Table($"{answers}/expected/summary.csv");
        double worstEstimate = 0;
        double worstError = 0;
        foreach ((string stem, string column) in new[] { ("ssb", "ssb"), ("f", "fbar"), ("recruits", "recruits") })
        {
            foreach (
                (int year, double value, double logSd) in expected
                    .Years()
                    .Zip(expected.Numbers(column, Interval.Positive), expected.Numbers($"{column}_log_sd", Interval.Positive))
            )
            {
                int place = Array.FindIndex(table.Quantities, quantity => quantity.Name == Invariant($"{stem}[{year}]"));
                worstEstimate = Math.Max(worstEstimate, Math.Abs(estimates[place] / value - 1));
                worstError = Math.Max(worstError, Math.Abs(errors[place] / estimates[place] / logSd - 1));
            }
        }

        output.WriteLine(
            Invariant($"objective {optimum.Objective - objective:G2}, estimates {worstEstimate:G2}, errors {worstError:G2}")
        );
        Assert.InRange(worstEstimate, 0, 1e-3);
        Assert.InRange(worstError, 0, 0.02);
        await CommandResult.SucceedAsync("convert", scratch["sam"], "--out", scratch["tidy"]);
        Assert.Equal(
            objective,
            AgeCase.Optimum(AssessmentFile.Load(scratch["tidy/assessment.yaml"], new InputFiles()).Model).Objective,
            1e-3
        );
    }

    [SharedFact]
    public void Cods_forecast_is_SAMs_but_for_the_year_of_its_M()
    {
        string answers = Repository.Shared("data/sam/north-sea-cod");
        AssessmentFile file = Load(
            "cod",
            answers,
            "forecast: {biology_years: 4, selectivity_years: 1, recruits_from: 1998, f_per_year: 0.31}"
        );
        FitResult fit = Fitter.Fit(file.Model, file.Settings with { AsymptoticDraws = 10 });
        AgeOutlook outlook = ((AgeAssessment)file.Model).OutlookAt(fit.Values);
        Frame options = file.Model.Tables(fit).Single(table => table.Name == "catch-options").Table;
        Table sam = AgeCase.Table($"{answers}/expected/forecast.csv");
        foreach (bool asSam in (bool[])[false, true])
        {
            double[] Expected(string own, string theirs) => asSam ? sam.Numbers(theirs, Interval.Positive) : options.Doubles(own);
            double[] numbers = outlook.Numbers;
            for (int step = 0; step < 3; step++)
            {
                AgeYear known = outlook.BiologyIn(2015 + step);
                AgeState state = outlook.Fished(numbers, options.Doubles("f")[step]);
                Near.Relative(Expected("f", "fbar")[step], options.Doubles("f")[step], 1e-5);
                Near.Relative(Expected("recruits", "recruits")[step], numbers[0], 1e-5);
                Near.Relative(Expected("ssb", "ssb")[step], state.Ssb(known), 1e-5);
                Near.Relative(Expected("catch", "catch")[step], state.Catch(known), 1e-5);
                output.WriteLine(
                    Invariant($"{2015 + step}, as SAM {asSam}: SSB {state.Ssb(known):F1}, catch {state.Catch(known):F1}")
                );
                numbers = state.Survivors(asSam ? outlook.BiologyIn(2016 + step) : known, outlook.Recruits, hasPlusGroup: true);
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    private AssessmentFile Load(string stock, string answers, string more = "")
    {
        foreach (
            string file in Directory
                .GetFiles(Repository.Shared($"data/sam/north-sea-{stock}"))
                .Concat(Directory.GetFiles(answers))
        )
            scratch.Write($"sam/{Path.GetFileName(file)}", File.ReadAllText(file));
        return AssessmentFile.Load(
            scratch.Write("fit.yaml", $"format: 1\ntype: age_structured\nmethod: maximum_likelihood\nsam: sam\n{more}"),
            new InputFiles()
        );
    }
}
