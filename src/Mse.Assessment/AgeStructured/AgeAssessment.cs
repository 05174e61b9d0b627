namespace Mse.Assessment;

/// <summary>The state-space assessment by age of Nielsen and Berg (2014), as SAM states it.</summary>
internal sealed class AgeAssessment : AssessmentModel
{
    private readonly Node root;

    // An operating model starts in the year after the last catch, so that year needs its states even if it has no survey.
    private readonly AgeData modelled;

    private AgeAssessment(Node root, AgeData data, AgeOutlookSettings settings, Func<ParameterSpec, ParameterSpec> adjust)
    {
        this.root = root;
        Data = data;
        Settings = settings;
        Adjust = adjust;
        modelled = data.FishedYears == data.Years.Length ? data.WithEmptyYear() : data;
        Slots = new AgeParameters(Parameters, modelled, adjust);
        Biology = AgeYear.Mean(data.Years, settings.BiologyYears);
        Components = [.. AgeLikelihood.Processes, .. data.Series.Select(series => series.Name)];
        Outline = Describe();
    }

    public AgeData Data { get; }

    public AgeOutlookSettings Settings { get; }

    /// <summary>Lays the file's `parameters` over a default.</summary>
    public Func<ParameterSpec, ParameterSpec> Adjust { get; }

    public AgeParameters Slots { get; }

    /// <summary>That of the years after the data.</summary>
    public AgeYear Biology { get; }

    public override IReadOnlyList<string> Components { get; }

    public override AssessmentOutline Outline { get; }

    public string FLabel =>
        Invariant(
            $"Mean F of ages {Data.FirstAge + Data.MeanFAges.Start.Value} to {Data.FirstAge + Data.MeanFAges.End.Value - 1}"
        );

    private AgeCatchOptions? Options { get; init; }

    [Registered("age_structured")]
    public static AssessmentModel Read(Node root, DataCut cut)
    {
        AgeData whole = AgeReader.Read(root);
        AgeData data = AgeReader.Usable(whole.Peeled(cut.Peel), root);
        AgeOutlookSettings settings = AgeOutlookSettings.Read(root, whole.FirstYear, whole.LastYear);
        return new AgeAssessment(root, data, settings, AgeParameters.ReadSettings(root.Block("parameters"), whole))
        {
            Options = cut.Peel == 0 ? new AgeCatchOptions(root, data) : null,
        };
    }

    public AgeAssessment Without(AgeSeries survey) =>
        new(root, Data.With(Data.Series.Where(series => series != survey)), Settings, Adjust);

    public override IModelLikelihood NewLikelihood() => new AgeLikelihood(modelled, Slots, Report);

    public AgeDynamics StockAt(ReadOnlySpan<double> values) => new(modelled, Slots, values);

    public AgeOutlook OutlookAt(ReadOnlySpan<double> values) => new(Data, Settings, Biology, StockAt(values));

    public override IEnumerable<string> Caveats(FitResult fit) => [.. Data.Notes, .. VagueSds(fit), .. AgeExport.Caveats(this)];

    public override string? WhyNoFit() =>
        Data.Series.Any(series => series.IsAtAge && series.ByAge(series.Samples[0]?.Values, Data.Ages, 0)[^1] > 0)
            ? null
            : Invariant($"Nothing measures the oldest age in {Data.FirstYear}, and the first year's numbers have no prior. ")
                + "Start the data in a year with a catch at every age.";

    public override IEnumerable<Section> Sections(FitResult fit) =>
        [.. AgeSections.Describe(this, fit), Options!.Describe(this, fit)];

    public override IEnumerable<(string Name, Frame Table)> Tables(FitResult fit) =>
        [("at-age", AgeSections.AtAge(this, fit.Values)), ("catch-options", Options!.Table(this, fit))];

    public override IEnumerable<ReportPart> Checks(Refits refits) =>
        [AgeResiduals.Describe(this, refits.Optimum.Values), .. SurveysLeftOut.Describe(this, refits)];

    public override OperatingExport Export(FitResult fit) => AgeExport.Write(this);

    public override IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random)
    {
        if (root.Peek("sam") is { } folder)
            throw folder.Error("data are simulated as tidy tables. Run 'mse convert' first, and simulate from what it writes.");
        return AgeTidyTables.Of(Data.With(AgeSimulator.Run(modelled, Slots, values, random)));
    }

    private IEnumerable<string> VagueSds(FitResult fit)
    {
        string[] vague =
        [
            .. Parameters
                .Specs.Where(spec => spec.CollapsesUnder > 0 && fit.Find(spec.Name) is { } sd && sd.Sd > sd.Estimate)
                .Select(spec => spec.Name),
        ];
        if (vague.Length > 0)
            yield return $"The data cannot tell {Fitter.List(vague)} from zero. The upper end of such an interval is far too high, "
                + "and the draws stay well under it. Let more ages share the sd, or fix it.";
    }

    private void Report(ReadOnlySpan<double> values, FitOutput output)
    {
        AgeDynamics stock = StockAt(values);
        var states = new AgeState[Data.Years.Length];
        for (int year = 0; year < states.Length; year++)
            states[year] = stock.In(year);
        void Add(string stem, int years, Func<AgeState, AgeYear, double> of) =>
            output.Add(stem, Data.FirstYear, [.. states.Take(years).Zip(Data.Years, of)]);
        Add("ssb", states.Length, (state, known) => state.Ssb(known));
        Add("f", states.Length, (state, _) => state.MeanF(Data.MeanFAges));
        Add("recruits", states.Length, (state, _) => state.Numbers[0]);
        Add("biomass", states.Length, (state, known) => state.Biomass(known));
        Add("catch", Data.FishedYears, (state, known) => state.Catch(known));
        if (Settings.Reference is var (f, ssb))
        {
            Add("ssb_ratio", states.Length, (state, known) => state.Ssb(known) / ssb);
            Add("f_ratio", Data.FishedYears, (state, _) => state.MeanF(Data.MeanFAges) / f);
        }

        AgeExport.AddDraws(this, values, output);
    }

    private AssessmentOutline Describe()
    {
        int last = Data.LastYear;
        int fished = Data.FirstYear + Data.FishedYears - 1;
        string ages = Invariant(
            $"ages {Data.FirstAge} to {Data.FirstAge + Data.Ages - 1}{(Data.HasPlusGroup ? " and older" : "")}"
        );
        string text =
            Invariant($"A state-space model of {ages}, {Data.FirstYear} to {last}, ")
            + $"fitted to the catch at age and {Words.Count(Data.Series.Length - 1, "survey")}.";
        bool isJudged = Settings.Reference is not null;
        return new AssessmentOutline(text, Data.FirstYear, last)
        {
            Assumptions = ["M, maturity and weights are known", "each survey's catchability does not change"],
            Remedy =
                "Let more ages share a parameter, such as the catchability of the two oldest, or fix one under 'parameters'.",
            StockRatio = isJudged ? new QuantityLabel("ssb_ratio", "SSB / reference") : null,
            FishingRatio = isJudged ? new QuantityLabel("f_ratio", "F / reference") : null,
            Headlines =
            [
                new(Invariant($"ssb[{last}]"), Invariant($"SSB in {last}")),
                new(Invariant($"f[{fished}]"), Invariant($"{FLabel} in {fished}")),
                new(Invariant($"recruits[{last}]"), Invariant($"Recruits in {last}")),
                new(Invariant($"catch[{fished}]"), Invariant($"Catch in {fished}")),
            ],
            Retrospective = [new("ssb", "SSB"), new("f", FLabel), new("recruits", "Recruits")],
        };
    }
}
