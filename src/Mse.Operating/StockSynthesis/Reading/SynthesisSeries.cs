namespace Mse.Operating;

/// <summary>
/// A report's TIME_SERIES: F and catches by fleet, for each area, year and season. Fleets are the fishing ones, from 0.
/// </summary>
internal sealed class SynthesisSeries
{
    private readonly Dictionary<(int Area, int Year, int Season), ReportRow> rows = [];
    private readonly ReportTable table;
    private readonly (int F, int Dead, int Landed)[] columns;
    private readonly int ssbColumn;

    public SynthesisSeries(ReportText text, SynthesisDefinitions definitions)
    {
        table = text.Table("TIME_SERIES", "Area", "Yr|Year", "Era", "Seas");
        if (table.Headings.Words.Any(heading => heading.StartsWith("Hrate:", StringComparison.OrdinalIgnoreCase)))
            throw table.Headings.Error(
                "the model uses Pope's F (F_Method 1), which Mse does not model. Run it with F_Method 3 or 4."
            );
        Fleets = [.. definitions.Fleets.Where(fleet => table.OptionalColumn(Invariant($"F:_{fleet.Number}")) is not null)];
        if (
            Fleets.Length == 0
            || Fleets.Length
                != table.Headings.Words.Count(heading => heading.StartsWith("dead(B):", StringComparison.OrdinalIgnoreCase))
        )
            throw table.Headings.Error($"these columns do not match the fleets under DEFINITIONS. {ReportRow.Damaged}");
        int Column(string stem, SynthesisFleet fleet) => table.Column(Invariant($"{stem}:_{fleet.Number}"));
        columns = Array.ConvertAll(Fleets, fleet => (Column("F", fleet), Column("dead(B)", fleet), Column("retain(B)", fleet)));
        ssbColumn = table.Column("SpawnBio");
        int[] key = [table.Column("Area"), table.Column("Yr|Year"), table.Column("Seas"), table.Column("Era")];
        ReportRow[] past = [.. table.Rows.Where(row => row.Word(key[3]) == "TIME")];
        if (past.Length == 0)
            throw table.Headings.Error($"this table has no year of the era TIME. {ReportRow.Damaged}");
        if (past.FirstOrDefault(row => row.Words.Length != past[0].Words.Length) is { } odd)
            throw odd.Error(
                Invariant(
                    $"this row has {odd.Words.Length} values, and the first has {past[0].Words.Length}. {ReportRow.Damaged}"
                )
            );
        foreach (ReportRow row in table.Rows.Where(row => row.Word(key[3]) is "TIME" or "FORE"))
            rows.TryAdd(
                (
                    row.Integer(key[0], 1, 100) - 1,
                    row.Integer(key[1], 1),
                    row.Integer(key[2], 1, definitions.SeasonMonths.Length) - 1
                ),
                row
            );
        FirstYear = past.Min(row => row.Integer(key[1]));
        LastYear = past.Max(row => row.Integer(key[1], 1, 9998));
        LastForecastYear = rows.Keys.Max(row => row.Year);
        Areas = rows.Keys.Max(row => row.Area) + 1;
        if (definitions.Fleets.FirstOrDefault(fleet => fleet.Area >= Areas) is { } outside)
            throw table.Headings.Error(
                Invariant($"there are no rows for area {outside.Area + 1}, where '{outside.Name}' is. {ReportRow.Damaged}")
            );
        SpawningSeason = Enumerable
            .Range(0, definitions.SeasonMonths.Length)
            .FirstOrDefault(season => Row(0, LastYear, season).Optional(ssbColumn) >= 0);
    }

    public SynthesisFleet[] Fleets { get; }

    public int FirstYear { get; }

    public int LastYear { get; }

    /// <summary>The last year, if there is no forecast.</summary>
    public int LastForecastYear { get; }

    public int Areas { get; }

    public int SpawningSeason { get; }

    /// <summary>A rate per year, which holds through the season.</summary>
    public double F(int fleet, int year, int season) => Row(Fleets[fleet].Area, year, season).Amount(columns[fleet].F);

    public double Dead(int fleet, int year, int season) => Row(Fleets[fleet].Area, year, season).Amount(columns[fleet].Dead);

    public double Landed(int fleet, int year, int season) => Row(Fleets[fleet].Area, year, season).Amount(columns[fleet].Landed);

    public double Ssb(int year) => Enumerable.Range(0, Areas).Sum(area => Row(area, year, SpawningSeason).Amount(ssbColumn));

    /// <summary>On the first of January.</summary>
    public double Biomass(int year) => Enumerable.Range(0, Areas).Sum(area => Row(area, year, 0).Amount(table.Column("Bio_all")));

    public ReportRow Row(int area, int year, int season) =>
        rows.GetValueOrDefault((area, year, season))
        ?? throw table.Headings.Error(
            Invariant($"there is no row for area {area + 1}, year {year}, season {season + 1}. {ReportRow.Damaged}")
        );
}
