using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mse.Assessment;
using Mse.Population;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>
/// Fits to data sets simulated from the West Greenland example's truth, in which the fleet's catchability rises by 80% between
/// its two periods.
/// </summary>
public class WestGreenlandStudyTests(ITestOutputHelper output)
{
    private const string Predation = "predation[1989]";
    private const string Status = "b_bmsy[2017]";
    private const string TrueDynamics =
        "parameters: {k: 800, msy: 135, max_consumption: 1.2, half_saturation: 1.5, process_sd: 0.08}";

    // The whole study, with MSE_STUDY_SETS=50, takes about a minute.
    private static readonly int DataSets = int.TryParse(Environment.GetEnvironmentVariable("MSE_STUDY_SETS"), out int sets)
        ? sets
        : 5;

    private static readonly FitSettings Short = new()
    {
        Sampler = new()
        {
            Chains = 2,
            Warmup = 250,
            Draws = 400,
            MinEss = 100,
            MaxRhat = 1.03,
        },
    };

    [Fact]
    public void Intervals_cover_the_truth_and_two_periods_remove_the_bias_of_one()
    {
        AssessmentFile design = AssessmentFile.ReadToSimulate(
            YamlFile.Load(Repository.PathTo("scenarios/west-greenland-assessment.yaml"), new InputFiles())
        );
        var sets = Enumerable.Range(1, DataSets).Select(seed => Study(design, seed)).ToArray();
        foreach (
            (string name, Interval90[] intervals) in new[]
            {
                ("msy", sets.Select(set => set.Msy).ToArray()),
                (Predation, [.. sets.Select(set => set.Predation)]),
            }
        )
        {
            output.WriteLine(
                Invariant(
                    $"{name}: {intervals.Count(one => one.Covers)} of {DataSets} cover; width over the prior's has a mean of "
                )
                    + Invariant($"{intervals.Average(one => one.RelativeWidth):0.00} and ")
                    + Invariant($"is at most {intervals.Max(one => one.RelativeWidth):0.00}")
            );
            Assert.True(intervals.Count(one => one.Covers) >= 0.8 * DataSets);
            Assert.True(intervals.Max(one => one.RelativeWidth) < 0.5);
        }

        (double two, double twoSd) = sets.Select(set => set.TwoPeriods).MeanStandardDeviation();
        (double one, double oneSd) = sets.Select(set => set.OnePeriod).MeanStandardDeviation();
        output.WriteLine(
            Invariant($"{Status}: mean relative error {two:0.000} (se {twoSd / Math.Sqrt(DataSets):0.000}) ")
                + Invariant($"with two periods, {one:0.000} ({oneSd / Math.Sqrt(DataSets):0.000}) with one")
        );
        double[] scores = [.. sets.Select(set => set.Status.Z)];
        int covered = sets.Count(set => set.Status.Covers);
        output.WriteLine(
            Invariant($"{Status}: {covered} of {DataSets} cover; z has a mean of {scores.Average():0.00} ")
                + Invariant($"and an rms of {scores.RootMeanSquare():0.00}; one set's relative error has an sd of {twoSd:0.000}")
        );

        (double known, double knownSd) = sets.Select(set => set.KnownDynamics).MeanStandardDeviation();
        output.WriteLine(
            Invariant(
                $"{Status}: mean log error {known:0.000} (se {knownSd / Math.Sqrt(DataSets):0.000}) with the dynamics known"
            )
        );

        // Priors pull a posterior off any one truth, so only the fit that knows the dynamics can be held to no bias.
        // Both limits are at 99%.
        Assert.InRange(Math.Abs(known) * Math.Sqrt(DataSets) / knownSd, 0, StudentT.InvCDF(0, 1, DataSets - 1, 0.995));
        Assert.InRange(ChiSquared.CDF(DataSets, scores.Sum(score => score * score)), 0.005, 0.995);
        Assert.True(Math.Abs(two) < one / 4);
        Assert.True(one > 0.15);
    }

    private static Findings Study(AssessmentFile design, int seed)
    {
        var files = new InputFiles(DataSimulation.Make(design, seed));
        Table table = Table.Read(DataSimulation.TruthName, files);
        Dictionary<string, double> truth = table.Texts("name").Zip(table.Numbers("value", Interval.Any)).ToDictionary();
        AssessmentFile file = AssessmentFile.Load(DataSimulation.AssessmentName, files);
        FitResult two = Fit(file.Model);
        FitResult one = Fit(file.Sensitivities.Single(run => run.Name == "one_catchability").File.Model);
        FitResult known = Fit(
            AssessmentFile
                .Read(file.Root.Without("sensitivities").Merge(YamlFile.Parse(TrueDynamics, "truth", file.Root.Context)))
                .Model
        );
        Assert.Empty(two.Problems.Concat(one.Problems).Concat(known.Problems));

        // The prior of predation is given the true status, which makes it narrower than it is.
        double Prior(string name, int draw) =>
            file.Model.Parameters[file.Model.Parameters.IndexOf(name)].Prior!.Quantile(new RandomStream(1, name).Uniform(draw));
        double cod = ((ProductionAssessment)file.Model).Layout.Data.Predators![1989 - 1976];
        Interval90 Judge(string name, Func<int, double> prior)
        {
            double[] after = Core.Statistics.Quantiles(two.Draws.Doubles(name), 0.05, 0.95);
            double[] before = Core.Statistics.Quantiles(Enumerable.Range(0, 2000).Select(prior), 0.05, 0.95);
            return new Interval90(
                after[0] < truth[name] && truth[name] < after[1],
                (after[1] - after[0]) / (before[1] - before[0])
            );
        }

        double[] status = Core.Statistics.Quantiles(two.Draws.Doubles(Status), 0.05, 0.95);
        double logSd = two.Draws.Doubles(Status).Select(ratio => Math.Log(ratio)).StandardDeviation();
        return new Findings(
            Judge("msy", draw => Prior("msy", draw)),
            Judge(Predation, draw =>
                ProductionCurve.Predation(
                    cod,
                    Prior("max_consumption", draw),
                    Prior("half_saturation", draw),
                    truth["b_bmsy[1989]"]
                )
            ),
            (status[0] < truth[Status] && truth[Status] < status[1], Math.Log(two[Status].Estimate / truth[Status]) / logSd),
            two[Status].Estimate / truth[Status] - 1,
            one[Status].Estimate / truth[Status] - 1,
            Math.Log(known[Status].Estimate / truth[Status])
        );
    }

    // A fit that fails its checks is made again with shorter steps, as its message advises.
    private static FitResult Fit(AssessmentModel model)
    {
        FitResult fit = Fitter.Fit(model, Short);
        return fit.Converged ? fit : Fitter.Fit(model, Short with { Sampler = Short.Sampler with { TargetAcceptance = 0.99 } });
    }

    private sealed record Findings(
        Interval90 Msy,
        Interval90 Predation,
        (bool Covers, double Z) Status,
        double TwoPeriods,
        double OnePeriod,
        double KnownDynamics
    );

    private sealed record Interval90(bool Covers, double RelativeWidth);
}
