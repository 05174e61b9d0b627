namespace Mse.Reporting;

/// <summary>What the rule acted on, and what it has allowed.</summary>
internal sealed class AdviceCharts(AdviceRecord advice, AdviceBasis basis, string adviceUnit)
{
    public IEnumerable<Chart> All()
    {
        static double Serial(string month) => Month.TryParse(month, out Month parsed) ? parsed.Serial : double.NaN;
        bool inYears = advice.PastMonths.Count > 48 || basis.Policy.Every >= 12;
        string axis = inYears ? Say("Year") : Say($"Months from {advice.ComingMonths[0].Month}");
        double Time(string month) => inYears ? Serial(month) / 12 : Serial(month) - Serial(advice.ComingMonths[0].Month);
        double[] decided = [.. advice.Decisions.Select(decision => Time(decision.After))];
        RuleShape? shape = basis.Procedure.Shape;
        Layer[] guides = shape is null or { XAxis: RuleAxis.IndexSlope }
            ? []
            :
            [
                new(Mark.Horizontal, Say("trigger"), [], [shape.Trigger], Colour: -1),
                new(Mark.Horizontal, Say("limit"), [], [shape.Limit], Colour: -1),
            ];
        double[] indices = [.. advice.Decisions.Select(decision => decision.Index)];
        if (basis is { Working: IndexWorking window, IndexValues: { } values })
        {
            Layer points = new(
                Mark.Points,
                window.Series,
                [.. values.Select(value => value.Month.Serial / 12.0)],
                [.. values.Select(value => value.Value)]
            );
            Layer[] means = indices.Any(double.IsFinite)
                ?
                [
                    new(
                        Mark.Points,
                        Say("mean at each decision"),
                        [.. advice.Decisions.Select(decision => Serial(decision.After) / 12)],
                        indices,
                        Colour: 1
                    ),
                ]
                : [];
            yield return new Chart(Say("The index"), Say("Year"), window.Series, [points, .. means, .. guides]);
        }
        else if (basis.ReadsCatchRate)
        {
            double[] times = [.. advice.PastMonths.Select(month => Time(month.Month))];
            Layer rates = new(
                Mark.Points,
                Say("catch rate"),
                times,
                [.. advice.PastMonths.Select(month => month.CatchRate)],
                Colour: -1
            );
            Layer[] index = indices.Any(double.IsFinite) ? [new(Mark.Line, Say("Index"), decided, indices)] : [];
            yield return new Chart(Say("The index"), axis, StoredWords.Of(basis.Units.CatchRate), [rates, .. index, .. guides]);
        }
        else if (shape is not null && basis.Refits)
        {
            double[] times =
            [
                .. advice.Decisions.Select(decision => Time(decision.Estimate?.Month?.ToString() ?? decision.From)),
            ];
            bool isSsb = shape.XAxis == RuleAxis.Ssb;
            double[] statuses = isSsb
                ? indices
                : [.. advice.Decisions.Select(decision => decision.Estimate?.SsbRatio ?? double.NaN)];
            yield return new Chart(
                Say("The stock, as each decision saw it"),
                axis,
                isSsb ? $"{Say("Forecast SSB")} ({StoredWords.Of(basis.Units.Biomass)})" : Say("over its reference level"),
                [new(Mark.Line, "", times, statuses), new(Mark.Points, "", times, statuses), .. guides]
            );
        }

        AdvisedMonth[] months = [.. advice.PastMonths, .. advice.ComingMonths];
        yield return new Chart(
            Say("The allowance"),
            axis,
            adviceUnit,
            [new(Mark.Line, "", [.. months.Select(month => Time(month.Month))], [.. months.Select(month => month.Allowance)])]
        );
    }
}
