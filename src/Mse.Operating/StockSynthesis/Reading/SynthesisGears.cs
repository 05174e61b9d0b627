namespace Mse.Operating;

/// <summary>A report's AGE_SELEX: what each fleet selects, keeps and kills. Selectivity is never rescaled.</summary>
internal sealed class SynthesisGears
{
    private readonly SynthesisNumbers numbers;
    private readonly SynthesisLengths lengths;
    private readonly AgeLayout layout;
    private readonly ReportTable table;
    private readonly bool hasEmpiricalWeights;
    private readonly int benchmarkYear;

    // Rows by sex have no season, and their sex stands as their morph. Fecundity has no fleet either.
    private readonly YearRows<(string Factor, int Fleet, int Season, int Morph)> rows;

    public SynthesisGears(ReportText text, SynthesisDefinitions definitions, SynthesisSeries series, SynthesisNumbers numbers)
    {
        this.numbers = numbers;
        layout = numbers.Layout;
        hasEmpiricalWeights = definitions.HasEmpiricalWeights;
        benchmarkYear = series.FirstYear - 3;
        table = text.Table("AGE_SELEX", "Factor", "Fleet", "Morph", "Label");
        rows = new(series.FirstYear);
        int[] key =
        [
            table.Column("Fleet"),
            table.Column("Seas"),
            table.Column("Morph"),
            table.Column("Sex|Gender"),
            table.Column("Yr|Year"),
        ];
        foreach (ReportRow row in table.Rows)
        {
            string factor = row.Word(0);
            if (factor == "Fecund")
                rows.Add((factor, 0, 0, row.Integer(key[2])), row.Integer(key[4]), row);
            else if (IsBySex(factor))
                rows.Add((factor, row.Integer(key[0]), 0, row.Integer(key[3])), row.Integer(key[4]), row);
            else if (factor is not ("F" or "Fdead"))
                rows.Add((factor, row.Integer(key[0]), row.Integer(key[1]), row.Integer(key[2])), row.Integer(key[4]), row);
        }

        lengths = new SynthesisLengths(text, definitions, series, numbers);
    }

    public int MidSeason => lengths.MidSeason;

    /// <summary>A female morph's rows of fecundity, from a year back to the first.</summary>
    public IEnumerable<double[]> Fecundities(int morph, int year) =>
        rows.UpTo(("Fecund", 0, 0, numbers.Morphs[morph].Number), year).Select(row => table.Last(row, layout.Ages));

    /// <summary>The weight of the fish that a fleet selects.</summary>
    public double[] Weights(SynthesisFleet fleet, int year, int season) =>
        layout.Row(morph => Required("bodywt", fleet, year, season, morph));

    /// <param name="fleet">A fishing one.</param>
    /// <param name="year">Or the benchmark's.</param>
    /// <param name="season">From 0.</param>
    /// <param name="releaseMortality">Of fish under a minimum size, if not the fleet's own.</param>
    public Gear Gear(SynthesisFleet fleet, int year, int season, double? releaseMortality = null)
    {
        (double[] Numbers, double[] Weight)[] selected =
        [
            .. numbers.Morphs.Select((_, morph) => Selected(fleet, year, season, MidSeason, morph)),
        ];
        double[] Part(string printed, string whole, string atLength, bool weighs) =>
            layout.Row(morph =>
                (weighs ? selected[morph].Weight : selected[morph].Numbers).Times(
                    Share(printed, whole, atLength, weighs, fleet, year, season, morph)
                )
            );
        return new Gear(
            Part("dead_nums", "sel_nums", "Dead", weighs: false),
            Part("dead*wt", "sel*wt", "Dead", weighs: true),
            Part("sel*ret_nums", "sel_nums", "Keep", weighs: false),
            Part("sel*ret*wt", "sel*wt", "Keep", weighs: true)
        )
        {
            Under = hasEmpiricalWeights ? null : Release(fleet, year, season, releaseMortality).Under,
        };
    }

    /// <summary>What an index sees, in numbers and in weight. That of a fleet that discards sees what is kept.</summary>
    public (double[] Numbers, double[] Weight) Seen(SynthesisFleet fleet, bool fishes, int year, int season, int subSeason)
    {
        double[] Part(bool weighs) =>
            layout.Row(morph =>
            {
                (double[] selected, double[] weight) = Selected(fleet, year, season, subSeason, morph);
                double[] whole = weighs ? weight : selected;
                return fishes ? whole.Times(ShareByKey("Keep", weighs, fleet, year, season, subSeason, morph)) : whole;
            });
        return (Part(weighs: false), Part(weighs: true));
    }

    private static bool IsBySex(string factor) => factor is "Asel" or "Aret" or "Amort";

    private (string, int, int, int) KeyOf(string factor, SynthesisFleet fleet, int season, int morph) =>
        IsBySex(factor)
            ? (factor, fleet.Number, 0, numbers.Morphs[morph].Sex)
            : (factor, fleet.Number, season + 1, numbers.Morphs[morph].Number);

    private double[]? Optional(string factor, SynthesisFleet fleet, int year, int season, int morph) =>
        rows.In(KeyOf(factor, fleet, season, morph), year) is { } row ? table.Last(row, layout.Ages) : null;

    private double[] Required(string factor, SynthesisFleet fleet, int year, int season, int morph) =>
        Optional(factor, fleet, year, season, morph)
        ?? throw table.Headings.Error(
            Invariant(
                $"there is no row {factor} for fleet {fleet.Number}, year {year}, season {season + 1}, morph {numbers.Morphs[morph].Number}. {ReportRow.Damaged}"
            )
        );

    // The printed rows are those of mid-season. The benchmark's is an average, which Stock Synthesis may not have used.
    private (double[] Numbers, double[] Weight) Selected(SynthesisFleet fleet, int year, int season, int subSeason, int morph)
    {
        double[]? printed = Optional("Asel2", fleet, year, season, morph);
        double[]? weight = printed is null ? null : Required("bodywt", fleet, year, season, morph);
        if (printed is not null && (hasEmpiricalWeights || (subSeason == MidSeason && year != benchmarkYear)))
            return (printed, printed.Times(weight!));
        double[][] key = lengths.Key(season, subSeason, morph);
        double[] atLength = lengths.Required("Lsel", fleet, morph, year);
        double[] atAge = Required("Asel", fleet, year, season, morph);
        double[] selected = SynthesisLengths.AtAge(key, atLength).Times(atAge);
        double[] weighed = SynthesisLengths.AtAge(key, atLength.Times(lengths.Weights(morph))).Times(atAge);
        bool keyFits =
            year != benchmarkYear
            || weight is null
            || selected
                .Select((value, age) => Math.Abs(weighed[age] - value * weight[age]) <= 1e-4 * weighed.Max())
                .All(fits => fits);
        return keyFits ? (selected, weighed) : (printed!, printed!.Times(weight!));
    }

    // The share of what is selected that is kept, or dies. It is printed for one forecast year.
    private double[] Share(
        string printed,
        string whole,
        string atLength,
        bool weighs,
        SynthesisFleet fleet,
        int year,
        int season,
        int morph
    )
    {
        ReportRow? Exactly(string factor) => rows.Exactly(KeyOf(factor, fleet, season, morph), year);
        if (hasEmpiricalWeights || Exactly(printed) is not { } part || Exactly(whole) is not { } all)
            return ShareByKey(atLength, weighs, fleet, year, season, MidSeason, morph);
        double[] shares = table.Last(part, layout.Ages).Over(table.Last(all, layout.Ages));
        return shares.Max() < 1.0001 ? shares : throw part.Error($"this row is above its row {whole}. {ReportRow.Damaged}");
    }

    private double[] ShareByKey(string factor, bool weighs, SynthesisFleet fleet, int year, int season, int subSeason, int morph)
    {
        double[] selected = lengths.Required("Lsel", fleet, morph, year);
        double[] part = lengths.Required(factor, fleet, morph, year);
        double[][] key = lengths.Key(season, subSeason, morph);
        double[] Sum(double[] curve) =>
            SynthesisLengths.AtAge(key, weighs && !hasEmpiricalWeights ? curve.Times(lengths.Weights(morph)) : curve);
        double[] shares = Sum(part).Over(Sum(selected));
        if (Optional("Aret", fleet, year, season, morph) is not { } retained)
            return shares;
        double[]? mortality = factor == "Dead" ? Required("Amort", fleet, year, season, morph) : null;
        return shares.Times([.. retained.Select((kept, age) => kept + (1 - kept) * (mortality?[age] ?? 0))]);
    }

    private LengthRelease Release(SynthesisFleet fleet, int year, int season, double? mortality)
    {
        LengthRelease.Morph Of(int morph) =>
            new(
                lengths.Key(season, MidSeason, morph),
                lengths.Weights(morph),
                lengths.Required("Keep", fleet, morph, year),
                (mortality is null ? lengths.Curve("Mort", fleet, morph, year) : null)
                    ?? [.. Enumerable.Repeat(mortality ?? 1, lengths.Edges.Length)]
            );
        return new LengthRelease(layout, lengths.Edges, [.. Enumerable.Range(0, layout.Morphs).Select(Of)]);
    }
}
