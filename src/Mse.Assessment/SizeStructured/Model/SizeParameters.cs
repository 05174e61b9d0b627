using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// Declares the size model's parameters, with the paper's priors as defaults, and carries values to and from the engine's vector.
/// </summary>
internal sealed class SizeParameters
{
    public const string InitialFName = "initial_f_per_month";
    public const string RecruitmentSdName = "recruitment_sd";
    public const string AutocorrelationName = "recruitment_autocorrelation";

    private readonly Slot singles;
    private readonly Slot selectivity;
    private readonly Slot catchability;
    private readonly Slot missingF;
    private readonly Slot effects;

    public SizeParameters(ParameterSet set, Node root, SizeStructure structure, SizeData data)
    {
        Node block = root["parameters"];
        singles = set.Add(Enum.GetValues<SizeParameter>().Select(parameter => Single(parameter, block, structure, data)));
        selectivity = set.Add(structure.Selectivity.ReadParameters(root["selectivity"]));
        string[] periods =
        [
            .. Enumerable.Range(1, structure.CatchabilityBreaks.Count + 1).Select(period => Invariant($"{period}")),
        ];
        catchability = set.Add(
            new ParameterSpec("q_r0", Interval.Positive) { Prior = new(Family.Lognormal, 12.5, 1) }.ReadVector(
                block.Optional("q_r0"),
                periods
            )
        );
        missingF = set.Add(
            Enumerable
                .Range(0, data.Months)
                .Where(month => double.IsNaN(data.Catch[month]))
                .Select(month => new ParameterSpec($"f_without_catch[{data.First + month}]", Interval.Positive, 0.2)
                {
                    IsReported = false,
                })
        );
        effects = set.Add(
            Enumerable
                .Range(data.FirstDeviation, data.Months - data.FirstDeviation)
                .Select(month => new ParameterSpec($"recruitment_effect[{data.First + month}]", Interval.Any, 0)
                {
                    Role = ParameterRole.Deviation,
                    IsReported = false,
                })
        );
    }

    public void Unpack(ReadOnlySpan<double> vector, SizeValues values)
    {
        vector[singles.Range].CopyTo(values.Singles);
        vector[selectivity.Range].CopyTo(values.Selectivity);
        vector[catchability.Range].CopyTo(values.QR0);
        vector[missingF.Range].CopyTo(values.MissingF);
        vector[effects.Range].CopyTo(values.Effects);
        values.EffectsAreGiven = true;
    }

    /// <summary>
    /// Packs values or their slopes. Values given by their deviations must have been run, so that they hold their effects.
    /// </summary>
    public void Pack(SizeValues values, Span<double> vector)
    {
        values.Singles.CopyTo(vector[singles.Range]);
        values.Selectivity.CopyTo(vector[selectivity.Range]);
        values.QR0.CopyTo(vector[catchability.Range]);
        values.MissingF.CopyTo(vector[missingF.Range]);
        values.Effects.CopyTo(vector[effects.Range]);
    }

    private static ParameterSpec Single(SizeParameter parameter, Node block, SizeStructure structure, SizeData data)
    {
        static ParameterSpec Fixed(string name, Interval bounds, double value) => new(name, bounds, value) { IsFixed = true };
        static ParameterSpec Free(
            string name,
            Interval bounds,
            Family family,
            double first,
            double second,
            double start = double.NaN
        ) => new(name, bounds, start) { Prior = new Distribution(family, first, second) };

        // A scale starts where its source has a CV of 20%.
        static ParameterSpec Scale(string name, IEnumerable<double> catches) =>
            Free(name, Interval.Positive, Family.Cauchy, 0, 10, 0.04 * catches.Append(1).Average()) with
            {
                Phase = 2,
            };

        ParameterSpec spec = parameter switch
        {
            M => Fixed("m_per_month", Interval.Positive, 0.2),
            GrowthK => Fixed("growth_k_per_month", Interval.Positive, 0.2),
            LinfFemale => Free("linf_female", Interval.Positive, Family.Normal, 31.41, 5),
            LinfMaleDifference => Free("linf_male_difference", Interval.Any, Family.Normal, -1.99, 2) with { Scale = 2 },
            GrowthSd => Free("growth_sd", Interval.Positive, Family.Normal, 2, 1),
            Steepness => Fixed("steepness", new Interval(0.2, 1, OpenLower: true), 0.8),
            R0 => Free("r0", Interval.Positive, Family.Lognormal, 19, 3, AmpleR0(structure, data)),
            InitialF => Free(InitialFName, Interval.NonNegative, Family.Lognormal, -1.61, 1) with { Phase = 2 },
            RecruitmentSd => Free(RecruitmentSdName, Interval.Positive, Family.Normal, 0.5, 0.5, 0.5) with { Phase = 2 },
            RecruitmentAutocorrelation => Free(AutocorrelationName, Interval.Correlation, Family.Normal, 0, 0.5, 0) with
            {
                Phase = 2,
            },
            FChangeSd => Fixed("f_change_sd", Interval.Positive, 0.5),
            EffortScale => Scale("effort_scale", data.CatchEffort.Select(record => record.Catch)),
            GradeScale => Scale("grade_scale", data.Graded.SelectMany(month => month.Blocks).Select(graded => graded.Catch)),
            CountScale => Fixed("count_scale", Interval.Positive, 1),
            SampleConcentration => Free(
                "sample_concentration",
                Interval.Positive,
                Family.Gamma,
                0.2 * structure.Bins.Count,
                0.1
            ) with
            {
                Phase = 2,
            },
            SampleMaturityWeight => Free("sample_maturity_weight", Interval.Positive, Family.Normal, 4.32, 0.5),
            SampleMaturitySlope => Free("sample_maturity_slope", Interval.Positive, Family.Normal, 1.58, 1),
            MatureFemaleShare => Fixed("mature_female_share", new Interval(0, 1, OpenLower: true), 1),
            _ => Free("male_identification", Interval.Share, Family.Beta, 9.5, 0.5, 0.9),
        };
        spec = spec.Read(block.Optional(spec.Name));
        return spec.IsFixed || IsUsed(parameter, data)
            ? spec
            : spec with
            {
                IsFixed = true,
                Prior = null,
                Start = ParameterSet.StartOf(spec),
            };
    }

    // A parameter of a source that is absent would only wander over its prior.
    private static bool IsUsed(SizeParameter parameter, SizeData data) =>
        parameter switch
        {
            EffortScale => data.CatchEffort.Length > 0,
            GradeScale => data.Graded.Length > 0,
            CountScale => data.AverageCounts.Any(record => double.IsNaN(record.Sd)),
            >= SampleConcentration => data.Samples.Length > 0,
            _ => true,
        };

    // A start at which every catch can be taken: the worst year's, if each recruit yielded an eighteenth of the heaviest bin's
    // weight.
    private static double AmpleR0(SizeStructure structure, SizeData data) =>
        data.Catch.Where(double.IsFinite).Chunk(12).Select(year => year.Average()).Append(1).Max()
        / (structure.Bins.MidWeight[^1] * SizeBiology.KilogramsPerGram / 18);
}
