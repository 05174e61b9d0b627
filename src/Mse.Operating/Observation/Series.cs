namespace Mse.Operating;

/// <summary>One entry of `observation.series`: a survey, an index or a total, with its noise, bias and release delay.</summary>
internal sealed class Series
{
    private static readonly Measure[] CommonMeasures = [new("ssb"), new("biomass"), new("exploitable_biomass"), new("catch", IsFlow: true),
        new("catch_rate", IsFlow: true)];

    private readonly int months;

    public Series(string name, Node block, IStockModel stock, ParameterTable table)
    {
        if (name is "year" or "month" or "catch" or "effort" or "catch_rate")
            throw block.Error($"'{name}' has a meaning of its own in a history. Give this series another name.");
        (Name, Location) = (name, block.Location);
        string measures = block["measures"].Choice([.. CommonMeasures.Select(measure => measure.Name), .. stock.Measures]);
        Measure = Array.Find(CommonMeasures, measure => measure.Name == measures) ?? stock.ReadMeasure(measures, block);
        Node? when = block.Optional("month");
        months = when is null ? 1 << (Measure.IsFlow ? 11 : 0) : when.Is("all") ? 0xFFF : when.OneOrMore().Aggregate(0, (mask, month) =>
            mask | 1 << month.Integer(1, 12) - 1);
        if (months == 0) throw block.Error("'month' is empty. Name a month from 1 to 12, a list of them, or all.");
        Q = table.Declare($"q[{name}]", Interval.Positive, block.Optional("q"), double.NaN);
        Sd = table.Declare($"sd[{name}]", Interval.NonNegative, block.Optional("sd"), 0);
        Bias = table.Declare($"bias[{name}]", Interval.Positive, block.Optional("bias"), 1);
        Delay = block.Optional("delay")?.Integer(0, 120) ?? 0;
        Until = block.Optional("until")?.Integer(1, 9999) ?? int.MaxValue;
        SampleSize = block.Optional("sample_size")?.Integer(1, 1_000_000) ?? 0;
        if (SampleSize > 0 && Measure.SizeBins == 0) block["sample_size"].Report($"'{measures}' has no sizes to sample in this stock. Remove 'sample_size'.");
    }

    public string Name { get; }

    public Location Location { get; }

    public Measure Measure { get; }

    /// <summary>NaN if it was left open.</summary>
    public Parameter Q { get; }

    public Parameter Sd { get; }

    public Parameter Bias { get; }

    public int Delay { get; }

    /// <summary>The last year with simulated values, for a series that has ended or will.</summary>
    public int Until { get; }

    public int SampleSize { get; }

    /// <summary>The first calendar month in which it is taken.</summary>
    public int FirstMonthOfYear => int.TrailingZeroCount(months) + 1;

    public Assumption Assumption => new(
        $"series {Name}",
        Invariant($"{Measure.Name}, in month {string.Join(", ", Enumerable.Range(1, 12).Where(number => IsTakenIn(new Month(1, number))))}, ")
            + Invariant($"released {Delay} months later"),
        Until == int.MaxValue ? "simulated" : Invariant($"ends in {Until}"));

    public bool IsTakenIn(Month month) => (months >> month.Number - 1 & 1) != 0;

    /// <summary>The month in which a flow that starts now is complete.</summary>
    public Month EndOfPeriod(Month first) => IsTakenIn(first) ? first : EndOfPeriod(first + 1);

    /// <summary>The month in which the flow that includes this month starts.</summary>
    public Month StartOfPeriod(Month month) => IsTakenIn(month - 1) ? month : StartOfPeriod(month - 1);
}
