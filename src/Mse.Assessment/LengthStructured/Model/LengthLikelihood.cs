using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Mse.Assessment;

/// <summary>The objective: the data's likelihoods, the density of the recruitment deviations, and the penalties.</summary>
internal sealed class LengthLikelihood : TapedModelLikelihood
{
    private const int SexChange = 0;
    private const int Deviations = 1;
    private const int FPenalty = 2;
    private const int FWalk = 3;
    private const int Penalties = 4;

    private readonly LengthParameters layout;
    private readonly LengthSpecification spec;
    private readonly LengthDynamics population;
    private readonly LengthPredictions predictions;
    private readonly LengthLossKernel totals;
    private readonly LengthLossKernel walk;
    private readonly LengthLossKernel penalties;
    private readonly (int Component, Range Records)[] sources;
    private readonly (int Component, int Record, LengthComposition Kernel)[] compositions;
    private readonly (int L50, SexChangeKernel Kernel)[] sexSamples;
    private readonly int[] penalised;
    private readonly int[] walkFrom;
    private readonly int[] walkTo;
    private readonly double[] environment;
    private readonly bool centring;

    public LengthLikelihood(LengthParameters layout)
    {
        this.layout = layout;
        spec = layout.Spec;
        population = new LengthDynamics(layout);
        predictions = new LengthPredictions(population);
        List<string> names = [.. Components(spec)];
        (int Index, LengthRecord Item)[] records = [.. predictions.Records.Index()];
        totals = new LengthLossKernel([.. predictions.Records.Select(Loss)], spec);
        sources =
        [
            .. records
                .GroupBy(record => names.IndexOf(TotalName(record.Item)), record => record.Index)
                .Select(group => (group.Key, group.Min()..(group.Max() + 1))),
        ];
        compositions =
        [
            .. records
                .Where(record =>
                    record.Item.Lengths.Length > 0
                    && spec.Counted(record.Item.SampleSize) > 0
                    && record.Item.Year <= layout.LastFittedYear
                )
                .Select(record =>
                    (names.IndexOf(LengthsName(record.Item)), record.Index, new LengthComposition(record.Item, spec))
                ),
        ];
        sexSamples =
        [
            .. spec
                .Years.Index()
                .Where(year => layout.IsSexSampled(year.Index))
                .Select(year =>
                    (
                        layout.SexL50[year.Index],
                        new SexChangeKernel(
                            spec.Grid.Midpoints,
                            year.Item.Females,
                            spec.SexLambda!.Value * spec.Counted(year.Item.FemaleSampleSize)
                        )
                    )
                ),
        ];
        penalised =
        [
            .. layout
                .Settings.Index()
                .Where(setting => setting.Item is { Penalty: not null, Spec.IsFixed: false })
                .Select(setting => setting.Index),
        ];
        penalties = new LengthLossKernel([.. penalised.Select(place => layout.Settings[place].Penalty!)], spec);

        // Log F walks over the years in which a fleet fished a season.
        ((int Index, LengthRecord Item) First, (int Index, LengthRecord Item) Second)[] steps =
        [
            .. records[..spec.Catches.Length]
                .Where(record => record.Item.Sampling.WalkLambda > 0)
                .GroupBy(record => (record.Item.Source, record.Item.Season))
                .SelectMany(run => run.Zip(run.Skip(1))),
        ];
        walkFrom = [.. steps.Select(step => step.First.Index)];
        walkTo = [.. steps.Select(step => step.Second.Index)];
        walk = new LengthLossKernel(
            [
                .. steps
                    .Select(step => step.Second.Item.Sampling)
                    .Select(fleet => new LengthLoss(LossForm.ZeroMeanNormal, 0, fleet.WalkSd, fleet.WalkLambda)),
            ],
            spec
        );
        environment = spec.Recruitment.DeviationsFollowCovariates ? Environment(layout) : [];
        centring = layout.Settings.Take(layout.Deviations.Range).All(setting => !setting.Spec.IsFixed);
    }

    public static IEnumerable<string> Components(LengthSpecification spec) =>
        [
            "sex_change",
            spec.Recruitment.DeviationsFollowCovariates ? "environment" : "recruit_deviations",
            "f_penalty",
            "f_walk",
            "penalties",
            .. spec
                .Catches.Concat(spec.Indices)
                .SelectMany(record =>
                    record.Lengths.Length > 0 ? new[] { TotalName(record), LengthsName(record) } : [TotalName(record)]
                )
                .Distinct(),
        ];

    /// <summary>
    /// The covariates, combined by their starting effects and standardised over the fitted years. All zero if they never change.
    /// </summary>
    public static double[] Environment(LengthParameters layout)
    {
        double[] effects =
        [
            .. layout.Settings.Take(layout.CovariateEffects.Range).Select(setting => ParameterSet.StartOf(setting.Spec)),
        ];
        double[] combined = [.. layout.Spec.Years.Select(year => Dense.Dot(effects, year.Covariates))];
        double mean = combined.Average();
        double sd = combined.PopulationStandardDeviation();
        return Array.ConvertAll(combined, value => sd > 1e-12 ? (value - mean) / sd : 0);
    }

    protected override void Record(Taped values)
    {
        population.Run(values);
        Taped losses = totals.Of(predictions.Run().Values);
        foreach ((int component, Range records) in sources)
            AddLoss(component, losses[records]);
        foreach ((int component, int record, LengthComposition kernel) in compositions)
            AddLoss(component, Tape.Apply(kernel, 1, predictions.LengthRows[record]));
        foreach ((int l50, SexChangeKernel kernel) in sexSamples)
            AddLoss(SexChange, Tape.Apply(kernel, 1, values[l50], values[layout.SexRange]));
        AddLoss(Deviations, DeviationLosses(values));
        AddLoss(FPenalty, 1000 * LengthCurves.PositivePart(population.F - spec.MaxF).Square());
        AddLoss(FWalk, walk.Of(values[layout.LogF].Gather(walkTo) - values[layout.LogF].Gather(walkFrom)));
        AddLoss(Penalties, penalties.Of(values.Gather(penalised)));

        // No data bear on the deviations' sum.
        // This makes it standard normal, as RecruitmentLevel needs, and is zero at the start and at the optimum.
        if (centring)
            AddLoss(Penalties, 0.5 * values[layout.Deviations].Sum().Square());
    }

    protected override void Report(FitOutput output) => new LengthQuantities(population, predictions, output).Report();

    private static string TotalName(LengthRecord record) =>
        record.Kind switch
        {
            RecordKind.Catch => "catch_",
            RecordKind.CatchRate => "catch_rate_",
            _ => "index_",
        } + record.Source;

    private static string LengthsName(LengthRecord record) => "lengths_" + record.Source;

    private LengthLoss Loss(LengthRecord record)
    {
        bool fitted = record.Kind == RecordKind.Catch || record.Year <= layout.LastFittedYear;
        var loss = new LengthLoss(
            record.Sampling.Likelihood,
            record.Value,
            spec.LogSd(record),
            fitted ? record.Sampling.Lambda : 0
        );
        return loss.ComparesLogs || spec.IsNslsap ? loss : loss with { Sd = record.Cv * record.Value };
    }

    private Taped DeviationLosses(Taped values)
    {
        Taped innovations = population.Innovations;
        if (spec.Recruitment.DeviationsFollowCovariates)
            return 0.5 * (innovations - Tape.Constant(environment)).Square();
        Taped sd = spec.Recruitment.EmpiricalSd
            ? (innovations.Square().Sum() / innovations.Length + 1e-10).Sqrt()
            : values[layout.DeviationSd];
        return spec.Recruitment.Lambda * (innovations.NormalLoss(sd) - (spec.Constants ? 0 : Constants.LogSqrt2Pi));
    }
}
