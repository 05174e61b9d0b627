namespace Mse.Operating;

/// <summary>A report's natural mortality, weights in the sea and movement.</summary>
internal sealed class SynthesisLife
{
    private const string MSection = "Natural_Mortality";

    private readonly SynthesisNumbers numbers;
    private readonly AgeLayout layout;
    private readonly ReportTable mortality;
    private readonly ReportTable weights;
    private readonly YearRows<(int Area, int Morph, int Season)> mRows;
    private readonly YearRows<(int Morph, int Season)> weightRows;

    public SynthesisLife(ReportText text, SynthesisDefinitions definitions, SynthesisSeries series, SynthesisNumbers numbers)
    {
        this.numbers = numbers;
        layout = numbers.Layout;
        mortality = text.Table(MSection, "Bio_Pattern", "Seas");
        mRows = new(series.FirstYear);
        if (mortality.OptionalColumn("Yr") is not null)
            ReadYearlyM();
        else
            ReadConstantM(text, series.FirstYear);

        weights = text.Table("MEAN_BODY_WT", "Morph", "Yr|Year", "Seas");
        weightRows = new(series.FirstYear);
        int[] key = [weights.Column("Morph"), weights.Column("Seas"), weights.Column("Yr|Year")];
        foreach (ReportRow row in weights.Rows)
            weightRows.Add((row.Integer(key[0]), row.Integer(key[1]) - 1), row.Integer(key[2]), row);
        bool moves = layout.Areas > 1 && definitions.Parameter("MoveParm") is not null;
        Moves = moves
            ? ReadMoves(text.Table("MOVEMENT", "Seas", "Source_area", "Dest_area"))
            : [.. layout.SeasonMonths.Select(_ => Array.Empty<Move>())];
    }

    /// <summary>By season.</summary>
    public Move[][] Moves { get; }

    public double[] M(int year, int season) =>
        layout.Row(morph =>
        {
            ReportRow? In(int area) => mRows.In((area, numbers.Morphs[morph].Number, season), year);
            ReportRow row = In(0)
                ?? throw mortality.Headings.Error(
                    Invariant(
                        $"there is no row for morph {numbers.Morphs[morph].Number}, season {season + 1}. {ReportRow.Damaged}"
                    )
                );
            double[] m = mortality.Last(row, layout.Ages);
            if (m.Skip(1).Contains(0))
                throw row.Error("M is 0 at some age. Mse needs fish to die at every age.");
            if (
                Enumerable
                    .Range(1, layout.Areas - 1)
                    .Select(In)
                    .OfType<ReportRow>()
                    .FirstOrDefault(other => !mortality.Last(other, layout.Ages).SequenceEqual(m)) is
                { } odd
            )
                throw odd.Error("M differs between areas, which Mse does not model.");
            return m;
        });

    /// <summary>Rows of zeros stand for years that were not worked out.</summary>
    public double[] Weights(int year, int season) =>
        layout.Row(morph =>
            weightRows
                .UpTo((numbers.Morphs[morph].Number, season), year)
                .Select(row => weights.Last(row, layout.Ages))
                .FirstOrDefault(row => row.Sum() > 0)
            ?? throw weights.Headings.Error(
                Invariant(
                    $"there are no weights for morph {numbers.Morphs[morph].Number}, season {season + 1}. {ReportRow.Damaged}"
                )
            )
        );

    private void ReadYearlyM()
    {
        int[] key = [mortality.Column("Area"), mortality.Column("Morph"), mortality.Column("Seas"), mortality.Column("Yr")];
        foreach (ReportRow row in mortality.Rows)
            mRows.Add((row.Integer(key[0]) - 1, row.Integer(key[1]), row.Integer(key[2]) - 1), row.Integer(key[3]), row);
    }

    // Before version 3.30.20, M is printed for the first year, and perhaps for the benchmark and the last.
    private void ReadConstantM(ReportText text, int firstYear)
    {
        foreach (
            string section in ((string[])[$"{MSection}_Bmark", $"{MSection}_endyr"]).Where(section =>
                text.Find(section) is not null
            )
        )
        {
            ReportTable later = text.Table(section, "Bio_Pattern", "Seas");
            bool Differs(ReportRow first, ReportRow second) =>
                mortality
                    .Last(first, layout.Ages)
                    .Zip(later.Last(second, layout.Ages))
                    .Any(m => Math.Abs(m.First - m.Second) > 1e-5 * m.First);
            if (mortality.Rows.Zip(later.Rows).FirstOrDefault(pair => Differs(pair.First, pair.Second)).Second is { } changed)
                throw changed.Error(
                    "M varies in time, and this version prints it for only a few years. Run the model with version 3.30.20 or later."
                );
        }

        int[] key =
        [
            mortality.Column("Bio_Pattern"),
            mortality.Column("Sex|Gender"),
            mortality.Column("Settlement|BirthSeas|BirthSeason"),
            mortality.Column("Seas"),
        ];
        foreach (ReportRow row in mortality.Rows)
        {
            (int, int, int) kind = (row.Integer(key[0]), row.Integer(key[1]), row.Integer(key[2]));
            foreach (SynthesisMorph morph in numbers.Morphs.Where(morph => (morph.Pattern, morph.Sex, morph.Settlement) == kind))
            {
                mRows.Add((0, morph.Number, row.Integer(key[3]) - 1), firstYear, row);
                mRows.Add((0, morph.Number, row.Integer(key[3]) - 1), firstYear - 3, row);
            }
        }
    }

    private Move[][] ReadMoves(ReportTable table)
    {
        int[] key = [table.Column("Seas"), table.Column("Source_area"), table.Column("Dest_area"), table.Column("GP|Gpattern")];
        Dictionary<(int Season, int From, int To, int Pattern), double[]> shares = [];
        foreach (ReportRow row in table.Rows)
        {
            (int, int, int, int) place = (
                row.Integer(key[0], 1, layout.Seasons) - 1,
                row.Integer(key[1], 1, layout.Areas) - 1,
                row.Integer(key[2], 1, layout.Areas) - 1,
                row.Integer(key[3])
            );
            shares.TryAdd(place, table.Last(row, layout.Ages));
        }

        foreach (var leaving in shares.GroupBy(entry => (entry.Key.Season, entry.Key.From, entry.Key.Pattern)))
        {
            bool listsStayers = leaving.Any(entry => entry.Key.To == entry.Key.From);
            if (
                Enumerable
                    .Range(0, layout.Ages)
                    .Select(age => leaving.Sum(entry => entry.Value[age]))
                    .Any(total => total > 1.0001 || (listsStayers && total < 0.9999))
            )
                throw table.Headings.Error(
                    Invariant($"the shares of area {leaving.Key.From + 1} do not add up to 1. {ReportRow.Damaged}")
                );
        }

        Move Of(int season, int from, int to) =>
            new(
                from,
                to,
                layout.Row(morph =>
                    shares.GetValueOrDefault((season, from, to, numbers.Morphs[morph].Pattern)) ?? new double[layout.Ages]
                )
            );
        Move[] In(int season) =>
            [
                .. shares
                    .Keys.Where(move => move.Season == season && move.From != move.To)
                    .Select(move => (move.From, move.To))
                    .Distinct()
                    .Select(move => Of(season, move.From, move.To)),
            ];
        return [.. Enumerable.Range(0, layout.Seasons).Select(In)];
    }
}
