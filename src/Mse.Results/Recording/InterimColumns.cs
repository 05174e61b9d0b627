namespace Mse.Results;

/// <summary>
/// A batch's months before the start. Every procedure meets the same ones, so they are kept once for each replicate.
/// </summary>
internal sealed class InterimColumns
{
    private static readonly string[] NumberNames = ["ssb", "biomass", "catch", "f", "ssb_ratio", "f_ratio", "index"];

    private readonly Batch batch;
    private readonly Month first;
    private readonly int months;

    public InterimColumns(StudyDescription study, Batch batch)
    {
        this.batch = batch;
        OperatingModelDescription model = study.OperatingModels[batch.OperatingModel];
        months = model.InterimMonths;
        first = study.FirstMonth - months;
        int rows = batch.Replicates * months;
        Frame = new Frame(rows).Add("operating_model", [.. Enumerable.Repeat(model.Name, rows)]);
        foreach (string name in (string[])["replicate", "year", "month"])
            Frame.Add(name, new int[rows]);
        foreach (string name in NumberNames)
            Frame.Add(name, new double[rows]);
        Frame.Add("binding_limit", new string[rows]);
    }

    public Frame Frame { get; }

    public void Record(Trace trace)
    {
        for (int month = 0, row = (trace.Replicate - batch.FirstReplicate) * months; month < months; month++, row++)
        {
            MonthRecord record = trace.Interim[month];
            ReferenceLevels level = trace.InterimReference[month];
            double[] values =
            [
                record.Ssb,
                record.Biomass,
                record.Catch,
                record.F,
                record.Ssb / level.Ssb,
                record.F / level.F,
                record.Index,
            ];
            foreach ((string name, double value) in NumberNames.Zip(values))
                Frame.Doubles(name)[row] = value;
            Frame.Integers("replicate")[row] = trace.Replicate + 1;
            Frame.Integers("year")[row] = (first + month).Year;
            Frame.Integers("month")[row] = (first + month).Number;
            Frame.Texts("binding_limit")[row] = record.BindingLimit == BindingLimit.None ? null : Words.Of(record.BindingLimit);
        }
    }
}
