using MathNet.Numerics.Distributions;

namespace Mse.Assessment;

/// <summary>
/// The surplus production model of Schaefer, Fox, and Pella and Tomlinson, with Hvingel and Kingsley's process error and
/// predation.
/// </summary>
internal sealed class ProductionAssessment : AssessmentModel
{
    private readonly ProductionReader tables;
    private readonly CatchOptions options;
    private readonly Lazy<ProcessCorrection> correction;

    private ProductionAssessment(Node root, DataCut cut)
    {
        bool weak = root.Optional("priors")?.Choice("weak") is not null;
        ProductionSetup setup = ReadSetup(root, weak);
        (int from, int to) = IndexSetup.ReadSpan(root.Block("years"));
        options = new CatchOptions(root);
        tables = new ProductionReader(root, setup, from, to);
        root.ThrowIfErrors();
        int last = Math.Min(to, tables.Data.LastYear) - cut.Peel;
        ProductionData data = tables.Data.Between(Math.Max(from, last - setup.Window + 1), last);
        if (data.Years < 3 || data.Catch.Max() == 0)
            throw root["data"].Error("the model needs at least 3 years of catch, not all zero. Check the table and 'years'.");
        if (weak)
            setup = setup with
            {
                K = DefaultPriors.K(tables.Data.Between(from, to).Catch.Max()).Read(root.Block("parameters").Optional("k")),
            };
        Layout = new ProductionParameters(setup, data, Parameters, cut.HoldOut);
        if (cut is { Peel: 0, HoldOut: 0 })
            options.Check(data.LastYear);
        if (!Layout.Series.Any(series => series.Setup is not null))
            throw root["indices"].Error("no index has a value in the years that are fitted. Check 'years' and 'window'.");
        if (Layout.Start.IsImpossible)
            throw Impossible(setup.K.SetAt() ?? setup.Productivity.SetAt() ?? root.Location);
        Series =
        [
            .. Layout.Series.Select(series => new ObservedSeries(
                series.Name,
                [.. series.Years.Select(year => (double)data.FirstYear + year)],
                series.Values
            )),
        ];
        Outline = Describe(setup, data) with
        {
            WhyModeIsRough = weak ? "weak priors leave long tails, which it cuts short" : null,
        };
        bool corrects = !setup.Process.Spec.IsFixed && root.Peek("method")?.Is("posterior_mode") == true;
        correction = new(() => corrects ? ProcessCorrection.Find(Layout, Parameters, Outline.Optimiser) : default);
    }

    public ProductionParameters Layout { get; }

    public override IReadOnlyList<string> Components => Layout.Components;

    public override AssessmentOutline Outline { get; }

    public override IReadOnlyList<ObservedSeries> Series { get; }

    [Registered("production")]
    public static AssessmentModel Read(Node root, DataCut cut) => new ProductionAssessment(root, cut);

    public override IModelLikelihood NewLikelihood() => new ProductionLikelihood(Layout, correction.Value);

    public override IModelLikelihood NewSamplingLikelihood() => new ProductionLikelihood(Layout);

    public override IEnumerable<string> Problems(FitResult fit)
    {
        if (fit.Method != FitMethod.Nuts && new ProductionDynamics(Layout).Run(fit.Values).TouchesFloor)
            yield return "The stock falls to the floor of 0.001 Bmsy, so this is no fit. "
                + "Start from a larger k, or allow process error.";
        if (fit.Method == FitMethod.Evaluate || !fit.Converged)
            yield break;
        if (ProductionLimits.Faults(new ProductionDynamics(Layout).Run(fit.Values)).FirstOrDefault() is { } fault)
            yield return $"The fit ends far outside what a stock can be: {fault}. {Outline.Remedy}";
        else if (fit.OnBound.Contains("k") && fit["k"].Estimate > 0.99 * Layout.Setup.K.Upper)
            yield return "The fit runs off to the upper bound of k, "
                + $"so that bound decides the size of the stock. {Outline.Remedy}";
    }

    public override bool Accepts(Optimum refit) =>
        base.Accepts(refit) && !ProductionLimits.Faults(new ProductionDynamics(Layout).Run(refit.Values)).Any();

    public override IEnumerable<string> Caveats(FitResult fit)
    {
        if (StartCheck.Contradiction(Layout, fit) is { } contradiction)
            yield return contradiction;
        foreach (FittedIndex series in Layout.Series.Where(series => series.ErrorIsAssumed))
            yield return Invariant(
                $"{series.Name} has fewer than {ProductionParameters.LeastForOwnError} values, which cannot show its error. "
            ) + $"Its sd is assumed to be {Figures.Number(fit[$"sd[{series.Name}]"].Estimate, 2)}: give it a value or a prior.";
        foreach (
            FittedIndex series in Layout.Series.Where(series =>
                series is { Years.Length: 1, Setup.Q: { IsFixed: false, Prior: null } }
            )
        )
            yield return $"{series.Name} has one value and a free q, so it says nothing of the stock."
                + (Layout.Series.Length == 1 ? " These results come from the priors and the catches alone." : "");
        foreach (IGrouping<string, int> zeros in tables.Zeros.GroupBy(zero => zero.Index, zero => zero.Year))
            yield return SurveyZeros.Caveat(zeros.Key, zeros);
        if (
            Layout.Series.Where(series => series.Years.Contains(Layout.Data.Years)).Select(series => series.Name).ToArray()
            is [_, ..] newest
        )
            yield return Invariant($"A scenario starts in January {Layout.Data.LastYear + 1}, ")
                + Invariant($"so it simulates that year's {Fitter.List(newest)} anew. ")
                + "The real value informs the stock that it starts from, but its procedures do not see it.";
        foreach (string schedule in ProductionExport.Schedules(Layout))
            yield return schedule;
        if (fit.Method == FitMethod.MaximumLikelihood && !Layout.Setup.Process.Spec.IsFixed)
            yield return "Maximum likelihood makes process error too small, and so intervals "
                + "too narrow and risks too low. Use 'method: posterior_mode' or 'nuts'.";
        if (fit.Method != FitMethod.Nuts)
            yield break;
        if (Layout.Setup.K is { IsFixed: false, Prior: null, Upper: double.PositiveInfinity })
            yield return "k has no prior and no upper bound. "
                + "Indices seldom rule out a huge stock, so the upper tail may "
                + "not exist and the chains may have missed that. Give k a prior.";
        if (Layout.HasProcessError)
            yield break;
        var path = new ProductionDynamics(Layout);
        if (fit.ValueDraws.Count(values => path.Run(values).TouchesFloor) is > 0 and var collapsed)
            yield return $"In {Figures.Percent((double)collapsed / fit.ValueDraws.Count)} of the draws the stock "
                + "falls to the floor of 0.001 Bmsy, and could not have given its catches.";
    }

    public override IEnumerable<Section> Sections(FitResult fit) =>
        [ProductionSections.Dynamics(Layout, fit), options.Describe(Layout, fit)];

    public override IEnumerable<(string Name, Frame Table)> Tables(FitResult fit) =>
        [("catch-options", options.Project(Layout, fit))];

    public override OperatingExport Export(FitResult fit) => ProductionExport.Make(Layout);

    public override IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random) =>
        tables.Write(SimulateData(values, random));

    /// <summary>
    /// New values wherever the data have one.
    /// With uncertain catch, the table's catch is the truth and a reported catch is drawn about it.
    /// </summary>
    public ProductionData SimulateData(double[] values, Random random)
    {
        double Draw() => Normal.InvCDF(0, 1, random.NextDouble());
        var likelihood = new ProductionLikelihood(Layout);
        ProductionDynamics path = likelihood.Path;
        ProductionData data = Layout.Data;
        values.AsSpan(Layout.CatchErrors.Range).Clear();
        for (int year = 0; year < Layout.States.Length; year++)
            values[Layout.States.Offset + year] += Math.Sqrt(path.Run(values).ProcessVariance) * Draw() - path.ProcessError(year);
        if (Layout.EndsWithDeviation)
            values[Layout.States.Offset + Layout.States.Length] = Draw();
        if (path.Run(values).TouchesFloor)
            throw new InputException(
                Source,
                "the true stock collapses under these catches. Raise its k or its productivity, or try another seed."
            );

        double[] Blank(int length) => [.. Enumerable.Repeat(double.NaN, length)];
        var indices = data.Indices.ToDictionary(
            index => index.Key,
            index => index.Value with { Values = Blank(index.Value.Values.Length) }
        );
        double[]? eaten = data.Consumption is null ? null : Blank(data.Years);
        foreach (FittedIndex series in Layout.Series)
        {
            (double[] expected, double[] sd) = likelihood.Predict(series, values);
            double[] target = series.Setup is null ? eaten! : indices[series.Setup.Index].Values;
            for (int i = 0; i < expected.Length; i++)
                target[series.Years[i]] = expected[i] * Math.Exp(sd[i] * Draw());
        }

        return data with
        {
            Catch = [.. data.Catch.Select(landed => landed * Math.Exp(Layout.Setup.CatchSd * Draw()))],
            Indices = indices,
            Consumption = eaten,
        };
    }

    private static ProductionSetup ReadSetup(Node root, bool weak)
    {
        ProductionSetup setup = ProductionSetup.Read(root, weak);
        foreach (
            IndexSetup index in setup.Indices.Where(index =>
                index.Index is "year" or "month" or "catch" or "effort" or "catch_rate"
            )
        )
            index.Block.Report(
                $"'{index.Index}' has a meaning of its own in a scenario. "
                    + $"Give this index another name, and add 'column: {index.Index}'."
            );
        foreach (IndexSetup index in setup.Indices)
            index.Block.Optional("fishery_dependent")?.Flag();
        if (
            setup.Predation is not null
            && setup.Indices.FirstOrDefault(index => index.Index == ProductionExport.Predators) is { } clash
        )
            clash.Block.Report(
                $"'{clash.Index}' names the predators in a scenario. "
                    + $"Give this index another name, and add 'column: {clash.Index}'."
            );
        double cv = root.Optional("catch") is { IsMap: true } block ? block.Optional("cv")?.Number(Interval.Share) ?? 0 : 0;
        return setup with { CatchSd = Distribution.LogSdOf(cv) };
    }

    private static AssessmentOutline Describe(ProductionSetup setup, ProductionData data)
    {
        string curve = setup.Shape switch
        {
            { IsFixed: true, Start: 2 } => "Schaefer",
            { IsFixed: true, Start: 1 } => "Fox",
            _ => "Pella-Tomlinson",
        };
        string errors =
            (setup.Process.IsZero ? "observation error only" : "process and observation error")
            + (data.Predators is null ? "" : ", and predation");
        string indices = data.Indices.Count == 1 ? "one index" : Invariant($"{data.Indices.Count} indices");
        return new AssessmentOutline(
            Invariant($"A {curve} production model with {errors}, fitted to catch and {indices} ")
                + Invariant($"from {data.FirstYear} to {data.LastYear}."),
            data.FirstYear,
            data.LastYear
        )
        {
            Assumptions = [.. Assumptions(setup, data)],
            Remedy = Remedy(setup, data),
            StockRatio = new("b_bmsy", "B/Bmsy"),
            FishingRatio = new("f_fmsy", "F/Fmsy"),
            OtherStatus =
            [
                new("surplus_msy", "Surplus production / MSY"),
                .. data.Predators is null ? [] : new QuantityLabel[] { new("z_zmsy", "Z/Zmsy, fishing and predation") },
            ],
            Headlines =
            [
                new("msy", "MSY, a year"),
                new("k", "Carrying capacity K"),
                new("r", "Growth rate r, a year"),
                new(Invariant($"b_bmsy[{data.LastYear}]"), Invariant($"B/Bmsy in {data.LastYear}")),
                new(Invariant($"f_fmsy[{data.LastYear}]"), Invariant($"F/Fmsy in {data.LastYear}")),
            ],
            Retrospective = [new("b_bmsy", "B/Bmsy"), new("f_fmsy", "F/Fmsy"), new("ssb", "Biomass")],
            Deviations = setup.Process.IsZero ? null : new("process_error", "Process error"),
            Profiles = ["k", "msy", "r"],
            Hindcasts = true,
            Sampler = new() { Thin = 4, MaxIterations = 64_000 },
            Optimiser = new() { Restarts = 4 },
        };
    }

    private static IEnumerable<string> Assumptions(ProductionSetup setup, ProductionData data)
    {
        if (setup.Initial.IsFixed)
            yield return StartCheck.Describe(setup, data.FirstYear);
        if (setup.Shape.IsFixed)
            yield return Invariant($"Bmsy is {100 * new ProductionCurve(1, 1, setup.Shape.Start).BMsy:0}% of K");
        if (setup.Process.IsZero)
            yield return "there are no good or bad years";
        if (setup.CatchSd == 0)
            yield return "the catches are exact";
        yield return $"each index keeps its catchability{(setup.Indices.Count > data.Indices.Count ? " within a period" : "")}";
    }

    private static string Remedy(ProductionSetup setup, ProductionData data)
    {
        string start = setup.Initial.IsFixed
            ? $"The fit assumes that {StartCheck.Describe(setup, data.FirstYear)}. "
                + $"If that is not so, set '{setup.Initial.Name}: estimate' under 'parameters'. Or add"
            : "Add";
        bool hasPriors =
            setup.K.Prior is not null
            && setup.Productivity.Prior is not null
            && setup.Initial is not { IsFixed: false, Prior: null };
        return hasPriors
            ? "Use 'method: nuts', with firmer priors on k, r or a catchability."
            : $"{start} 'priors: weak' and use 'method: nuts', with the species' 'resilience' under 'parameters' if you know it.";
    }

    private InputException Impossible(Location place) =>
        new(
            place,
            "no start within these priors and bounds can supply the catches: "
                + $"the stock collapses even with k = {Figures.Number(Layout.Start.K.Start)} and "
                + $"{Layout.Start.Productivity.Name} = {Figures.Number(Layout.Start.Productivity.Start)}. "
                + "Allow or start from larger values, and check that k is in the unit of the catch."
        );
}
