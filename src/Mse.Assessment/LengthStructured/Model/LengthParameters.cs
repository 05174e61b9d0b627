namespace Mse.Assessment;

/// <summary>
/// Declares a specification's parameters and keeps their places. Those on which no fitted data bear are held at their starts.
/// </summary>
internal sealed class LengthParameters
{
    private readonly List<LengthSetting> settings = [];
    private readonly ParameterSet parameters;

    public LengthParameters(LengthSpecification spec, ParameterSet parameters, int holdOut = 0)
    {
        Spec = spec;
        this.parameters = parameters;
        LastFittedYear = spec.LastYear - holdOut;
        var defaults = new LengthDefaults(spec);
        LengthRecord[] informative =
        [
            .. spec.Catches,
            .. spec.Indices.Where(record =>
                record.Year <= LastFittedYear && record.Sampling.Lambda + record.Sampling.CompositionLambda > 0
            ),
        ];
        M = Add(defaults.M());
        MExponent = Add(defaults.MExponent());
        Growth = defaults.EstimatedGrowthBlocks.ToDictionary(block => block, block => Add(defaults.Growth(block), Grows(block)));
        Curve = Add(defaults.Curve());
        CovariateEffects = Add(defaults.CovariateEffects(), spec.Recruitment.CovariatesScaleMean);
        Autocorrelation = Add([LengthDefaults.DeviationAutocorrelation()]);
        DeviationSd = Add(
            [LengthDefaults.DeviationSd()],
            spec.Recruitment is { DeviationsFollowCovariates: false, EmpiricalSd: false, Lambda: > 0 }
        );
        RecruitSizes = Add(defaults.RecruitSizes());
        Initial = Add(defaults.Initial());
        Selectivity = defaults.SelectivityBlocks.ToDictionary(
            block => block,
            block => Add(defaults.Selectivity(block), informative.Any(record => record.Selectivity == block))
        );
        Powers = defaults.CatchabilityBlocks.ToDictionary(
            block => block,
            block =>
                Add(
                    [LengthDefaults.Power(block)],
                    informative.Any(record => record.Catchability == block && record.Sampling.Lambda > 0)
                )
        );
        (SexRange, SexL50) = DeclareSexChange(defaults);
        Deviations = Declare(Centred([.. defaults.Deviations().Select(Stated)]));
        LogF = Add(defaults.LogF());
    }

    public LengthSpecification Spec { get; }

    /// <summary>After this year only the catch is fitted.</summary>
    public int LastFittedYear { get; }

    /// <summary>In the order of the values.</summary>
    public IReadOnlyList<LengthSetting> Settings => settings;

    public Slot M { get; }

    public Slot MExponent { get; }

    public Dictionary<string, Slot> Growth { get; }

    public Slot Curve { get; }

    public Slot CovariateEffects { get; }

    public Slot Autocorrelation { get; }

    public Slot DeviationSd { get; }

    public Slot RecruitSizes { get; }

    public Slot Initial { get; }

    public Dictionary<string, Slot> Selectivity { get; }

    public Dictionary<string, Slot> Powers { get; }

    public Slot SexRange { get; }

    /// <summary>
    /// The place of each year's L50. A year without a sample shares that of the last one with, or else the first.
    /// </summary>
    public int[] SexL50 { get; }

    public Slot Deviations { get; }

    public Slot LogF { get; }

    /// <summary>Whether SSB counts the mature, the females, or the mature females. NSLSAP never multiplies the two.</summary>
    public (bool Mature, bool Female) Spawners { get; private set; } = (true, false);

    public bool IsSexSampled(int year) =>
        Spec.SexLambda > 0
        && Spec.FirstYear + year <= LastFittedYear
        && Spec.Years[year] is { Females.Length: > 0 } sample
        && Spec.Counted(sample.FemaleSampleSize) > 0;

    // The model centres the deviations, so moving their starts to a mean of zero changes nothing.
    private static IEnumerable<LengthSetting> Centred(LengthSetting[] deviations)
    {
        double mean = deviations.Average(setting => ParameterSet.StartOf(setting.Spec));
        return deviations.Any(setting => setting.Spec.IsFixed)
            ? deviations
            : deviations.Select(setting =>
                setting with
                {
                    Spec = setting.Spec with
                    {
                        Start = Math.Clamp(ParameterSet.StartOf(setting.Spec) - mean, setting.Spec.Lower, setting.Spec.Upper),
                    },
                }
            );
    }

    private (Slot Range, int[] L50) DeclareSexChange(LengthDefaults defaults)
    {
        if (Spec.SexLambda is null)
            return (default, []);
        LengthSetting[] yearly = [.. defaults.SexL50(Enumerable.Range(Spec.FirstYear, Spec.Years.Length)).Select(Stated)];
        bool sampled = Enumerable.Range(0, yearly.Length).Any(IsSexSampled);
        bool female =
            !Spec.IsNslsap
            || yearly.Append(Stated(defaults.SexRange()[0])).Any(setting => IsStated(setting) && !setting.Spec.IsFixed);
        Spawners = (!Spec.IsNslsap || !female, female);
        Slot range = Add(defaults.SexRange(), sampled);
        int[] places =
        [
            .. yearly.Select(
                (setting, year) =>
                    IsSexSampled(year) ? Declare([setting]).Offset
                    : IsStated(setting) && (setting.Spec.IsFixed || !sampled) ? Declare([setting.Held()]).Offset
                    : -1
            ),
        ];
        for (int year = 0; year < places.Length; year++)
        {
            if (places[year] < 0)
                places[year] = year > 0 ? places[year - 1] : places.First(place => place >= 0);
        }

        return (range, places);
    }

    // Growth at the end of the last step meets no data.
    private bool Grows(string block) => Spec.Years.SelectMany(year => year.GrowthBlocks).SkipLast(1).Contains(block);

    // The years that a closed loop adds have no settings.
    private bool IsStated(LengthSetting setting) => Spec.Settings.ContainsKey(setting.Name);

    private LengthSetting Stated(LengthSetting otherwise) => Spec.Settings.GetValueOrDefault(otherwise.Name, otherwise);

    private Slot Add(LengthSetting[] defaults, bool informed = true) =>
        Declare(defaults.Select(Stated).Select(setting => informed ? setting : setting.Held()));

    private Slot Declare(IEnumerable<LengthSetting> group)
    {
        int first = settings.Count;
        settings.AddRange(group);
        return parameters.Add(settings.Skip(first).Select(setting => setting.Spec));
    }
}
