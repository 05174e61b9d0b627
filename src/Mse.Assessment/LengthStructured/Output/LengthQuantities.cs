namespace Mse.Assessment;

/// <summary>
/// What a fit reports at one set of values: trajectories, reference points, and the state that an operating model starts from.
/// </summary>
internal sealed class LengthQuantities(LengthDynamics population, LengthPredictions predictions, FitOutput output)
{
    private readonly LengthSpecification spec = population.Layout.Spec;
    private readonly LengthOutlook outlook = new(population);

    /// <summary>The names of the growth parameters by season in an operating model, in the order of a block's.</summary>
    private static readonly string[] SeasonGrowth =
    [
        "season_linf",
        "season_growth_k",
        "season_linf_sd",
        "season_growth_k_sd",
        "season_growth_correlation",
    ];

    /// <summary>The indices that get the shared residual diagnostics, each with the places of its records.</summary>
    public static IEnumerable<(string Name, int[] Places)> Series(LengthSpecification spec) =>
        spec
            .Indices.Index()
            .GroupBy(
                record => record.Item.Kind == RecordKind.Survey ? record.Item.Source : $"{record.Item.Source} catch rate",
                (name, records) => (name, records.Select(record => spec.Catches.Length + record.Index).ToArray())
            );

    public void Report()
    {
        ReportTrajectories();
        ReportReferencePoints();
        foreach (string block in predictions.Blocks)
            output.Add($"catchability[{block}]", predictions.Catchability(block));
        ReportStart();
        ReportRecruitment();
        foreach (LengthRecord last in LengthExport.LastOfEachSurvey(spec))
            ReportSurvey(last);
        foreach ((_, int[] places) in Series(spec))
            output.AddFit(
                [.. places.Select(place => predictions.Values.Values[place])],
                [.. places.Select(place => spec.LogSd(predictions.Records[place]))]
            );
    }

    private double[] Yearly(Func<int, double> value) => [.. Enumerable.Range(0, spec.Years.Length).Select(value)];

    private void ReportTrajectories()
    {
        double[] f = Yearly(outlook.F);
        double[] landed = new double[spec.Years.Length];
        foreach ((int place, LengthRecord record) in spec.Catches.Index())
        {
            int year = record.Year - spec.FirstYear;
            landed[year] += population.Weigh(population.Caught(place), year).Value;
        }

        output.Add("ssb", spec.FirstYear, outlook.Ssb);
        output.Add("biomass", spec.FirstYear, Yearly(year => population.Weigh(population.NumbersAt(year, 0), year).Value));
        if (spec.SexLambda is not null)
        {
            output.Add(
                "female_biomass",
                spec.FirstYear,
                Yearly(year => population.Weigh(population.NumbersAt(year, 0) * population.Females(year), year).Value)
            );
        }

        output.Add("recruits", spec.FirstYear, outlook.Recruits);
        output.Add("f", spec.FirstYear, f);
        output.Add("catch", spec.FirstYear, landed);
        double referenceF = outlook.ReferenceF();
        double referenceSsb = outlook.ReferenceSsb(referenceF);
        output.Add("reference_f", referenceF);
        output.Add("reference_ssb", referenceSsb);
        output.Add("ssb_ratio", spec.FirstYear, Array.ConvertAll(outlook.Ssb, ssb => ssb / referenceSsb));
        output.Add("f_ratio", spec.FirstYear, Array.ConvertAll(f, value => value / referenceF));
    }

    private void ReportReferencePoints()
    {
        LengthBiology biology = outlook.Year(spec.Reference);
        var points = new LengthReferencePoints(biology, spec.MaxF);

        // NSLSAP takes spawning potential from the given maturity, whatever its recruits come from.
        LengthReferencePoints spawning = spec.IsNslsap
            ? new(biology with { Spawners = spec.Years[outlook.YearOf(spec.Reference)].Maturity }, spec.MaxF)
            : points;
        double fMax = points.FMax();
        double fMsy = spec.Recruitment.Curve == RecruitmentCurve.Mean ? fMax : points.FMsy(outlook.Curve.AtEquilibrium);
        (double msy, double ssbMsy) = points.Sustained(fMsy, outlook.Curve.AtEquilibrium);
        output.Add("f_0.1", points.FTenth());
        output.Add("f_max", fMax);
        output.Add("f_30_spr", spawning.FAtSpawningRatio(0.3));
        output.Add("f_40_spr", spawning.FAtSpawningRatio(0.4));
        output.Add("f_msy", fMsy);
        output.Add("msy", msy);
        output.Add("ssb_msy", ssbMsy);
    }

    private void ReportStart()
    {
        LengthParameters layout = population.Layout;
        void Add(string stem, ReadOnlySpan<double> vector) => output.Add(stem, 1, vector, QuantityKind.DrawsOnly);
        Add("start_numbers", outlook.StartNumbers);
        output.Add("last_ssb", outlook.Ssb[^1], QuantityKind.DrawsOnly);
        Add("spawners_at_length", outlook.Biology.Spawners);
        Add("recruits_at_length", outlook.Biology.RecruitSizes);
        Add("season_m", (population.Values[layout.M] * outlook.MWeight(new ReferenceChoice())).Values);
        Add("season_m_exponent", population.Values[layout.MExponent].Values);
        foreach ((int place, LengthSeason season) in outlook.Biology.Seasons.Index())
            Add(Invariant($"season_{place + 1}_selectivity"), season.Selectivity);
        for (int parameter = 0; parameter < SeasonGrowth.Length && layout.Growth.Count > 0; parameter++)
            Add(
                SeasonGrowth[parameter],
                [.. spec.Years[^1].GrowthBlocks.Select(block => population.Values.Values[layout.Growth[block] + parameter])]
            );
    }

    private void ReportRecruitment()
    {
        FittedRecruitment curve = outlook.MeanCurve;
        output.Add("recruitment_sd", outlook.ResidualSd);
        output.Add("recruitment_autocorrelation", outlook.ResidualAutocorrelation, QuantityKind.Signed);
        output.Add("last_recruitment_deviation", outlook.Residuals[^1] - outlook.Residuals.Average(), QuantityKind.DrawsOnly);
        if (!LengthOutlook.HasMsy(spec))
        {
            output.Add("mean_recruits", curve.Alpha);
            output.Add("recruitment_level", outlook.Level, QuantityKind.DrawsOnly);
            return;
        }

        double ssbPerRecruit = outlook.Biology.PerRecruit(0).Ssb;
        double unfished = curve.AtEquilibrium(ssbPerRecruit);
        output.Add("r0", unfished);
        output.Add("steepness", curve.Expected(0.2 * unfished * ssbPerRecruit) / unfished);
        output.Add("earlier_ssb[1]", outlook.Ssb[^1], QuantityKind.DrawsOnly);
    }

    // Future surveys scatter as much as the past ones did about the fit, if that is more than their stated error.
    private void ReportSurvey(LengthRecord last)
    {
        double[] selectivity = new double[spec.Grid.Bins];
        population.Selectivities[last.Selectivity][last.Sampling.Bins].Values.CopyTo(selectivity.AsSpan(last.Sampling.Bins));
        double scatter = Math.Sqrt(
            Series(spec)
                .First(series => series.Name == last.Source)
                .Places.Average(place =>
                    Math.Pow(Math.Log(predictions.Records[place].Value / predictions.Values.Values[place]), 2)
                )
        );
        output.Add(LengthExport.SelectivityStem(last), 1, selectivity, QuantityKind.DrawsOnly);
        foreach (string series in LengthExport.SeriesOf(last, spec))
        {
            output.Add($"q[{series}]", predictions.Catchability(last.Catchability), QuantityKind.DrawsOnly);
            output.Add($"sd[{series}]", Math.Max(scatter, spec.LogSd(last)), QuantityKind.DrawsOnly);
        }
    }
}
