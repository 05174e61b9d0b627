using System.Text;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>A tiny assessment of five bins and four years, with some keys or tables changed, at its starting values.</summary>
internal sealed class LengthCase
{
    public const string Text = """
        type: length_structured
        method: evaluate
        likelihood_constants: true
        bins: {from: 10, to: 35, width: 5}
        data: {catch: catch.csv, catch_lengths: catch-lengths.csv, surveys: surveys.csv, survey_lengths: survey-lengths.csv}
        biology: {weight_a: 0.001, weight_b: 3, maturity_l50: 22, maturity_slope: 0.5, spawning_month: 4}
        recruitment: {bins: 2}
        initial: {form: proportions, proportions: [0.1, 0.3, 0.3, 0.2, 0.1]}
        fleets: {trawl: {unit: numbers}}
        surveys: {summer: {unit: numbers, month: 7}}
        parameters:
          m_per_season: 0.4
          linf: {start: 33}
          growth_k: {start: 0.45}
          linf_sd: {start: 4}
          growth_k_sd: {start: 0.1}
          growth_correlation: {start: -0.3}
          log_recruit_alpha: {start: 6}
          recruit_deviation: [{start: 0.3}, {start: -0.2}, {start: 0.1}, {start: -0.2}]
          recruit_size_weight: [1, {start: 0.25}]
        """;

    public static readonly double[] Lengths = [12.5, 17.5, 22.5, 27.5, 32.5];
    public static readonly double[] Weights = Array.ConvertAll(Lengths, length => 0.001 * Math.Pow(length, 3));
    public static readonly double[] LogDeviations = [0.3, -0.2, 0.1, -0.2];
    public static readonly double[] Catches = [90, 120, 70, 100];
    public static readonly double[] Indices = [50, 62, 41, 47];
    public static readonly int[] Counts = [2, 9, 16, 10, 3];

    public LengthCase(string changes = "", params (string Path, string Text)[] tables)
    {
        Model = (LengthAssessment)AssessmentFile.Read(Root(changes, tables)).Model;
        Population = LengthDynamics.At(Model.Layout, Model.Parameters.StartValues());
        Predictions = new LengthPredictions(Population).Run();
        Fit = Fitter.Fit(Model, new FitSettings { Method = FitMethod.Evaluate });
    }

    public LengthAssessment Model { get; }

    public LengthDynamics Population { get; }

    public LengthPredictions Predictions { get; }

    public FitResult Fit { get; }

    public double this[string name] => Fit[name].Estimate;

    public static Node Root(string changes, params (string Path, string Text)[] tables)
    {
        string counts = Rows("year,length,count", year =>
            string.Join('\n', Lengths.Zip(Counts, (length, count) => Invariant($"{2001 + year},{length},{count}")))
        );
        (string, string)[] usual =
        [
            ("catch.csv", Rows("year,catch,cv,sample_size", year => Invariant($"{2001 + year},{Catches[year]},0.2,40"))),
            ("catch-lengths.csv", counts),
            ("surveys.csv", Rows("year,index,cv,sample_size", year => Invariant($"{2001 + year},{Indices[year]},0.3,40"))),
            ("survey-lengths.csv", counts),
        ];
        var files = new InputFiles();
        foreach ((string path, string text) in usual.Concat(tables))
            files.Add(path, Encoding.UTF8.GetBytes(text));
        var context = new InputContext(files);
        Node edits = YamlFile.Parse($"{{{changes}}}", "test.yaml", context);
        Node root = YamlFile.Parse(Text, "test.yaml", context);
        return (edits.Peek("without")?.OneOrMore() ?? [])
            .Aggregate(root, (node, path) => node.Without(path.Text()))
            .Merge(edits.Without("without"));
    }

    /// <summary>A case whose gradient has been checked.</summary>
    public static LengthCase Checked(string changes = "", params (string Path, string Text)[] tables)
    {
        var made = new LengthCase(changes, tables);
        GradientCheck.Agrees(made.Model, points: 2);
        return made;
    }

    public static string Rows(string headings, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, 4).Select(row).Prepend(headings));

    public static double[] ByBin(Func<int, double> value) => [.. Enumerable.Range(0, Lengths.Length).Select(value)];

    public static void Same(IEnumerable<double> expected, Taped actual) => Same(expected, actual.Values.ToArray());

    public static void Same(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Count(), actual.Count());
        foreach ((double wanted, double found) in expected.Zip(actual))
            Assert.Equal(wanted, found, tolerance * (Math.Abs(wanted) + 1e-3));
    }

    public double N(int step, int bin) => Population.Numbers[step].Values[bin];

    public double Z(int step, int bin) => Population.Z[step].Values[bin];

    /// <summary>The default logistic, from 20 mm with a slope of 0.4, scaled to its last bin.</summary>
    public static double Selected(int bin) => (1 + Math.Exp(-0.4 * 12.5)) / (1 + Math.Exp(-0.4 * (Lengths[bin] - 20)));

    /// <summary>Baranov's catch at the default F of 0.3.</summary>
    public double Caught(int year, int bin) => N(year, bin) * 0.3 * Selected(bin) / Z(year, bin) * (1 - Math.Exp(-Z(year, bin)));
}
