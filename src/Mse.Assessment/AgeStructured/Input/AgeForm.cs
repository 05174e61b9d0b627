using System.Text.RegularExpressions;

namespace Mse.Assessment;

/// <summary>
/// Reads the keys that give the model its form, in an assessment file or in an estimator. A list of groups has an entry for each
/// age: the same number shares a parameter within the list, the same word shares it between series, and `none` has none.
/// </summary>
internal static partial class AgeForm
{
    public const string NoGroup = "none";

    private static readonly string[] TakenNames =
    [
        AgeSeries.CatchName,
        "year",
        "age",
        "month",
        "effort",
        "catch_rate",
        "catch_at_age",
        "fishery",
        "date",
        "catch_weight",
        "stock_weight",
        "maturity",
        "m_per_year",
        AgeTables.FBeforeSpawning,
        AgeTables.MBeforeSpawning,
        AgeTables.LandedShare,
    ];

    public static bool IsName(string name) =>
        PlainName().IsMatch(name) && !TakenNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static void RequireName(string name, Node block)
    {
        if (!IsName(name))
            throw block.Error(
                $"a survey cannot be named '{name}'. Use letters, digits and underscores, "
                    + $"and none of {string.Join(", ", TakenNames)}."
            );
    }

    /// <summary>A model with no years yet. The surveys' keys are read apart.</summary>
    public static AgeData Read(Node root, int firstAge, int ages)
    {
        Node fishing = root.Block("fishing");
        string?[] fished = Groups(fishing.Optional("groups"), "f", ages, age => Math.Min(age, ages - 2), mayLack: true);

        // Their order says which are neighbours.
        int[] order =
            fishing.Optional("groups")?.OneOrMore() is { } groups && groups.All(group => group.IsNumber || group.Is(NoGroup))
                ? [.. groups.Select(group => group.IsNumber ? group.Integer() : 0)]
                : new int[ages];
        string[] states =
        [
            .. fished.Index().OrderBy(age => order[age.Index]).Select(age => age.Item).OfType<string>().Distinct(),
        ];
        int[] fStates = Array.ConvertAll(fished, label => Array.IndexOf(states, label));
        string?[] sds = Groups(fishing.Optional("sd_groups"), "f", ages, _ => 0, mayLack: true);
        for (int age = 0; age < ages; age++)
        {
            if (fStates[age] >= 0 && (sds[age] is null || sds[age] != sds[Array.IndexOf(fStates, fStates[age])]))
                throw fishing["sd_groups"]
                    .Error(Invariant($"age {firstAge + age} needs a group, the same as any age that shares its F."));
        }

        Node catches = root.Block("catch");
        var series = new AgeSeries(
            AgeSeries.CatchName,
            AgeIndex.Catch,
            0,
            Groups(catches.Optional("sd_groups"), AgeSeries.CatchName, ages, _ => 0, mayLack: true)
        )
        {
            HasPlusGroup = root.Optional("plus_group")?.Flag() ?? true,
        };
        return new AgeData(0, firstAge, [], [WithCorrelation(series, catches)])
        {
            FStates = fStates,
            FSdLabels = [.. states.Select((_, state) => sds[Array.IndexOf(fStates, state)]!)],
            FCorrelation = Correlation(fishing, AgeCorrelation.Neighbours, AgeCorrelation.None, AgeCorrelation.Equal),
            NumbersSdLabels =
            [
                .. Groups(root.Block("survival").Optional("sd_groups"), "numbers", ages, age => Math.Min(age, 1))
                    .OfType<string>(),
            ],
            Recruitment = root.Optional("recruitment") is { } curve
                ? Words.Read<AgeRecruitment>(curve["type"])
                : AgeRecruitment.RandomWalk,
            MeanFAges = Ages(root["mean_f_ages"], firstAge, ages),
        };
    }

    /// <summary>Counted from the first age.</summary>
    public static Range Ages(Node block, int firstAge, int ages)
    {
        int from = block["from"].Integer(firstAge, firstAge + ages - 1);
        int to = block["to"].Integer(from, firstAge + ages - 1);
        block.ThrowIfErrors();
        return (from - firstAge)..(to - firstAge + 1);
    }

    public static AgeIndex Measures(Node block) =>
        block.Optional("measures")?.Choice("numbers", "ssb", "exploitable_biomass", "biomass") is null
            ? AgeIndex.Numbers
            : Words.Read<AgeIndex>(block["measures"]);

    /// <param name="name">The survey's.</param>
    /// <param name="block">Its keys.</param>
    /// <param name="model">Gives the ages.</param>
    /// <param name="ages">Those of its columns. One, for an index of biomass.</param>
    public static AgeSeries Survey(string name, Node block, AgeData model, Range ages)
    {
        AgeIndex measures = Measures(block);
        (int first, int width) = ages.GetOffsetAndLength(model.Ages);
        bool reachesLast = first + width == model.Ages;
        var series = new AgeSeries(name, measures, first, Groups(block.Optional("sd_groups"), name, width, _ => 0, mayLack: true))
        {
            CatchabilityLabels = Groups(block.Optional("catchability_groups"), name, width, age => age, mayLack: true),
            PowerLabels = Groups(
                measures == AgeIndex.Biomass ? null : block.Optional("power_groups"),
                name,
                width,
                _ => null,
                mayLack: true
            ),
            HasPlusGroup =
                measures == AgeIndex.Numbers && (block.Optional("plus_group")?.Flag() ?? reachesLast && model.HasPlusGroup),
        };
        return series.IsAtAge ? WithCorrelation(series, block) : series;
    }

    public static string?[] Groups(Node? list, string owner, int count, Func<int, int?> usual, bool mayLack = false)
    {
        if (list is null)
            return
            [
                .. Enumerable.Range(0, count).Select(place => usual(place) is { } group ? Invariant($"{owner} {group}") : null),
            ];
        if (list.OneOrMore().Count != count)
            throw list.Error(Invariant($"expected a list of {count}, found {list.OneOrMore().Count}."));
        string? Label(Node entry) =>
            entry.IsNumber ? Invariant($"{owner} {entry.Integer()}")
            : !entry.Is(NoGroup) ? entry.Text()
            : mayLack ? null
            : throw entry.Error("every entry here needs a group. Give a number.");
        return [.. list.OneOrMore().Select(Label)];
    }

    private static AgeSeries WithCorrelation(AgeSeries series, Node block)
    {
        AgeCorrelation correlation = Correlation(
            block,
            AgeCorrelation.None,
            AgeCorrelation.Neighbours,
            AgeCorrelation.Unstructured
        );
        if (correlation != AgeCorrelation.None && series.Width < 2)
            throw block["correlation"].Error("a single age has no correlation. Remove this key.");
        return series with
        {
            Correlation = correlation,
            CorrelationLabels =
                correlation == AgeCorrelation.Neighbours
                    ? [.. Groups(block.Optional("correlation_groups"), series.Name, series.Width - 1, _ => 0).OfType<string>()]
                    : [],
        };
    }

    // The first is the default.
    private static AgeCorrelation Correlation(Node block, params AgeCorrelation[] choices) =>
        block.Optional("correlation")?.Choice(choices.Select(Words.Of)) is null
            ? choices[0]
            : Words.Read<AgeCorrelation>(block["correlation"]);

    [GeneratedRegex("^[A-Za-z][A-Za-z0-9_]*$")]
    private static partial Regex PlainName();
}
