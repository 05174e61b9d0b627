namespace Mse.Operating;

/// <summary>A sex, growth pattern, settlement and platoon, with the numbers that the report gives them, from 1.</summary>
internal readonly record struct SynthesisMorph(int Number, int Pattern, int Sex, int BirthSeason, int Settlement);

/// <summary>A report's NUMBERS_AT_AGE at the start of each season, and the stock's shape.</summary>
internal sealed class SynthesisNumbers
{
    private readonly Dictionary<(int Area, int Morph, int Year, int Season), ReportRow> rows = [];
    private readonly ReportTable table;

    public SynthesisNumbers(ReportText text, SynthesisDefinitions definitions, SynthesisSeries series)
    {
        table = text.Table("NUMBERS_AT_AGE", "Area", "Morph", "Beg/Mid", "Era");
        int era = table.Column("Era");
        int part = table.Column("Beg/Mid");
        int[] key = [table.Column("Area"), table.Column("Morph"), table.Column("Yr|Year"), table.Column("Seas")];
        int birth = table.Column("BirthSeas|BirthSeason");
        int[] kind =
        [
            table.Column("Bio_Pattern"),
            table.Column("Sex|Gender"),
            birth,
            table.OptionalColumn("Settlement") ?? birth,
        ];
        SortedDictionary<int, SynthesisMorph> morphs = [];
        foreach (ReportRow row in table.Rows.Where(row => row.Word(part) == "B"))
        {
            int number = row.Integer(key[1], 1);
            int year = row.Integer(key[2]);
            if (row.Word(era) == "TIME" && year > series.LastYear)
                throw row.Error(Invariant($"TIME_SERIES ends in {series.LastYear}, before this year. {ReportRow.Damaged}"));
            rows.TryAdd((row.Integer(key[0], 1, series.Areas) - 1, number, year, row.Integer(key[3], 1) - 1), row);
            morphs.TryAdd(
                number,
                new SynthesisMorph(
                    number,
                    row.Integer(kind[0], 1),
                    row.Integer(kind[1], 1, 2),
                    row.Integer(kind[2], 1, definitions.SeasonMonths.Length),
                    row.Integer(kind[3], 1)
                )
            );
        }

        int ages = table.Headings.Words.Length - era - 1;
        if (morphs.Count == 0 || ages is < 2 or > Limits.Bins || table.Headings.Integer(era + ages) != ages - 1)
            throw table.Headings.Error($"this table has no rows, or its ages do not run from 0. {ReportRow.Damaged}");
        Morphs = [.. morphs.Values];
        Layout = new AgeLayout(
            0,
            ages,
            Morphs.Length,
            series.Areas,
            definitions.SeasonMonths,
            Array.ConvertAll(series.Fleets, fleet => fleet.Area)
        );
    }

    public SynthesisMorph[] Morphs { get; }

    public AgeLayout Layout { get; }

    public bool Has(int year) => rows.ContainsKey((0, Morphs[0].Number, year, 0));

    /// <summary>By area and cell, with that season's recruits.</summary>
    public double[] In(int year, int season) =>
        [
            .. Enumerable
                .Range(0, Layout.Areas)
                .SelectMany(area => Layout.Row(morph => table.Last(Row(area, morph, year, season), Layout.Ages))),
        ];

    public ReportRow Row(int area, int morph, int year, int season) =>
        rows.GetValueOrDefault((area, Morphs[morph].Number, year, season))
        ?? throw table.Headings.Error(
            Invariant(
                $"there is no row for area {area + 1}, morph {Morphs[morph].Number}, year {year}, season {season + 1}. {ReportRow.Damaged}"
            )
        );
}
