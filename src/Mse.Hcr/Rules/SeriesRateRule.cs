namespace Mse.Hcr;

/// <summary>
/// The <see cref="CatchRateSettings">catch-rate rule</see> on a named series.
/// The first value starts the index. Until there is one, nothing is cut.
/// </summary>
internal sealed class SeriesRateRule(CatchRateSettings settings, string series) : IGradedRule, IShowsWorking, IStartsFromIndex
{
    private double index = double.NaN;
    private int monthsSeen;
    private int valuesSeen;
    private int monthsCovered;
    private (double IndexBefore, double CatchRate, bool Closed) lastStep = (double.NaN, double.NaN, false);

    public void StartAt(double index, int monthsCovered)
    {
        this.index = index;
        monthsSeen = monthsCovered;
        this.monthsCovered = monthsCovered;
    }

    public Advice Decide(Situation situation)
    {
        Observations data = situation.Data;
        IReadOnlyList<Observation> values = data.Series(series);
        for (; monthsSeen < data.Effort.Length; monthsSeen++)
        {
            int before = valuesSeen;
            TakeValuesBefore(monthsSeen + 1, values, data.First);
            if (valuesSeen == before)
                Step(index, double.NaN, closed: data.Effort[monthsSeen] == 0);
        }

        TakeValuesBefore(int.MaxValue, values, data.First);
        return double.IsNaN(index)
            ? new Advice(settings.Ramp.Max, Zone.Target) { BindingLimit = BindingLimit.Fallback }
            : settings.Ramp.At(index);
    }

    public RuleWorking Working(Estimate? estimate) => settings.Working(index, lastStep);

    public AdviceRange Range(Situation situation) => new(settings.Ramp.Max, settings.Ramp.Min);

    private void TakeValuesBefore(int month, IReadOnlyList<Observation> values, Month first)
    {
        for (; valuesSeen < values.Count && values[valuesSeen].Month - first < month; valuesSeen++)
        {
            double value = values[valuesSeen].Value;
            bool isCovered = monthsCovered > 0 && values[valuesSeen].Month - first < monthsCovered;
            if (!double.IsNaN(value) && !isCovered)
                Step(double.IsNaN(index) ? value : index, value, closed: false);
        }
    }

    private void Step(double before, double value, bool closed)
    {
        lastStep = (before, value, closed);
        index = CatchRateSettings
            .NextIndex(before, value, Lanes.Mask<Lanes1>(closed), settings.Smoothing, settings.Recovery)
            .Value;
    }
}
