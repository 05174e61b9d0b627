namespace Mse.Operating;

/// <summary>One entry of `observation.series`: a survey, an index or a total, with its noise, bias and release delay.</summary>
internal sealed class Series
{
    private static readonly Measure[] CommonMeasures =
    [
        new("ssb"),
        new("biomass"),
        new("exploitable_biomass"),
        new("catch", IsFlow: true),
        new("catch_rate", IsFlow: true),
    ];

    private readonly int months;

    public Series(string name, Node block, IStockModel stock, StockContext context)
    {
        ParameterTable table = context.Parameters;
        if (name is "year" or "month" or "catch" or "effort" or "catch_rate")
            throw block.Error($"'{name}' has a meaning of its own in a history. Give this series another name.");
        Name = name;
        Location = block.Location;
        string measures = block["measures"].Choice([.. CommonMeasures.Select(measure => measure.Name), .. stock.Measures]);
        Measure = Array.Find(CommonMeasures, measure => measure.Name == measures) ?? stock.ReadMeasure(measures, block);
        if (measures is "catch" or "catch_rate" && stock.Fleets is { } fleets && block.Optional("fleet") is { } fleet)
            Measure = Measure with { Fleet = fleets.Find(fleet) };
        Node? when = block.Optional("month");
        months =
            when is null ? 1 << (Measure.IsFlow ? 11 : 0)
            : when.Is("all") ? 0xFFF
            : when.OneOrMore().Aggregate(0, (mask, month) => mask | 1 << month.Integer(1, 12) - 1);
        if (months == 0)
            throw block.Error("'month' is empty. Name a month from 1 to 12, a list of them, or all.");
        Q = table.Declare($"q[{name}]", Interval.Positive, block.Optional("q"), double.NaN);
        Sd = table.Declare($"sd[{name}]", Interval.NonNegative, block.Optional("sd"), 0);
        Bias = table.Declare($"bias[{name}]", Interval.Positive, block.Optional("bias"), 1);
        Delay = block.Optional("delay")?.Integer(0, 120) ?? 0;
        Until = block.Optional("until")?.Integer(1, 9999) ?? int.MaxValue;
        EveryYears = block.Optional("every_years")?.Integer(1, 100) ?? 1;
        CountedFrom = context.Timeline.Start.Year;
        Autocorrelation = block.Optional("autocorrelation")?.Number(Interval.Correlation) ?? 0;
        Node? power = block.Optional("power");
        bool named = power is { IsNumber: false, IsMap: false };
        Power =
            power is null ? null
            : named ? table.Declare(power.Text(), Interval.Positive)
            : table.Declare($"power[{name}]", Interval.Positive, power, null);
        bool isAssessed = stock.Record?.Series.Contains(name) == true && block.Peek("q") is null;
        PowerIsRelative = (context.IsFitted ? Q.Column is not null : isAssessed) && !named && !Measure.IsFlow;
        bool sharesFleetQ =
            Q.ColumnName is { } column && column.Equals(table.Named("q")?.ColumnName, StringComparison.OrdinalIgnoreCase);
        IsFisheryDependent = block.Optional("fishery_dependent")?.Flag() ?? (sharesFleetQ && !Measure.IsFlow);
        if (IsFisheryDependent && Measure.IsFlow)
            block["fishery_dependent"].Report($"'{measures}' is no index of the stock. Remove this key.");
        SampleSize = block.Optional("sample_size")?.Integer(1, 1_000_000) ?? 0;
        if (SampleSize > 0 && Measure.SizeBins == 0)
            block["sample_size"].Report($"'{measures}' has no sizes to sample in this stock. Remove 'sample_size'.");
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

    /// <summary>Whether its values come by size or age.</summary>
    public bool HasClasses => SampleSize > 0 || Measure.Errors is not null;

    /// <summary>Those of the year in which it is taken, from 1.</summary>
    public int[] Months => [.. Enumerable.Range(1, 12).Where(number => IsTakenIn(new Month(1, number)))];

    public int EveryYears { get; }

    /// <summary>A year in which it is taken: that of its last real value, or else the first.</summary>
    public int CountedFrom { get; private set; }

    /// <summary>Between errors a year apart.</summary>
    public double Autocorrelation { get; }

    public Parameter? Power { get; }

    /// <summary>Whether the power acts on the measure over its starting value, because q was fitted without it.</summary>
    public bool PowerIsRelative { get; }

    /// <summary>Whether it follows the fleet's catchability, as an index made from its catch rates does.</summary>
    public bool IsFisheryDependent { get; }

    /// <summary>Its columns in a history.</summary>
    public IEnumerable<string> Headings => [Name, $"sd[{Name}]", .. ClassHeadings];

    public IEnumerable<string> ClassHeadings =>
        Enumerable.Range(Measure.FirstAge ?? 1, Measure.SizeBins).Select(label => Invariant($"{Name}[{label}]"));

    /// <summary>Whether a history's table has its values, or its classes.</summary>
    public bool IsIn(Table table) => table.Has(Name) || ClassHeadings.Any(table.Has);

    /// <summary>The first calendar month in which it is taken.</summary>
    public int FirstMonthOfYear => int.TrailingZeroCount(months) + 1;

    public Assumption Assumption =>
        new(
            $"series {Name}",
            Invariant($"{Measure.Name}, in month ")
                + Invariant($"{string.Join(", ", Months)}, ")
                + (EveryYears > 1 ? Invariant($"every {EveryYears} years from {CountedFrom}, ") : "")
                + (
                    Measure.PastYears > 0
                        ? Invariant($"with {Measure.PastYears} past years simulated from the assessment's numbers, ")
                        : ""
                )
                + (IsFisheryDependent ? "following the fleet's catchability, " : "")
                + (Autocorrelation != 0 ? Invariant($"with errors correlated by {Autocorrelation}, ") : "")
                + Invariant($"released {Delay} months later"),
            Until == int.MaxValue ? "simulated" : Invariant($"ends in {Until}")
        );

    /// <summary>Its value without noise, once a stock has settled at an F. NaN where that is not known.</summary>
    public double SettledValue(Future future, ObservationModel model, double f)
    {
        double q = future.Draw[Q];
        if (double.IsNaN(q) && !Measure.IsFlow && model.History.Values(Name).Any())
            return double.NaN;
        if ((PowerIsRelative && Power is not null) || Measure.Errors is { IsLinear: false })
            return double.NaN;
        double unit = Measure.IsFlow ? future.Observation.ReportedShare * model.CatchRateScale : 1;
        double power = Power is null ? 1 : future.Draw[Power];
        return (double.IsNaN(q) ? 1 : q) * future.Draw[Bias] * Math.Pow(unit * future.Stock.SettledMeasure(this, f), power);
    }

    /// <summary>Keeps the rhythm of its real values.</summary>
    public void Continue(History history)
    {
        if (Measure.PastYears > 0 && history.Values(Name).Any())
            throw new InputException(
                Location,
                "this series has real values, so its past cannot be simulated. Give the one with 'past_years' a name of its own."
            );
        if (history.Values(Name).ToArray() is [.., var last])
            CountedFrom = (Measure.IsFlow ? EndOfPeriod(last.Month) : last.Month).Year;
    }

    /// <summary>Whether a value is taken in a month, or for a flow completed in it.</summary>
    public bool IsDueIn(Month month) => IsTakenIn(month) && month.Year <= Until && (month.Year - CountedFrom) % EveryYears == 0;

    /// <summary>Whether this is one of its calendar months, whatever the year.</summary>
    public bool IsTakenIn(Month month) => (months >> month.Number - 1 & 1) != 0;

    /// <summary>The month in which a flow that starts now is complete.</summary>
    public Month EndOfPeriod(Month first) => IsTakenIn(first) ? first : EndOfPeriod(first + 1);

    /// <summary>The month in which the flow that includes this month starts.</summary>
    public Month StartOfPeriod(Month month) => IsTakenIn(month - 1) ? month : StartOfPeriod(month - 1);
}
