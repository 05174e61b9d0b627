namespace Mse.Operating;

/// <summary>
/// An operating model's `observation:` block: what is reported of the fishery, the other series, and the real history before
/// them.
/// </summary>
internal sealed class ObservationModel
{
    private readonly Parameter catchRateSd;
    private readonly Parameter catchRateBias;
    private readonly Parameter reportedShare;
    private readonly Parameter missingShare;

    public ObservationModel(Node block, IStockModel stock, StockContext context)
    {
        ParameterTable table = context.Parameters;
        CatchRateScale = context.CatchRateScale;
        catchRateSd = table.Declare("catch_rate_sd", Interval.NonNegative, block.Optional("catch_rate_sd"), 0);
        catchRateBias = table.Declare("catch_rate_bias", Interval.Positive, block.Optional("catch_rate_bias"), 1);
        reportedShare = table.Declare("reported_share", new Interval(0, 1, OpenLower: true), block.Optional("reported_share"), 1);
        missingShare = table.Declare("missing_share", Interval.Share, block.Optional("missing_share"), 0);
        Delay = block.Optional("delay")?.Integer(0, 120) ?? 0;
        Series =
        [
            .. block
                .Block("series")
                .Entries()
                .Select(entry => entry.Value.Try(value => new Series(entry.Name, value, stock, context)))
                .OfType<Series>(),
        ];
        Tables = [.. (block.Optional("history")?.OneOrMore() ?? []).Select(source => Table.Read(source))];
        IgnoredColumns = [.. (block.Optional("ignore_columns")?.OneOrMore() ?? []).Select(column => ReadIgnored(column, Series))];
        History = new History(
            Tables,
            Series,
            context.Timeline.Start,
            stock.Record is { } record ? new History(record, Series) : null
        );
        foreach (Series series in Series)
            series.Continue(History);
    }

    public double CatchRateScale { get; }

    /// <summary>Months before catch and effort are released.</summary>
    public int Delay { get; }

    public Series[] Series { get; }

    public IReadOnlyList<Table> Tables { get; }

    /// <summary>Those of the history that are there for other uses.</summary>
    public IReadOnlyList<string> IgnoredColumns { get; }

    public History History { get; }

    public IEnumerable<Assumption> Assumptions =>
        [
            .. Tables.Select(table => new Assumption(
                "history",
                Invariant($"{table.RowCount} rows"),
                Path.GetFileName(table.File)
            )),
            .. CatchRateScale == 1 ? (Assumption[])[] : [new("catch_rate_scale", Figures.Number(CatchRateScale, 6), "fixed")],
            .. Delay == 0 ? (Assumption[])[] : [new("delay of catch and effort", Invariant($"{Delay} months"), "fixed")],
            .. Series.Select(series => series.Assumption),
        ];

    public ObservationDraw Condition(Draw draw, Timeline timeline)
    {
        RandomStream noise = draw.Stream("catch rate");
        RandomStream gaps = draw.Stream("missing months");
        double systematic = draw[reportedShare] * draw[catchRateBias];
        double sd = draw[catchRateSd];
        double missing = draw[missingShare];
        double[] factors = new double[timeline.Months];
        for (int month = 0, serial = timeline.Start.Serial; month < factors.Length; month++, serial++)
            factors[month] =
                missing > 0 && gaps.Uniform(serial) < missing ? double.NaN : systematic * noise.Multiplier(serial, sd);
        return new ObservationDraw(draw, draw[reportedShare], systematic, factors);
    }

    private static string ReadIgnored(Node column, Series[] series)
    {
        if (History.IsUsed(column.Text(), series))
            column.Report($"a history's '{column.Text()}' is read, and cannot be ignored. Remove the column from the table.");
        return column.Text();
    }
}

/// <summary>
/// Observed catch is the true catch x <paramref name="CatchFactors"/>, which is NaN in a missing month and
/// <paramref name="Systematic"/> on average.
/// </summary>
internal sealed record ObservationDraw(Draw Draw, double ReportedShare, double Systematic, double[] CatchFactors);
