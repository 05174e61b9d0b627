using Mse.Assessment;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>Data simulated from known values, fitted from the default starts.</summary>
public sealed class LengthRecoveryTests(ITestOutputHelper log)
{
    private static readonly Dictionary<string, double> Truth = new()
    {
        ["linf[all]"] = 33,
        ["growth_k[all]"] = 0.35,
        ["linf_sd[all]"] = 3,
        ["log_recruit_alpha"] = 7,
        ["selectivity_l50[trawl]"] = 23,
        ["selectivity_slope[trawl]"] = 0.6,
        ["selectivity_l50[summer]"] = 15,
        ["selectivity_slope[summer]"] = 0.5,
        ["initial_total"] = 1500,
    };

    // One set's errors in growth and selectivity go together, so the rms z of four sets ranges from 0.6 to 1.5 by chance.
    [Theory]
    [InlineData(1, 24, 0.8, 1.2)]
    [InlineData(4, 4, 0.6, 1.5)]
    public void Simulated_data_are_recovered(int seasons, int sets, double leastZ, double mostZ)
    {
        LengthAssessment design = Design(seasons);
        List<double> errors = [];
        List<double> scores = [];
        for (int set = 0; set < sets; set++)
        {
            double[] values = design.Parameters.StartValues();
            foreach ((string name, double value) in Truth)
                values[design.Parameters.IndexOf(name)] = value;
            foreach ((int place, LengthRecord record) in design.Spec.Catches.Index())
                values[design.Layout.LogF + place] = Math.Log((1 - Math.Abs(record.Year - 2011) / 12.0) / seasons);
            var model = new LengthAssessment(
                design.Simulated(values, new Random(set)) with
                {
                    Settings = design.Spec.Settings.Where(pair => pair.Value.Spec.Origin is not null).ToDictionary(),
                }
            );
            FitResult fit = Fitter.Fit(model, new FitSettings { Method = FitMethod.MaximumLikelihood, AsymptoticDraws = 10 });
            Assert.Empty(fit.Problems);
            errors.AddRange(
                new LengthOutlook(LengthDynamics.At(design.Layout, values)).Ssb.Zip(fit.Vector("ssb"), (ssb, row) =>
                    row.Estimate / ssb - 1
                )
            );
            scores.AddRange(Truth.Select(pair => (fit[pair.Key].Estimate - pair.Value) / fit[pair.Key].Sd));
        }

        double rootMeanSquare = Math.Sqrt(scores.Average(score => score * score));
        log.WriteLine(
            Invariant($"SSB error: mean {errors.Average():P2}, mean absolute {errors.Average(Math.Abs):P2}; z: ")
                + Invariant($"rms {rootMeanSquare:F2}, largest {scores.Max(Math.Abs):F2}")
        );
        Assert.InRange(errors.Average(), -0.05, 0.05);
        Assert.InRange(errors.Average(Math.Abs), 0, 0.08);
        Assert.InRange(rootMeanSquare, leastZ, mostZ);
        Assert.InRange(scores.Max(Math.Abs), 0, 4);
    }

    private static LengthAssessment Design(int seasons)
    {
        int[] years = [.. Enumerable.Range(2001, 20)];
        string catches = string.Join(
            '\n',
            years
                .SelectMany(year => Enumerable.Range(1, seasons).Select(season => Invariant($"{year},{season},1000,0.05,200")))
                .Prepend("year,season,catch,cv,sample_size")
        );
        string surveys = string.Join(
            '\n',
            years.Select(year => Invariant($"{year},100,0.15,200")).Prepend("year,index,cv,sample_size")
        );
        string changes = Invariant(
            $$$"""
            without: [parameters, initial, data.catch_lengths, data.survey_lengths], simulate: {}, bins: {from: 8, to: 36, width: 2},
            seasons: [{{{string.Join(
                ", ",
                Enumerable.Repeat(12 / seasons, seasons)
            )}}}], fleets: {trawl: {unit: weight}}, parameters: {m_per_season: {{{0.5 / seasons}}}, growth_k_sd: 0.1}
            """
        );
        return (LengthAssessment)
            AssessmentFile.ReadToSimulate(LengthCase.Root(changes, ("catch.csv", catches), ("surveys.csv", surveys))).Model;
    }
}
