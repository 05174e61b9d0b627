namespace Mse.Results;

/// <summary>The monthly outcomes of a batch, in the columns of format 1.</summary>
internal sealed class OutcomeColumns
{
    private static readonly string[] NumberNames =
    [
        "ssb",
        "biomass",
        "exploitable_biomass",
        "recruits",
        "catch",
        "effort",
        "f",
        "allowance",
        "index",
        "draw",
        "ssb_ratio",
        "f_ratio",
        "observed_catch",
        "observed_effort",
        "advised_catch",
    ];

    // Blank but where they are written.
    private static readonly string[] SparseNames =
    [
        "estimated_ssb_ratio",
        "estimate_year",
        "estimate_month",
        "estimate_truth",
        "forecast_ssb_ratio",
        "year_f_ratio",
        "year_z_ratio",
    ];

    private readonly StudyDescription study;
    private readonly Batch batch;
    private readonly double[][] numbers;

    public OutcomeColumns(StudyDescription study, Batch batch)
    {
        this.study = study;
        this.batch = batch;
        int rows = batch.Procedures * batch.Replicates * study.Months;
        Frame = new Frame(rows).Add("operating_model", new string[rows]).Add("procedure", new string[rows]);
        Array.Fill(Frame.Texts("operating_model"), study.OperatingModels[batch.OperatingModel].Name);
        foreach (string name in (string[])["replicate", "year", "month"])
            Frame.Add(name, new int[rows]);
        foreach (string name in NumberNames)
            Frame.Add(name, new double[rows]);
        Frame.Add(SparseNames[0], new double[rows]);
        foreach (string name in (string[])["stock_zone", "rule_zone", "zone_in_force", "binding_limit", "estimator_status"])
            Frame.Add(name, new string[rows]);
        foreach (string name in SparseNames.Skip(1))
            Frame.Add(name, new double[rows]);
        foreach (string name in SparseNames)
            Array.Fill(Frame.Doubles(name), double.NaN);
        numbers = Array.ConvertAll(NumberNames, Frame.Doubles);
    }

    public Frame Frame { get; }

    public void Record(Trace trace)
    {
        int first = batch.PlaceOf(trace) * study.Months;
        Array.Fill(Frame.Texts("procedure"), study.Procedures[trace.Procedure].Name, first, study.Months);
        Array.Fill(Frame.Integers("replicate"), trace.Replicate + 1, first, study.Months);
        int[] years = Frame.Integers("year");
        int[] months = Frame.Integers("month");
        Month start = study.FirstMonth;
        string?[] stockZones = Frame.Texts("stock_zone");
        string?[] ruleZones = Frame.Texts("rule_zone");
        string?[] zonesInForce = Frame.Texts("zone_in_force");
        string?[] limits = Frame.Texts("binding_limit");
        string?[] statuses = Frame.Texts("estimator_status");
        StockZones zones = study.Zones;
        RecordYears(trace, first);
        RecordEstimates(trace, first);
        for (int month = 0, row = first; month < study.Months; month++, row++)
        {
            ref MonthRecord record = ref trace.Months[month];
            double ssbRatio = record.Ssb / trace.Reference[month].Ssb;
            ReadOnlySpan<double> values =
            [
                record.Ssb,
                record.Biomass,
                record.ExploitableBiomass,
                record.Recruits,
                record.Catch,
                record.Effort,
                record.F,
                record.Allowance,
                record.Index,
                trace.DrawRow < 0 ? double.NaN : trace.DrawRow + 1,
                ssbRatio,
                record.F / trace.Reference[month].F,
                record.ObservedCatch,
                record.ObservedEffort,
                record.AdvisedCatch,
            ];
            for (int column = 0; column < values.Length; column++)
                numbers[column][row] = values[column];
            years[row] = (start + month).Year;
            months[row] = (start + month).Number;
            stockZones[row] = Words.Of(zones.Of(record.Ssb, trace.Reference[month]));
            ruleZones[row] = Words.Of(record.RuleZone);
            zonesInForce[row] = Words.Of(record.ZoneInForce);
            limits[row] = record.BindingLimit == BindingLimit.None ? null : Words.Of(record.BindingLimit);
            statuses[row] = record.EstimatorStatus == EstimatorStatus.NotRun ? null : Words.Of(record.EstimatorStatus);
        }
    }

    private void RecordYears(Trace trace, int first)
    {
        for (int year = 0; year < study.Years; year++)
        {
            (double f, double z) = trace.Years[year];
            Array.Fill(Frame.Doubles("year_f_ratio"), f, first + 12 * year, 12);
            Array.Fill(Frame.Doubles("year_z_ratio"), z, first + 12 * year, 12);
        }
    }

    private void RecordEstimates(Trace trace, int first)
    {
        foreach (EstimateRecord estimate in trace.Estimates)
        {
            int row = first + estimate.After;
            Frame.Doubles("estimated_ssb_ratio")[row] = estimate.Own.SsbRatio;
            Frame.Doubles("estimate_year")[row] = estimate.Own.Month.Year;
            Frame.Doubles("estimate_month")[row] = estimate.Own.Month.Number;
            Frame.Doubles("estimate_truth")[row] = estimate.TrueSsbRatio;
            Frame.Doubles("forecast_ssb_ratio")[row] = estimate.ForecastSsbRatio;
        }
    }
}
