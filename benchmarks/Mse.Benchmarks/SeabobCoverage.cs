using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>How often 90% intervals cover the truth over small simulated seabob data sets, and how wide they are beside the prior's.</summary>
internal sealed class SeabobCoverage : IBenchmark
{
    private const int DataSets = 20, PriorDraws = 400;

    // Widths of r0 are compared in logs, since its prior spans four orders of magnitude.
    private static readonly (string Name, bool InLogs)[] Quantities = [("last_ssb_ratio", false), ("r0", true), ("linf_female", false)];

    public string Name => "seabob-coverage";

    public IEnumerable<Measurement> Run(string scratch)
    {
        AssessmentFile recipe = AssessmentFile.ReadToSimulate(YamlFile.Load("benchmarks/seabob-small.yaml", new InputFiles()));
        Outcome[] outcomes = [.. Enumerable.Range(1, DataSets).Select(seed => Fit(new InputFiles(DataSimulation.Make(recipe, seed)), seed))];
        int converged = outcomes.Count(outcome => outcome.Converged);
        yield return new("fits that converge", Invariant($"{converged} of {DataSets}"), "", "", "all", converged == DataSets);
        foreach ((int place, (string name, _)) in Quantities.Index())
        {
            int covered = outcomes.Count(outcome => outcome.Covered[place]);
            double widest = outcomes.Max(outcome => outcome.Widths[place]);
            yield return new($"90% intervals that cover the true `{name}`", Invariant($"{covered} of {DataSets}"), "", "", "at least 75%",
                covered >= 0.75 * DataSets);
            yield return new("the widest of them, over the prior's", Figures.Number(widest, 2), "", "", "under 0.5", widest < 0.5);
            yield return new("mean relative error of their medians", Invariant($"{outcomes.Average(outcome => outcome.Errors[place]):+0.0%;-0.0%}"),
                "", "", "", null);
        }
    }

    private static Outcome Fit(InputFiles files, int seed)
    {
        AssessmentFile file = AssessmentFile.Load(DataSimulation.AssessmentName, files);
        FitResult fit = Fitter.Fit(file.Model, file.Settings, Environment.ProcessorCount);
        Dictionary<string, double> truth = SeabobPosterior.ReadTruth(DataSimulation.TruthName, files);
        Frame prior =
            QuantityTable.Tabulate(file.Model, Prior((SizeAssessment)file.Model, new RandomStream(seed, "prior").Sequence()), new ParallelOptions());
        static double[] Ends(Frame draws, string name) => Statistics.Quantiles(draws.Doubles(name).Where(double.IsFinite), 0.05, 0.95);
        static double Width(double[] ends, bool inLogs) => inLogs ? Math.Log(ends[1] / ends[0]) : ends[1] - ends[0];
        var outcome = new Outcome(
            fit.Converged,
            Array.ConvertAll(Quantities, one =>
                Ends(fit.Draws, one.Name) is [double low, double high] && low < truth[one.Name] && truth[one.Name] < high),
            Array.ConvertAll(Quantities, one => Width(Ends(fit.Draws, one.Name), one.InLogs) / Width(Ends(prior, one.Name), one.InLogs)),
            Array.ConvertAll(Quantities, one => fit[one.Name].Estimate / truth[one.Name] - 1));
        Console.Error.WriteLine(Invariant($"Data set {seed} of {DataSets}: converged {fit.Converged}, covered {string.Join(' ', outcome.Covered)}"));
        return outcome;
    }

    // Draws from the priors of stocks that could have yielded the catches. That narrows the prior, which makes the comparison harder.
    private static double[][] Prior(SizeAssessment model, Random random)
    {
        SizeObjective objective = model.NewLikelihood();
        double[] Draw()
        {
            double[] vector = [.. model.Parameters.Specs.Select(spec => spec is { IsFixed: false, Prior: { } prior }
                ? (prior with { Min = spec.Lower, Max = spec.Upper }).Quantile(random.NextDouble()) : ParameterSet.StartOf(spec))];
            SizeValues values = model.Unpack(vector);
            SizeSimulator.DrawDeviations(values, random);
            objective.Stock.Run(values);
            model.Layout.Pack(values, vector);
            return vector;
        }

        return [.. Enumerable.Range(0, 100 * PriorDraws).Select(_ => Draw()).Where(vector => objective.IsPossible(vector)).Take(PriorDraws)];
    }

    private sealed record Outcome(bool Converged, bool[] Covered, double[] Widths, double[] Errors);
}
