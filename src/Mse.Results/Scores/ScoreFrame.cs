namespace Mse.Results;

/// <summary>
/// Rows of the `scores` part, with their columns looked up once. A column that was not stored or read counts nothing.
/// </summary>
internal sealed class ScoreFrame
{
    private readonly Frame frame;

    public ScoreFrame(Frame frame, ScoreWindow window)
    {
        this.frame = frame;
        Months = window.Months;
        Counts = [.. ScoreLayout.CountNames(window.Years).Select(name => Column(window.Name(name), 0))];
        Averages = [.. ScoreLayout.AverageNames.Select(name => Column(window.Name(name), double.NaN))];
    }

    public int Months { get; }

    public int[][] Counts { get; }

    public double[][] Averages { get; }

    /// <summary>Each stretch of rows that share an operating model and a procedure.</summary>
    public IEnumerable<(string Model, string Procedure, int First, int Count)> Stretches()
    {
        string?[] models = frame.Texts("operating_model");
        string?[] procedures = frame.Texts("procedure");
        for (int first = 0, end = 0; first < frame.RowCount; first = end)
        {
            while (end < frame.RowCount && procedures[end] == procedures[first] && models[end] == models[first])
                end++;
            yield return (models[first]!, procedures[first]!, first, end - first);
        }
    }

    private T[] Column<T>(string name, T absent) =>
        (T[]?)frame.Columns.GetValueOrDefault(name) ?? [.. Enumerable.Repeat(absent, frame.RowCount)];
}

/// <summary>One future's counts.</summary>
internal readonly struct ScoreRow(ScoreFrame frame, int row)
{
    public int Months => frame.Months;

    public int Low => this[Tally.StockLimit] + this[Tally.StockTrigger];

    /// <summary>Months under the limit in which the rule said `target`.</summary>
    public int MissedUnderLimit => this[Tally.StockLimit] - this[Tally.RuleLimitStockLimit] - this[Tally.RuleTriggerStockLimit];

    /// <summary>Months under the trigger, or lower still, in which the rule said `target`.</summary>
    public int Missed =>
        MissedUnderLimit + this[Tally.StockTrigger] - this[Tally.RuleLimitStockTrigger] - this[Tally.RuleTriggerStockTrigger];

    public int FalseAlarms => this[Tally.RuleLimitStockTarget] + this[Tally.RuleTriggerStockTarget];

    public int this[Tally tally] => frame.Counts[(int)tally][row];
}
