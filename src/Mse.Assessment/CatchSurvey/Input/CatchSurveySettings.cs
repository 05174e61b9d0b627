namespace Mse.Assessment;

/// <summary>The keys that an assessment file and an estimator in the loop share.</summary>
internal sealed class CatchSurveySettings
{
    private static readonly string[] TakenNames =
    [
        "catch",
        "catch_numbers",
        "catch_rate",
        "effort",
        "month",
        "predation",
        "year",
    ];

    private readonly List<IndexSettings> indices = [];
    private readonly List<SurveySettings> surveys = [];

    /// <param name="root">The file, or the estimator's block.</param>
    /// <param name="m">The base M.</param>
    public CatchSurveySettings(Node root, ParameterSpec m)
    {
        Node parameters = root.Block("parameters");
        M = m;
        Recruits = new ParameterSpec("recruits", Interval.Positive).Read(parameters.Optional("recruits"));
        InitialPostRecruits = new ParameterSpec("post_recruits", Interval.Positive).Read(
            parameters.Optional("initial_post_recruits")
        );
        F = new ParameterSpec("f", Interval.Positive).Read(parameters.Optional("f_per_year"));
        CatchWeight = ReadWeight(root["catch"]);
        foreach ((string name, Node block) in root["surveys"].Entries())
            block.Try(survey => ReadSurvey(name, survey));
        if (root["surveys"].Entries().Count == 0)
            root["surveys"]
                .Report(
                    "there is no survey. Add one, such as 'summer: {recruits: "
                        + "r, post_recruits: n, recruit_catchability: 1, cv: 0.2}'."
                );
        Reference = new CatchSurveyReference(root.Block("reference"));
    }

    public ParameterSpec M { get; }

    public ParameterSpec Recruits { get; }

    public ParameterSpec InitialPostRecruits { get; }

    public ParameterSpec F { get; }

    /// <summary>The weight of the catch in the likelihood.</summary>
    public double CatchWeight { get; }

    public IReadOnlyList<SurveySettings> Surveys => surveys;

    public IReadOnlyList<IndexSettings> Indices => indices;

    public CatchSurveyReference Reference { get; }

    /// <summary>The data say next to nothing about M, so it is fixed or has a prior.</summary>
    public static ParameterSpec ReadM(Node setting)
    {
        ParameterSpec m = new ParameterSpec("m_per_year", Interval.Positive).Read(setting);
        if (!m.IsFixed && m.Prior is null)
            setting.Report("catch-survey analysis cannot estimate M from its data alone. Give a number, or a prior.");
        return m;
    }

    private static double ReadWeight(Node block) => block.Optional("weight")?.Number(Interval.NonNegative) ?? 1;

    private SurveySettings ReadSurvey(string name, Node block)
    {
        if (TakenNames.Contains(name) || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-'))
            throw block.Error(
                $"'{name}' cannot name a survey. Use letters, digits, _ and -, and none of: {string.Join(", ", TakenNames)}."
            );
        Node? recruits = block.Optional("recruits");
        Node? postRecruits = block.Optional("post_recruits");
        Node? total = block.Optional("total");
        if (total is null == (recruits ?? postRecruits) is null)
            throw block.Error(
                "give 'recruits' and 'post_recruits' for a paired survey, one of them alone, or 'total' for an aggregate survey."
            );

        string key = total is null ? "recruit_catchability" : "recruit_selectivity";
        ParameterSpec relative = new ParameterSpec($"{key}[{name}]", total is null ? Interval.Positive : Interval.NonNegative, 1)
        {
            IsFixed = true,
        };
        bool paired = recruits is not null && postRecruits is not null;
        var survey = new SurveySettings(
            name,
            new ParameterSpec($"q[{name}]", Interval.Positive).Read(block.Optional("q")),
            paired ? relative.Read(block[key])
                : total is not null ? relative.Read(block.Optional(key))
                : relative with { IsReported = false },
            block
        );

        void Add(SurveyPart part, string word, Node? source)
        {
            if (source is null)
                return;
            Node cv = (paired ? block.Optional($"{word}_cv") : null) ?? block["cv"];
            indices.Add(
                new IndexSettings(
                    part == SurveyPart.Total ? name : $"{name}_{word}",
                    surveys.Count,
                    part,
                    ReadWeight(block),
                    source,
                    cv
                )
            );
        }

        Add(SurveyPart.Recruits, "recruits", recruits);
        Add(SurveyPart.PostRecruits, "post_recruits", postRecruits);
        Add(SurveyPart.Total, "total", total);
        if (indices.DistinctBy(index => index.Name).Count() < indices.Count)
            throw block.Error("another survey has a series of the same name. Rename one.");
        surveys.Add(survey);
        return survey;
    }
}

/// <summary>
/// <paramref name="Relative"/> is the catchability of recruits over that of post-recruits: s in a paired survey, and g in an
/// aggregate one.
/// </summary>
internal sealed record SurveySettings(string Name, ParameterSpec Q, ParameterSpec Relative, Node Block);

/// <summary>
/// One series of a survey.
/// <paramref name="Source"/> names its column or series, and <paramref name="Survey"/> is its survey's place.
/// </summary>
internal sealed record IndexSettings(string Name, int Survey, SurveyPart Part, double Weight, Node Source, Node Cv);

internal enum SurveyPart
{
    Recruits,
    PostRecruits,
    Total,
}
