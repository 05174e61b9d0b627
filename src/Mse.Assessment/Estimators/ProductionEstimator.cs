namespace Mse.Assessment;

/// <summary>
/// The production model inside the loop, refitted from its last optimum. With process error the states are integrated out by Laplace's method.
/// </summary>
internal sealed class ProductionEstimator(ProductionSetup setup, IReadOnlyDictionary<string, bool> usesReportedSd, FitMethod method) : IEstimator
{
    private const string CatchRate = "catch_rate";

    // Catch is taken from each month's starting biomass, so a year's catch rate reflects the mean of twelve of those.
    private const double CatchRateTiming = 5.5 / 12;

    private Optimum? last;

    [Registered("production")]
    public static Func<IEstimator> Read(Node block, IReadOnlyList<string> seriesNames)
    {
        ProductionSetup setup = ProductionSetup.Read(block);
        FitMethod method = block.Optional("method")?.Choice("posterior_mode", "maximum_likelihood") == "maximum_likelihood"
            ? FitMethod.MaximumLikelihood : FitMethod.PosteriorMode;
        Dictionary<string, bool> usesReportedSd = [];
        string[] known = [CatchRate, .. seriesNames];
        foreach (IndexSetup index in setup.Indices)
        {
            bool reported = usesReportedSd[index.Index] = index.Block.Optional("se")?.Choice("reported") is not null;
            if (!known.Contains(index.Index))
                index.Block.Report($"the operating model observes no series '{index.Index}'. {Spelling.Suggest(index.Index, known)}");
            if (reported && index.Index == CatchRate) index.Block["se"].Report("a catch rate comes with no standard error. Remove 'se'.");
            if (index.Error.IsZero && index.FixedSd == 0 && !reported)
                index.Block.Report("this index has no error at all. Estimate its 'sd', or give it a positive value.");
        }

        return () => new ProductionEstimator(setup, usesReportedSd, method);
    }

    public Estimate Assess(Observations data)
    {
        var yearly = new YearlyData(data);
        if (yearly.Count < 2 || !yearly.IsCurrent) return Estimate.Failed;
        var all = new ProductionData(yearly.FirstYear, yearly.Catch(),
            usesReportedSd.ToDictionary(index => index.Key, index => Column(yearly, index.Key, index.Value)));
        return Assess(all.Between(all.LastYear - setup.Window + 1, all.LastYear));
    }

    private static IndexColumn Column(YearlyData yearly, string name, bool reportedSd)
    {
        if (name == CatchRate) return new IndexColumn(yearly.CatchRate(), null, [.. Enumerable.Repeat(CatchRateTiming, yearly.Count)]);
        (double[] values, double[] logSd) = yearly.Series(name);
        return new IndexColumn(values, reportedSd ? logSd : null, yearly.Timing(name));
    }

    // A reported error of 0 will do where the index has another error, as in an assessment file.
    private void RequireReportedErrors(ProductionData data)
    {
        foreach (IndexSetup index in setup.Indices)
        {
            if (data.Indices[index.Index] is not { LogSd: { } logSd, Values: var values }) continue;
            bool onlyError = index.Error.IsZero && index.FixedSd == 0;
            for (int year = 0; year < values.Length; year++)
            {
                if (values[year] > 0 && index.Covers(data.FirstYear + year) && (double.IsNaN(logSd[year]) || (onlyError && logSd[year] == 0)))
                    throw ReportedError.Missing(index.Block["se"], index.Index, Invariant($"{data.FirstYear + year}"), "replace 'se' with an 'sd' here");
            }
        }
    }

    private Estimate Assess(ProductionData data)
    {
        RequireReportedErrors(data);
        if (data.Catch.Max() == 0) return Estimate.Failed;
        var parameters = new ParameterSet();
        var layout = new ProductionLayout(setup, data, parameters);
        int unknowns = parameters.FreePlaces(spec => spec.Role == ParameterRole.Ordinary
            && (spec.Prior is null || method == FitMethod.MaximumLikelihood)).Length;
        if (layout.Series.Sum(series => series.Count) <= unknowns) return Estimate.Failed;

        var likelihood = new ProductionLikelihood(layout);
        Optimum optimum = Optimiser.Fit(parameters, likelihood, layout.Components.Length, method, OptimiserSettings.InLoop, last);
        bool fitted = optimum.Converged && !optimum.NotIdentified.Any(ProductionSetup.SetsScale) && likelihood.IsPossible(optimum.Values);
        last = fitted ? optimum : null;
        if (!fitted) return Estimate.Failed;

        ProductionPath path = likelihood.Path;
        double[] errors = optimum.StandardErrors(2,
            (values, logs) => (logs[0], logs[1]) = (Math.Log(path.Run(values).FinalStatus), Math.Log(path.FinalStatus * path.BMsy * path.FMsy)));
        path.Run(optimum.Values);
        return new Estimate(path.FinalStatus, path.FinalStatus * path.BMsy, path.FMsy) { SsbRatioLogSd = errors[0], CatchLogSd = errors[1] };
    }
}
