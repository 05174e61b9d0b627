namespace Mse.Assessment;

/// <summary>Every parameter's name, range and default, group by group. Starts are guessed from the bins and the catch.</summary>
internal sealed class LengthDefaults
{
    private static readonly Interval Correlations = new(-1, 1);

    private readonly LengthSpecification spec;
    private readonly double low;
    private readonly double high;
    private readonly double span;
    private readonly double middle;
    private readonly double recruits;
    private readonly double ssb;

    public LengthDefaults(LengthSpecification spec)
    {
        this.spec = spec;
        low = spec.Grid.Edges[0];
        high = spec.Grid.Edges[^1];
        span = high - low;
        middle = (low + high) / 2;
        double weight = spec.Years[0].WeightA * Math.Pow(middle, spec.Years[0].WeightB);
        recruits =
            4
            * spec.Catches.Sum(record => record.Value / (record.Sampling.Unit == CatchUnit.Weight ? weight : 1))
            / spec.Years.Length;
        ssb = recruits * weight;
    }

    public IEnumerable<string> SelectivityBlocks =>
        spec.Catches.Concat(spec.Indices).Select(record => record.Selectivity).Distinct();

    public IEnumerable<string> CatchabilityBlocks => spec.Indices.Select(record => record.Catchability).Distinct();

    public IEnumerable<string> EstimatedGrowthBlocks => spec.GrowthMatrices.Count > 0 ? [] : spec.GrowthBlocks;

    public IEnumerable<LengthSetting> All =>
        [
            .. M(),
            .. MExponent(),
            .. EstimatedGrowthBlocks.SelectMany(Growth),
            .. Curve(),
            .. CovariateEffects(),
            DeviationAutocorrelation(),
            DeviationSd(),
            .. RecruitSizes(),
            .. Initial(),
            .. SelectivityBlocks.SelectMany(Selectivity),
            .. CatchabilityBlocks.Select(Power),
            .. SexRange(),
            .. SexL50(Enumerable.Range(spec.FirstYear, spec.Years.Length)),
            .. Deviations(),
            .. LogF(),
        ];

    public static LengthSetting Power(string block) => Fixed($"power[{block}]", Interval.Positive, 1, 0.1, 3);

    public static LengthSetting DeviationAutocorrelation() => Fixed("deviation_autocorrelation", Interval.Share, 0, 0, 1);

    public static LengthSetting DeviationSd() => Fixed("deviation_sd", Interval.Positive, 0.6, 0.01, 3);

    public LengthSetting[] M() =>
        Numbered(spec.Grid.Seasons, season =>
            Fixed($"m_per_season[{season}]", Interval.Positive, 0.5 / spec.Grid.Seasons, 0.001, 5)
        );

    public LengthSetting[] MExponent() =>
        Numbered(spec.Grid.Seasons, season => Fixed($"m_exponent[{season}]", Interval.Any, 0, -1, 0.5));

    public LengthSetting[] Growth(string block) =>
        [
            Estimated($"linf[{block}]", Interval.Positive, high - span / 10, middle, high + span, 2),
            Estimated($"growth_k[{block}]", Interval.NonNegative, 0.4, 0, 3, 2),
            Estimated($"linf_sd[{block}]", Interval.NonNegative, span / 12, span / 200, span / 3, 2),
            Fixed($"growth_k_sd[{block}]", Interval.NonNegative, 0.05, 0, 1),
            Fixed($"growth_correlation[{block}]", Correlations, 0, -1, 1),
        ];

    /// <summary>ln alpha, and ln beta where there is a curve.</summary>
    public LengthSetting[] Curve()
    {
        (double alpha, double beta) = spec.Recruitment.Curve switch
        {
            RecruitmentCurve.BevertonHolt => (1.2 * recruits, 0.2 * ssb),
            RecruitmentCurve.Ricker => (1.6 * recruits / ssb, 0.5 / ssb),
            RecruitmentCurve.Power => (recruits / Math.Pow(ssb, 0.3), 0.3),
            _ => (recruits, double.NaN),
        };
        static LengthSetting Log(string name, double start, int phase) =>
            Estimated(name, Interval.Any, Math.Log(start), Math.Log(start) - 8, Math.Log(start) + 8, phase);
        return double.IsNaN(beta)
            ? [Log("log_recruit_alpha", alpha, 1)]
            : [Log("log_recruit_alpha", alpha, 1), Log("log_recruit_beta", beta, 2)];
    }

    public LengthSetting[] CovariateEffects() =>
        [
            .. spec.Recruitment.Covariates.Select(name =>
                spec.Recruitment.DeviationsFollowCovariates
                    ? Fixed($"covariate_effect[{name}]", Interval.Any, 1, -10, 10)
                    : Estimated($"covariate_effect[{name}]", Interval.Any, 0, -10, 10, 2)
            ),
        ];

    public LengthSetting[] Deviations() =>
        [
            .. Enumerable
                .Range(spec.FirstYear, spec.Years.Length)
                .Select(year => Estimated($"recruit_deviation[{year}]", Interval.Any, 0, -5, 5))
                .Select(setting => setting with { Spec = setting.Spec with { Role = ParameterRole.Deviation } }),
        ];

    /// <summary>Only their ratios matter, so the first is fixed.</summary>
    public LengthSetting[] RecruitSizes() =>
        Numbered(spec.Recruitment.Bins, bin =>
            bin == 1
                ? Fixed($"recruit_size_weight[{bin}]", Interval.NonNegative, 1, 0, 10)
                : Estimated($"recruit_size_weight[{bin}]", Interval.NonNegative, 0.5, 0, 10, 2)
        );

    public LengthSetting[] Initial()
    {
        LengthSetting total = Estimated("initial_total", Interval.Positive, recruits, 0, 1000 * recruits);
        LengthSetting[] Mode(string label, double place) =>
            [
                Estimated($"initial_mean{label}", Interval.Any, low + place * span, low - span, high, 2),
                Estimated($"initial_sd{label}", Interval.Positive, span / 6, span / 100, span, 2),
            ];
        return spec.Initial switch
        {
            InitialForm.Free => Numbered(spec.Grid.Bins, bin =>
                Estimated($"initial_numbers[{bin}]", Interval.NonNegative, recruits / spec.Grid.Bins, 0, 100 * recruits)
            ),
            InitialForm.Proportions or InitialForm.Logits => [total],
            InitialForm.Lognormal or InitialForm.LognormalLogits =>
            [
                total,
                Estimated("initial_mean", Interval.Any, Math.Log(middle), Math.Log(middle) - 3, Math.Log(high), 2),
                Estimated("initial_sd", Interval.Positive, 0.25, 0.01, 3, 2),
            ],
            InitialForm.Normal or InitialForm.NormalLogits => [total, .. Mode("", 0.5)],
            _ =>
            [
                total,
                .. Mode("[1]", 0.25),
                .. Mode("[2]", 0.5),
                .. Mode("[3]", 0.75),
                .. Numbered(2, mode => Estimated($"initial_share[{mode}]", Interval.Share, 0.33, 0, 1, 2)),
            ],
        };
    }

    public LengthSetting[] Selectivity(string block)
    {
        LengthSetting Length(string name, double place) =>
            Estimated($"selectivity_{name}[{block}]", Interval.Any, low + place * span, low - span / 2, high + span / 2);
        LengthSetting Slope(string name) => Estimated($"selectivity_{name}[{block}]", Interval.Any, 10 / span, 0, 100 / span);
        LengthSetting Width(string name) =>
            Estimated($"selectivity_{name}[{block}]", Interval.Positive, span / 5, span / 100, 2 * span);
        return spec.Selectivities[block] switch
        {
            // The data cannot tell the scale of free values from F or q, so the middle one is fixed.
            SelectivityForm.Free => Numbered(spec.Grid.Bins, bin =>
                bin == spec.Grid.Bins / 2 + 1
                    ? Fixed($"selectivity_{block}[{bin}]", Interval.NonNegative, 1, 0, 10)
                    : Estimated($"selectivity_{block}[{bin}]", Interval.NonNegative, 0.5, 0, 10, 2)
            ),
            SelectivityForm.Logistic => [Length("l50", 0.4), Slope("slope")],
            SelectivityForm.DoubleLogistic =>
            [
                Length("l50", 0.3),
                Slope("slope"),
                Length("falling_l50", 0.8),
                Slope("falling_slope"),
            ],
            _ =>
            [
                Length("peak", 0.45),
                Estimated($"selectivity_plateau[{block}]", Interval.NonNegative, span / 10, 0, span),
                Width("rising_sd"),
                Width("falling_sd"),
                Fixed($"selectivity_rising_floor[{block}]", Interval.Share, 0, 0, 1),
                Fixed($"selectivity_falling_floor[{block}]", Interval.Share, 0, 0, 1),
            ],
        };
    }

    public LengthSetting[] SexRange() =>
        spec.SexLambda is null ? [] : [Estimated("sex_range", Interval.Positive, span / 8, 0, span)];

    public LengthSetting[] SexL50(IEnumerable<int> years) =>
        spec.SexLambda is null ? [] : [.. years.Select(year => Estimated($"sex_l50[{year}]", Interval.Any, middle, low, high))];

    /// <summary>One for each catch.</summary>
    public LengthSetting[] LogF() =>
        [
            .. spec.Catches.Select(record => new LengthSetting(
                new ParameterSpec($"log_f_{record.Source}[{spec.Label(record)}]", Interval.Any, Math.Log(0.3 / spec.Grid.Seasons))
                {
                    Scale = 0.2,
                },
                Interval.Any
            )),
        ];

    private static LengthSetting[] Numbered(int count, Func<int, LengthSetting> make) =>
        [.. Enumerable.Range(1, count).Select(make)];

    private static LengthSetting Estimated(
        string name,
        Interval allowed,
        double start,
        double lower,
        double upper,
        int phase = 1
    ) => new(new ParameterSpec(name, new Interval(lower, upper), start) { Phase = phase }, allowed);

    private static LengthSetting Fixed(string name, Interval allowed, double value, double lower, double upper) =>
        new(new ParameterSpec(name, new Interval(lower, upper), value) { IsFixed = true, Phase = 2 }, allowed);
}
