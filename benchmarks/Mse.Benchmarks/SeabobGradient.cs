using System.Text.Json;
using Mse.Assessment;
using Mse.Population;

namespace Mse.Benchmarks;

/// <summary>The full-size seabob model's log density and gradient, beside the same model in Stan.</summary>
internal sealed class SeabobGradient : IBenchmark
{
    private const int Points = 5;
    private const int Calls = 1000;

    public string Name => "seabob-gradient";

    public IEnumerable<Measurement> Run(string scratch)
    {
        var model = (SizeAssessment)AssessmentFile.Load(SeabobPosterior.Example, new InputFiles()).Model;
        Optimum mode = model.FindOptimum(FitMethod.PosteriorMode, new OptimiserSettings());
        double[][] points =
        [
            .. Enumerable.Range(0, Points).Select(point => mode.Draw(new RandomStream(1, "seabob benchmark", point))),
        ];
        var likelihood = new SizeLikelihood(model.Structure, model.Data);
        double[] ours = Array.ConvertAll(points, point => likelihood.Evaluate(model.Unpack(point), model.Unpack(point)));
        double[] withPriors = [.. points.Zip(ours, (point, density) => density + LogPriors(model, point))];

        string input = Path.Combine(scratch, "input.json");
        File.WriteAllText(
            input,
            JsonSerializer.Serialize(new { data = StanData(model), points = points.Select(point => StanPoint(model, point)) })
        );
        string printed = Tools.Run("Rscript", "benchmarks/peers/seabob.R", "benchmarks/peers/seabob.stan", input);
        double[] peer = Tools.Results(printed);
        double seconds = Time(model, points[0]);
        double gap = ours.Zip(peer[1..], (one, other) => Math.Abs(one - other)).Max();

        // Stan drops the priors' constants.
        double[] offsets = [.. withPriors.Zip(peer[(1 + Points)..], (one, other) => one - other)];
        double spread = offsets.Max() - offsets.Min();
        static string Microseconds(double time) => $"{Figures.Number(1e6 * time)} µs";
        yield return new(
            "CPU time a gradient",
            Microseconds(seconds),
            $"Stan {Microseconds(peer[0])}",
            $"{Figures.Number(peer[0] / seconds)} ×",
            "at least 10 ×",
            peer[0] >= 10 * seconds
        );
        yield return new("log-likelihood", Figures.Number(ours[0], 11), $"Stan {Figures.Number(peer[1], 11)}", "", "", null);
        yield return new(
            Invariant($"largest difference in it over {Points} points"),
            Figures.Number(gap, 2),
            "",
            "",
            "under 1e-6",
            gap < 1e-6
        );
        yield return new(
            "the same with the priors, less their constants",
            Figures.Number(spread, 2),
            "",
            "",
            "under 1e-6",
            spread < 1e-6
        );
    }

    // All that the sampler pays for a gradient: transforms, priors and likelihood.
    private static double Time(SizeAssessment model, double[] values)
    {
        var space = new ParameterSpace(model.Parameters, model.Parameters.FreePlaces(), FitMethod.Nuts);
        var objective = new JointObjective(space, model.NewSamplingLikelihood(), model.Components.Count, [.. values]);
        double[] point = space.PointOf(values);
        double[] gradient = new double[point.Length];
        return Statistics.Median(
            Enumerable
                .Range(0, 5)
                .Select(_ =>
                    Tools.CpuSeconds(() =>
                    {
                        for (int call = 0; call < Calls; call++)
                            objective.Evaluate(point, gradient);
                    }) / Calls
                )
        );
    }

    private static double LogPriors(SizeAssessment model, double[] values) =>
        -model
            .Parameters.FreePlaces(spec => spec.Prior is not null)
            .Sum(place =>
            {
                var prior = new PriorLoss(model.Parameters[place].Prior!);
                return prior.At(values[place]).Loss + (prior.IsOfLog ? Math.Log(values[place]) : 0);
            });

    private static Dictionary<string, object> StanPoint(SizeAssessment model, double[] point)
    {
        SizeValues values = model.InDeviations(point);
        Dictionary<string, object> named = values
            .Singles.Index()
            .ToDictionary(single => model.Parameters[single.Index].Name, single => (object)single.Item);
        named["selectivity_logits"] = values.Selectivity;
        named["q_r0"] = values.QR0;
        named["deviations"] = values.Deviations;
        return named;
    }

    // Stan counts from 1.
    private static Dictionary<string, object> StanData(SizeAssessment model)
    {
        SizeStructure structure = model.Structure;
        SizeData data = model.Data;
        SizeValues start = model.Unpack(model.Parameters.StartValues());
        SizeBins bins = structure.Bins;
        Grading grading = data.Grading!;
        WholeGrams grams = data.WholeGrams!;
        double[][] Columns(BinRows matrix, int first, int count) =>
            [
                .. Enumerable
                    .Range(first, count)
                    .Select(column => bins.MidWeight.Select((_, bin) => matrix[bin][column]).ToArray()),
            ];
        double[][] basis = ((SplineWeightSelectivity)structure.Selectivity).Basis.Columns;
        var named = new Dictionary<string, object>
        {
            ["bins"] = bins.Count,
            ["months"] = data.Months,
            ["burn_in"] = data.BurnIn,
            ["on_curve"] = data.FirstDeviation,
            ["knots"] = basis.Length,
            ["periods"] = start.QR0.Length,
            ["cells"] = grading.Cells,
            ["gram_classes"] = grams.Classes,
            ["m"] = start[SizeParameter.M],
            ["k"] = start[SizeParameter.GrowthK],
            ["steepness"] = start[SizeParameter.Steepness],
            ["f_change_sd"] = start[SizeParameter.FChangeSd],
            ["grams"] = bins.MidWeight,
            ["mid_length"] = bins.MidLength,
            ["upper_length"] = bins.UpperLength,
            ["maturity"] = structure.Maturity,
            ["spline"] = bins.MidWeight.Select((_, bin) => basis.Select(knot => knot[bin])),
            ["total_catch"] = data.Catch,
            ["cell_kilograms"] = Columns(grading.Shares, 0, grading.Cells),
            ["cell_numbers"] = Columns(grading.Shares, grading.Cells, grading.Cells),
            ["gram_shares"] = Columns(grams.Shares, 0, grams.Classes),
        };
        void Add<T>(string count, IEnumerable<T> rows, params (string Name, Func<T, double> Of)[] columns)
        {
            named[count] = rows.Count();
            foreach ((string name, Func<T, double> of) in columns)
                named[name] = rows.Select(row => Math.Clamp(of(row), -1e30, 1e30));
        }

        static IEnumerable<(int Index, double Item)> Counted(SizeSample sample) =>
            sample.Counts.SelectMany(group => group).Index().Where(place => place.Item > 0);
        GradedBlock[] blocks = [.. data.Graded.SelectMany(month => month.Blocks)];
        Add(
            "efforts",
            data.CatchEffort,
            ("effort_month", row => row.Month + 1),
            ("effort_period", row => structure.CatchabilityPeriod(data.First + row.Month) + 1),
            ("effort", row => row.Effort),
            ("effort_catch", row => row.Catch)
        );
        Add("graded", data.Graded, ("graded_month", row => row.Month + 1), ("graded_blocks", row => row.Blocks.Length));
        Add(
            "blocks",
            blocks,
            ("block_first", row => row.First + 1),
            ("block_last", row => row.End),
            ("block_parts", row => row.Parts.Length),
            ("block_catch", row => row.Catch)
        );
        Add(
            "parts",
            blocks.SelectMany(block => block.Parts),
            ("part_first", row => row.First + 1),
            ("part_last", row => row.End),
            ("part_least", row => row.Least),
            ("part_most", row => row.Most)
        );
        Add(
            "counts",
            data.AverageCounts,
            ("count_month", row => row.Month + 1),
            ("count_first", row => row.Grade.First + 1),
            ("count_last", row => row.Grade.End),
            ("count", row => row.Count),
            ("count_sd", row => row.Sd)
        );
        Add(
            "samples",
            data.Samples,
            ("sample_month", row => row.Month + 1),
            ("sample_to_the_gram", row => row.ToTheGram ? 1 : 0),
            ("sample_classes", row => Counted(row).Count()),
            ("sample_size", row => row.Total)
        );
        Add("classes", data.Samples.SelectMany(Counted), ("class_place", row => row.Index + 1), ("class_count", row => row.Item));
        return named;
    }
}
