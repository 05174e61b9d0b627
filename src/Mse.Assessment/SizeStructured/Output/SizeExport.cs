using System.Text;

namespace Mse.Assessment;

/// <summary>Writes a fit as an operating model that continues each draw from the month after the data.</summary>
internal static class SizeExport
{
    public static OperatingExport From(SizeAssessment model)
    {
        SizeStructure structure = model.Structure;
        SizeData data = model.Data;
        var yaml = new StringBuilder();
        void Line(FormattableString line) => yaml.Append(Invariant(line)).Append('\n');
        Line($"type: size_structured");
        Line($"start: {data.First + data.Months}");
        Line($"draws: {{file: draws.parquet}}");
        Line($"bins: {{count: {structure.Bins.Count}, width: {structure.BinWidth:R}}}");
        Line($"parameters:");
        foreach ((string name, double value) in structure.Constants)
            Line($"  {name}: {value:R}");
        Line($"selectivity: {structure.Selectivity.Yaml}");
        Line($"recruitment: {{delay: {structure.RecruitmentDelay}}}");
        Line($"past: {{ssb_ratio: ssb_ratio, f_ratio: f_ratio, ssb: ssb, catch: catch}}");
        Line($"observation:");
        Line($"  history: fitted-history.csv");
        return new OperatingExport(yaml.ToString(), History(structure, data));
    }

    // The effort is what the whole catch would have taken at the catch rate of the trips on record.
    private static Frame History(SizeStructure structure, SizeData data)
    {
        Month[] months = [.. Enumerable.Range(0, data.Months).Select(month => data.First + month)];
        double[] effort = Array.ConvertAll(data.Catch, landed => landed == 0 ? 0 : double.NaN);
        foreach (EffortRecord record in data.CatchEffort.Where(record => record.Catch > 0))
            effort[record.Month] = data.Catch[record.Month] * record.Effort / record.Catch;
        Frame history = new Frame(data.Months)
            .Add("year", Array.ConvertAll(months, month => month.Year))
            .Add("month", Array.ConvertAll(months, month => month.Number))
            .Add("catch", data.Catch)
            .Add("effort", effort);
        Dictionary<int, SizeSample> samples = data
            .Samples.Where(sample => !sample.ToTheGram)
            .ToDictionary(sample => sample.Month);
        if (samples.Count == 0)
            return history;
        double[] Column(Func<SizeSample, double> value) =>
            [.. months.Select((_, month) => samples.TryGetValue(month, out SizeSample? sample) ? value(sample) : double.NaN)];

        // A series' own value would be the numbers caught, which were not observed.
        history.Add("samples", Column(_ => double.NaN));
        int bins = structure.Bins.Count;
        for (int place = 0; place < SampleGroups.Count * bins; place++)
            history.Add(Invariant($"samples[{place + 1}]"), Column(sample => sample.Counts[place / bins][place % bins]));
        return history;
    }
}
