namespace Mse.Assessment;

/// <summary>
/// A fishery and its sampling, to simulate.
/// It comes from `simulate.design`, and from those options under `data` that shape the tables.
/// </summary>
internal sealed class SizeDesign
{
    public SizeDesign(Node root)
    {
        Node design = root["simulate"]["design"];
        Node data = root.Block("data");
        First = new Month(design["first_year"].Integer(1, 9000), 1);
        BurnIn = 12 * (design.Optional("burn_in_years")?.Integer(0, 100) ?? 0);
        Months = BurnIn + design["months"].Integer(1, 1200);
        Effort = [.. design["effort"].OneOrMore().Select(year => year.Number(Interval.Positive))];
        if (Effort.Length == 0)
            design["effort"].Report("give the mean days a month, as one number or one for each year.");
        EffortSd = design.Optional("effort_sd")?.Number(new Interval(0, 2)) ?? 0;
        Trips = design.Optional("trips")?.Integer(0, 10_000) ?? 0;
        SampleSize = design.Optional("sample_size")?.Integer(0, 1_000_000) ?? 0;
        CountSdShare = design.Optional("count_sd_share")?.Number(new Interval(0, 0.2)) ?? 0;
        Mixed =
        [
            .. design
                .Optional("mixed")
                ?.Items()
                .Select(item => new MixedLandings(
                    item["grade"],
                    item["share"].Number(Interval.Share),
                    item.Optional("from")?.Month() ?? First,
                    item.Optional("to")?.Month() ?? First + Months
                ))
                ?? [],
        ];

        // The files are about to be replaced.
        foreach (string table in (string[])["total_catch", "catch_effort", "graded_catch", "average_counts", "samples"])
        {
            if (data.Optional(table) is { IsMap: true } source)
                source.Optional("file");
        }

        Node? Option(string table, string key) => data.Optional(table) is { } source ? TotalCatch.Option(source, key) : null;
        WhiteBelly = data.Optional("white_belly_share")?.Number(new Interval(0, 1, OpenUpper: true)) ?? 0;
        ClosedMonths = TotalCatch.ClosedMonths(Option("total_catch", "closed_months"));
        Node? gross = Option("total_catch", "yearly_tail_share");
        YearlyTailShare = TotalCatch.YearlyTailShare(gross);
        if (BurnIn == 0)
            gross?.Report("this converts whole years' landings, and the design has none. Remove it, or give 'burn_in_years'.");
        ToTheGram = SampleReader.Periods(Option("samples", "whole_grams"));
        PeelingFactor = SampleSize > 0 ? data["samples"]["peeling_factor"].Number(new Interval(0, 1, OpenLower: true)) : 1;
    }

    public Month First { get; }

    public int BurnIn { get; }

    public int Months { get; }

    /// <summary>Days in an open month, by year. The last value holds from then on.</summary>
    public double[] Effort { get; }

    /// <summary>The log sd of a month's effort, after the burn-in.</summary>
    public double EffortSd { get; }

    /// <summary>Trips on record each month.</summary>
    public int Trips { get; }

    public int SampleSize { get; }

    /// <summary>The sd of an average count, as a share of it. Zero for no counts.</summary>
    public double CountSdShare { get; }

    public MixedLandings[] Mixed { get; }

    public double WhiteBelly { get; }

    public int[] ClosedMonths { get; }

    public double YearlyTailShare { get; }

    public Func<Month, bool> ToTheGram { get; }

    public double PeelingFactor { get; }
}

/// <summary>A share of the catch in a wide grade's range that is landed under that grade, and not sorted further.</summary>
internal sealed record MixedLandings(Node Grade, double Share, Month From, Month To);
