using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>The size model as the inference engine sees it, for one thread.</summary>
internal sealed class SizeObjective(SizeStructure structure, SizeData data, SizeParameters parameters) : IModelLikelihood
{
    /// <summary>The status quo is the mean effort of this many last months.</summary>
    public const int RecentMonths = 12;

    private readonly SizeLikelihood likelihood = new(structure, data);
    private readonly SizeValues slopes = SizeValues.For(structure, data);

    /// <summary>The values last evaluated or run.</summary>
    public SizeValues Values { get; } = SizeValues.For(structure, data);

    /// <summary>Whether this is the exact density of the sampler's coordinates, and not the objective of a mode.</summary>
    public bool ForSampling
    {
        get => likelihood.WithJacobian;
        set => likelihood.WithJacobian = value;
    }

    /// <summary>For a mode. It takes several fits to find, so that waits for the first evaluation.</summary>
    public Lazy<LaplaceTerm?>? Laplace { get; set; }

    public SizeDynamics Stock => likelihood.Stock;

    public SizeParameters Layout => parameters;

    public SizeValues NewValues() => SizeValues.For(structure, data);

    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components)
    {
        parameters.Unpack(values, Values);
        if (!CanRun())
            return double.PositiveInfinity;
        double logDensity = likelihood.Evaluate(Values, slopes);
        double extra = ForSampling ? 0 : DeviationVolume.Log(data, Values, slopes);
        parameters.Pack(slopes, gradient);
        foreach (ref double slope in gradient)
            slope = -slope;
        extra -= Laplace?.Value?.Add(values, gradient) ?? 0;
        for (int source = 0; source < components.Length; source++)
            components[source] = -likelihood.Terms[source];
        components[(int)SizeSource.Recruitment] -= extra;
        return -logDensity - extra;
    }

    public bool IsPossible(ReadOnlySpan<double> values)
    {
        Run(values);
        return !Enumerable.Range(0, data.Months).Any(Stock.IsCapped);
    }

    public void Run(ReadOnlySpan<double> values)
    {
        parameters.Unpack(values, Values);
        Stock.Run(Values);
    }

    public List<SizeResidual> Residuals(ReadOnlySpan<double> values)
    {
        List<SizeResidual> residuals = [];
        parameters.Unpack(values, Values);
        likelihood.Evaluate(Values, slopes, residuals);
        return residuals;
    }

    /// <summary>The equilibrium of greatest yield for the last run. All is NaN if yield has no peak.</summary>
    public (double F, Equilibrium Stock) Msy(double[]? fishingPattern = null)
    {
        const double HighestF = ReferenceSearch.HighestFPerMonth;
        double[] even = FishingSeason.Even.Pattern;
        var recruitment = new SizeRecruitment(Stock.Curve, even, structure.RecruitmentDelay);
        Equilibrium At(double f) => SizeCycle.Settle(Stock.Biology, recruitment, f, fishingPattern ?? even);
        return ReferenceSearch.Maximum(f => At(f).Catch, HighestF) is { } best
            ? (best, At(best))
            : (double.NaN, At(0).Times(double.NaN));
    }

    public void Report(ReadOnlySpan<double> values, FitOutput output)
    {
        Run(values);
        (double fMsy, Equilibrium msy) = Msy();
        double q = Catchability(data.Months);
        double recentF = Stock.F.TakeLast(RecentMonths).Average();
        output.Add("last_ssb_ratio", Stock.Ssb[^1] / msy.Ssb);
        output.Add("last_depletion", Stock.Ssb[^1] / Stock.UnfishedSsb);
        output.Add("recent_f_ratio", recentF / fMsy);
        output.Add("msy", msy.Catch);
        output.Add("f_msy", fMsy);
        output.Add("ssb_msy", msy.Ssb);
        output.Add("ssb_unfished", Stock.UnfishedSsb);
        output.Add("effort_msy", fMsy / q);
        output.Add("index_msy", msy.Catch / (fMsy / q));
        output.Add("effort_status_quo", recentF / q);
        output.Add("q", q);
        output.Add("linf_male", Values.LinfMale);
        output.Add("capped_months", Enumerable.Range(0, data.Months).Count(Stock.IsCapped), QuantityKind.DrawsOnly);
        output.Add("selectivity", 1, Stock.Biology.Selectivity);
        ReportHistory(output, fMsy, msy.Ssb);
        ReportLastState(output);
        if (data.CatchEffort.Length > 0)
            ReportCatchRates(output);
    }

    // The library's normal distribution throws where a parameter has underflowed or overflowed, and the engine only needs to
    // reject the point.
    private bool CanRun() => Values[GrowthSd] > 0 && Values[M] > 0 && Array.TrueForAll(Values.Singles, double.IsFinite);

    private double Catchability(int month) =>
        Values.QR0[structure.CatchabilityPeriod(data.First + Math.Min(month, data.Months - 1))] / Values[R0];

    private void ReportHistory(FitOutput output, double fMsy, double ssbMsy)
    {
        static double[] Over(double[] series, double level) => Array.ConvertAll(series, value => value / level);
        output.Add("ssb", data.First, Stock.Ssb);
        output.Add("ssb_ratio", data.First, Over(Stock.Ssb, ssbMsy));
        output.Add("f", data.First, Stock.F);
        output.Add("f_ratio", data.First, Over(Stock.F, fMsy));
        output.Add("recruits", data.First, Stock.Recruits);
        output.Add("recruitment_deviation", data.First + data.FirstDeviation, Values.Deviations, QuantityKind.Signed);
        output.Add("catch", data.First, Stock.Catch, QuantityKind.DrawsOnly);
    }

    private void ReportLastState(FitOutput output)
    {
        output.Add("start_females", 1, Stock.Numbers[0][data.Months][..structure.Bins.Count], QuantityKind.DrawsOnly);
        output.Add("start_males", 1, Stock.Numbers[1][data.Months][..structure.Bins.Count], QuantityKind.DrawsOnly);
        output.Add("last_recruitment_deviation", Values.Deviations[^1], QuantityKind.DrawsOnly);
        output.Add("start_f_per_month", Stock.F.Last(f => f > 0), QuantityKind.DrawsOnly);
        output.Add(
            "earlier_ssb",
            1,
            [.. Enumerable.Range(1, structure.RecruitmentDelay).Select(back => Stock.Ssb[Math.Max(0, data.Months - back)])],
            QuantityKind.DrawsOnly
        );
    }

    private void ReportCatchRates(FitOutput output)
    {
        double[] rates = Array.ConvertAll(data.CatchEffort, record =>
            Catchability(record.Month) * Stock.Catch[record.Month] / Stock.F[record.Month]
        );
        double[] sds = [.. rates.Zip(data.CatchEffort, (rate, record) => Math.Sqrt(Values[EffortScale] * rate / record.Effort))];
        output.AddFit(rates, sds);

        // The log sd with the CV of the last catch rates, which an operating model takes by its name.
        output.Add(
            "catch_rate_sd",
            Math.Sqrt(Math.Log(1 + sds.Zip(rates, (sd, rate) => sd * sd / (rate * rate)).TakeLast(RecentMonths).Average()))
        );
    }
}
