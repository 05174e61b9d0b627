namespace Mse.Assessment;

/// <summary>The integrated, monthly, two-sex size model of the Guyana and Suriname seabob assessments (Medley 2019).</summary>
internal sealed class SizeAssessment : AssessmentModel
{
    // A fall in the objective that is worth one standard error.
    private const double NotablyLower = 0.5;

    private readonly SizeSimulator? simulator;
    private readonly MortalityFromGrowth mortality;
    private readonly Lazy<LaplaceTerm?>? laplace;
    private readonly FitMethod modeMethod;

    public SizeAssessment(Node root, SizeStructure structure, SizeData data, SizeSimulator? simulator = null)
    {
        Structure = structure;
        Data = data;
        this.simulator = simulator;
        Layout = new SizeParameters(Parameters, root, structure, data);
        mortality = MortalityFromGrowth.Read(root.Block("pauly"));
        modeMethod = FitSettings.ReadMethod(root) is var stated and not FitMethod.Nuts ? stated : FitMethod.PosteriorMode;
        laplace = modeMethod == FitMethod.Evaluate ? null : new(() => NewSearch().Find());
        root.ThrowIfErrors();
        Series =
            data.CatchEffort.Length == 0
                ? []
                :
                [
                    new ObservedSeries(
                        "catch_rate",
                        Array.ConvertAll(data.CatchEffort, record => (data.First + record.Month).Serial / 12.0),
                        Array.ConvertAll(data.CatchEffort, record => record.Catch / record.Effort),
                        Log: false
                    ),
                ];
    }

    public SizeStructure Structure { get; }

    public SizeData Data { get; }

    public SizeParameters Layout { get; }

    public override IReadOnlyList<string> Components => SizeStructure.SourceNames;

    public override IReadOnlyList<ObservedSeries> Series { get; }

    public override AssessmentOutline Outline =>
        new(
            Invariant($"A monthly two-sex model in {Structure.Bins.Count} bins of tail weight, ")
                + Invariant($"fitted to data from {Data.First} to {Data.First + (Data.Months - 1)}."),
            Data.First.Year,
            (Data.First + (Data.Months - 1)).Year
        )
        {
            Assumptions = [.. Assumptions()],
            Remedy =
                "Check the catch's unit, and fix what the data cannot give, "
                + "such as growth or selectivity where there are no sizes.",
            StockRatio = new("ssb_ratio", "SSB / SSBmsy"),
            FishingRatio = new("f_ratio", "F / Fmsy"),
            Headlines =
            [
                new("last_ssb_ratio", "Last SSB / SSBmsy"),
                new("last_depletion", "Last SSB / unfished SSB"),
                new("recent_f_ratio", "F / Fmsy, last 12 months"),
                new("msy", "MSY (kg a month)"),
                new("effort_msy", "Effort at MSY (days a month)"),
            ],
            Retrospective = [new("ssb_ratio", "SSB / SSBmsy"), new("f_ratio", "F / Fmsy")],
            Deviations = new("recruitment_deviation", "Recruitment deviation"),
            Profiles =
            [
                .. ((string[])["r0", "linf_female", "growth_sd"]).Where(name => !Parameters[Parameters.IndexOf(name)].IsFixed),
            ],
            Peels = Math.Min(3, (Data.Months - Data.BurnIn) / 24),
            Sampler = new() { Warmup = 200 },
        };

    [Registered("size_structured")]
    public static AssessmentModel Read(Node root, DataCut cut)
    {
        SizeStructure structure = SizeStructure.Read(root);
        if (root.Peek("simulate") is not null && SizeSimulator.Read(root, structure) is var simulator)
            return new SizeAssessment(root, structure, simulator.Design, simulator);
        SizeData whole = SizeReader.Read(root, structure);
        if (whole.Months - 12 * cut.Peel <= whole.BurnIn)
            throw root.Error(Invariant($"a peel of {cut.Peel} years leaves no months after the burn-in. Ask for fewer peels."));
        RequireEffortInEachPeriod(root, structure, whole);
        return new SizeAssessment(root, structure, whole.Peel(12 * cut.Peel));
    }

    public SizeValues Unpack(double[] vector)
    {
        SizeValues values = SizeValues.For(Structure, Data);
        Layout.Unpack(vector, values);
        return values;
    }

    /// <summary>The same values, with recruitment given by its deviations.</summary>
    public SizeValues InDeviations(double[] vector)
    {
        SizeValues values = Unpack(vector);
        new SizeDynamics(Structure, Data).Run(values);
        values.EffectsAreGiven = false;
        return values;
    }

    public override SizeObjective NewLikelihood() => new(Structure, Data, Layout) { Laplace = laplace };

    public override SizeObjective NewSamplingLikelihood() => new(Structure, Data, Layout) { ForSampling = true };

    public override Optimum Settle(Optimum found) =>
        laplace?.Value is not { } term || (found.Converged && IsMarginalMode(found)) ? found : NewSearch().FitFromCentre(term);

    public override bool Accepts(Optimum refit) => IsMarginalMode(refit) && base.Accepts(refit);

    public override IEnumerable<string> Problems(FitResult fit)
    {
        SizeObjective objective = NewLikelihood();
        objective.Run(fit.Values);
        int[] capped = [.. Enumerable.Range(0, Data.Months).Where(objective.Stock.IsCapped)];
        if (capped.Length > 0)
        {
            yield return Invariant($"The fitted stock cannot yield the catch of {capped.Length} months, ")
                + Invariant($"the first {Data.First + capped[0]}, even at an F of {SizeDynamics.HighestF} a month. ")
                + "Check that catch and its unit, and that r0 is free to be large enough.";
        }

        if (fit.Optimum is { } optimum && !IsMarginalMode(optimum))
            yield return "No mode was found with the recruitment deviations integrated out. "
                + "Fix growth or selectivity if the data say little of them, or use 'method: nuts'.";
        if (double.IsNaN(objective.Msy().F))
            yield return "Yield has no peak in F, so there is no MSY. Check the selectivity, and that steepness is under 1.";
    }

    public override IEnumerable<string> Caveats(FitResult fit)
    {
        if (Data.FirstDeviation > 0)
            yield return $"Recruits before {Data.First + Data.FirstDeviation} are taken as known, "
                + "so the intervals of r0 and MSY are too narrow. "
                + "Remove 'recruitment.from' to estimate them.";
        if (fit.Optimum is not { Converged: true } optimum || laplace?.Value is not { } term)
            yield break;
        if (term.IsRough)
            yield return "The search for this mode did not settle closer than about one standard error. "
                + "Use 'method: nuts' for exact figures.";
        double excess = optimum.Objective - NewSearch().Marginal(term.Centre);
        if (excess > NotablyLower)
            yield return $"There is another optimum, lower by {Figures.Number(excess, 2)}. "
                + "Raise 'optimiser.restarts' to reach it, or use 'method: nuts'.";
    }

    public override IEnumerable<Section> Sections(FitResult fit) =>
        [.. new SizeStockSections(this, fit).All(), mortality.Describe(this, fit), .. new SizeFitSections(this, fit).All()];

    public override IEnumerable<(string Name, Frame Table)> Tables(FitResult fit) =>
        [("size-residuals", new SizeFitSections(this, fit).Table())];

    public override OperatingExport Export(FitResult fit) => SizeExport.From(this);

    public override IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random) =>
        simulator?.Simulate(this, values, random)
        ?? throw new InputException(
            "To simulate this model, add a 'simulate' block with a 'design'. See docs/models/seabob-assessment.md."
        );

    private IEnumerable<string> Assumptions()
    {
        ParameterSpec m = Parameters[Parameters.IndexOf("m_per_month")];
        ParameterSpec steepness = Parameters[Parameters.IndexOf("steepness")];
        if (m.IsFixed)
            yield return Invariant($"M is {m.Start:G3} a month");
        if (steepness.IsFixed)
            yield return Invariant($"steepness is {steepness.Start:G3}");
        yield return $"the stock was steady until {Data.First}";
        yield return "the total catches are exact";
        if (Data.CatchEffort.Length > 0)
            yield return $"the fleet keeps its catchability{(Structure.CatchabilityBreaks.Count > 0 ? " within a period" : "")}";
    }

    private bool IsMarginalMode(Optimum optimum) =>
        laplace is null || (laplace.Value is { } term && NewSearch().Holds(term, optimum));

    private LaplaceSearch NewSearch() => new(Parameters, new SizeObjective(Structure, Data, Layout), modeMethod);

    private static void RequireEffortInEachPeriod(Node root, SizeStructure structure, SizeData data)
    {
        int[] periods =
        [
            .. data.CatchEffort.Select(record => structure.CatchabilityPeriod(data.First + record.Month)).Distinct(),
        ];
        if (structure.CatchabilityBreaks.Count > 0 && periods.Length <= structure.CatchabilityBreaks.Count)
            throw root["catchability"]
                ["breaks"]
                .Error("each period of catchability needs some catch and effort. Move or remove a break.");
    }
}
