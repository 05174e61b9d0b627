namespace Mse.Operating;

/// <summary>An age-structured stock that continues one Stock Synthesis run, or takes one of several for each replicate.</summary>
internal sealed class SynthesisSource : IAgeSource
{
    private const int UsualRecentYears = 3;
    private const int MeanRecruitYears = 10;
    private const string Assessment = "Stock Synthesis";

    private readonly SynthesisFolder[] folders;
    private readonly int recentYears;

    public SynthesisSource(Node block, Node value, Node? resampled, StockContext context)
    {
        var set = new SynthesisSet(block, value);
        folders = [.. set.Reports.Select((_, place) => set.Load(place))];
        if (folders.Length > 1)
        {
            if (context.Parameters.Draws is not null)
                throw block["draws"].Error("the folders are this model's draws already. Remove one of the two.");
            RequireAlike(value);
            context.Parameters.Rows = folders.Length;
        }

        foreach (string fleet in block.Block("fleets").PeekKeys().Intersect(Fleets))
            block["fleets"][fleet].Optional("discard_mortality");
        int years = First.LastYear - First.FirstYear + 1;
        resampled?.Integer(2, years);
        recentYears = block.Optional("recent_years")?.Integer(1, years) ?? Math.Min(UsualRecentYears, years);
        Uses = Array.ConvertAll(folders, folder => folder.Use(recentYears));
        foreach (string key in context.Parameters.Unread.Where(key => AgeParameters.IsOneOf(AgeParameters.Stems, key)))
            context.Parameters.Refuse(
                key,
                "the folder gives the biology. To change M or weights from now on, use an event; to change the past, "
                    + "run the assessment again."
            );
        if (
            block.Peek("recruitment") is { IsMap: true } recruitment
            && recruitment.Peek("data") is null
            && block.PeekPath("parameters.recruits") is null
        )
            RequireYears(recruitment);
        if (block.Peek("reference") is { IsMap: true } reference && block.PeekPath("parameters.ssb") is null)
            RequireYears(reference);
        Offer(context.Parameters);
        Record = MakeRecord(block);
    }

    public AgeLayout Layout => First.Layout;

    public IReadOnlyList<string> Fleets => First.Fleets;

    public IReadOnlyList<string> Areas => [.. Enumerable.Range(1, Layout.Areas).Select(area => Invariant($"{area}"))];

    public IReadOnlyList<FleetUse> Uses { get; }

    public bool Varies => false;

    public int PastYears => folders.Min(folder => folder.Numbers.Length);

    public bool KnowsStartF => true;

    public string? WithoutLengths =>
        folders.Any(folder => folder.HasEmpiricalWeights)
            ? "the assessment takes its weights from a table, and has no lengths to go with them."
            : null;

    public Units Units =>
        new(
            First.SsbIsWeight ? "tonnes" : "units of spawning output",
            "tonnes",
            "times recent effort",
            "tonnes a month at recent effort"
        );

    public IReadOnlyList<string> Surveys => [.. First.Indices.Select(index => index.Name)];

    public StockRecord Record { get; }

    public IEnumerable<Assumption> Assumptions =>
        [
            new(
                "assessment",
                Invariant($"{First.FirstYear} to {First.LastYear}, ages 0 to {Layout.Ages - 1}")
                    + (folders.Length > 1 ? Invariant($", as {folders.Length} draws") : ""),
                $"{Assessment} {First.Version}"
            ),
            new(
                "biology",
                First.Years.Length > 1
                    ? Invariant($"resampled from the last {First.Years.Length} years")
                    : Invariant($"that of {First.Agreements[^1].Year}"),
                Assessment
            ),
            new("fleets' shares and seasons", Invariant($"those of the last {Words.Count(recentYears, "year")}"), Assessment),
        ];

    private SynthesisFolder First => folders[0];

    public double[][] PastNumbers(Draw draw) => Of(draw).Numbers;

    public AgeBiology[] Years(Draw draw) => Of(draw).Years;

    public RecruitmentDraw Recruitment(Draw draw, AgeCycles cycles, Func<double, RecruitmentDraw> make)
    {
        SynthesisRecruitment own = Of(draw).Recruitment;
        RecruitmentDraw made = make(own.VirginSsb / own.R0);
        made = made with { Multipliers = [.. Enumerable.Repeat(1.0, own.KnownYears), .. made.Multipliers] };
        if (!own.IsCapped)
            return made;
        double most = made.AtEquilibrium(own.VirginSsb / own.R0);
        return made with
        {
            Expected = ssb => Math.Min(most, made.Expected(ssb)),
            AtEquilibrium = perRecruit => Math.Min(most, made.AtEquilibrium(perRecruit)),
        };
    }

    public (AgeStart State, double F) Start(Draw draw, AgeCycles cycles, RecruitmentDraw recruitment) =>
        (Of(draw).Start, Of(draw).YearlyF[^1] / 12);

    public AgeSurvey Survey(string name, Draw draw) => Of(draw).Indices.First(index => index.Name == name).Survey;

    private SynthesisFolder Of(Draw draw) => folders[folders.Length > 1 ? draw.Row : 0];

    private void RequireYears(Node span)
    {
        foreach (Node year in new[] { span.Peek("from"), span.Peek("to") }.OfType<Node>())
        {
            if (year.Integer(1, 9999) is var number && (number < First.FirstYear || number > First.LastYear))
                throw year.Error(
                    Invariant($"the assessment covers {First.FirstYear} to {First.LastYear}. Choose among those years.")
                );
        }
    }

    private void RequireAlike(Node value)
    {
        static (string What, string Value)[] Shape(SynthesisFolder folder) =>
            [
                ("years", Invariant($"{folder.FirstYear} to {folder.LastYear}")),
                ("ages, morphs or areas", Invariant($"{folder.Layout.Ages}, {folder.Layout.Morphs}, {folder.Layout.Areas}")),
                ("seasons", string.Join(", ", folder.Layout.SeasonMonths)),
                ("fleets", string.Join(", ", folder.Fleets.Zip(folder.Layout.FleetAreas))),
                (
                    "indices",
                    string.Join(
                        ", ",
                        folder.Indices.Select(index => $"{index.Name} {index.IsBiomass} {string.Join(' ', index.Months)}")
                    )
                ),
                ("stock-recruit curve", folder.Recruitment.Type),
                ("unit of SSB", $"{folder.SsbIsWeight}"),
            ];
        foreach (SynthesisFolder other in folders)
        {
            if (Shape(First).Except(Shape(other)).FirstOrDefault().What is { } what)
                throw value.Error(
                    $"'{First.Path}' and '{other.Path}' differ in their {what}, so they are not draws of one model. "
                        + $"Remove 'as: draws'."
                );
        }
    }

    private void Offer(ParameterTable table)
    {
        void Each(string name, Func<SynthesisFolder, double> value, string source = Assessment) =>
            table.Offer(name, Array.ConvertAll(folders, folder => value(folder)), source);
        Each("r0", folder => folder.Recruitment.R0);
        Each("steepness", folder => folder.Recruitment.Steepness);
        Each("recruitment_sd", folder => folder.Recruitment.Sd);
        Each("recruitment_autocorrelation", folder => folder.Recruitment.Autocorrelation);
        Each("last_recruitment_deviation", folder => folder.Recruitment.LastDeviation);
        if (First.Recruitment.Type == "mean")
            Each("mean_recruits", folder => folder.Recruitment.R0);
        else
            Each(
                "mean_recruits",
                folder => folder.Recruits.TakeLast(MeanRecruitYears).Average(),
                $"the mean of the last ten years in {Assessment}"
            );
        table.Offer("q", [.. Uses.Select(use => use.Shares.Sum() / 12)], "an effort of 1 is that of the last years");
        foreach (int place in Enumerable.Range(0, First.Indices.Count))
        {
            Each($"q[{First.Indices[place].Name}]", folder => folder.Indices[place].Q);
            Each($"sd[{First.Indices[place].Name}]", folder => folder.Indices[place].Sd);
        }

        double[][] yearlyF = Array.ConvertAll(folders, folder => folder.YearlyF);
        for (int year = 0; year < First.Ssb.Length; year++)
        {
            Each(Invariant($"ssb[{First.FirstYear + year}]"), folder => folder.Ssb[year]);
            Each(Invariant($"recruits[{First.FirstYear + year}]"), folder => folder.Recruits[year]);
            table.Offer(Invariant($"f[{First.FirstYear + year}]"), Array.ConvertAll(yearlyF, f => f[year]), Assessment);
        }
    }

    private StockRecord MakeRecord(Node block)
    {
        double[] catches =
        [
            .. First.Catch.SelectMany(year =>
                Enumerable
                    .Range(0, 12)
                    .Select(Layout.SeasonOf)
                    .Select(season => year.Sum(fleet => fleet[season]) / Layout.SeasonMonths[season])
            ),
        ];
        ILookup<string, Observation> series = First
            .Indices.SelectMany(index => index.Values.Select(value => (index.Name, value)))
            .ToLookup(one => one.Name, one => one.value);
        List<string> warnings = [.. folders.SelectMany(folder => folder.Notes).Distinct()];
        bool keepsCurve =
            block.PeekPath("recruitment.type") is { } type
            && SynthesisFiles.IsReport(type.Location.File)
            && block.PeekPath("parameters.r0") is null;
        if (keepsCurve && First.ForecastRecruitShare is { } share)
            warnings.Add(
                $"The assessment's own forecast takes recruits at {Figures.Percent(share)} of its curve, "
                    + $"and these futures follow the curve itself. "
                    + "To go on as in some past years, give the model 'recruitment: "
                    + "{type: resample, from: YEAR, to: YEAR}' and a 'reference'."
            );
        return new StockRecord(
            First.FirstYear,
            catches,
            series,
            Array.ConvertAll(folders, folder => folder.Ssb),
            Array.ConvertAll(folders, folder => folder.YearlyF)
        )
        {
            Warnings = warnings,
            Files = [.. folders.Select(folder => folder.Path)],
        };
    }
}
