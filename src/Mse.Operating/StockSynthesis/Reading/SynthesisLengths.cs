using MathNet.Numerics.Providers.LinearAlgebra;

namespace Mse.Operating;

/// <summary>A report's AGE_LENGTH_KEY, weights at length and LEN_SELEX. The key is that of one year.</summary>
internal sealed class SynthesisLengths
{
    private const string KeySection = "AGE_LENGTH_KEY";

    private readonly ReportText text;
    private readonly SynthesisNumbers numbers;
    private readonly ReportTable curves;
    private readonly YearRows<(string Factor, int Fleet, int Sex)> rows;
    private readonly Dictionary<(int Season, int SubSeason, int Morph), int> keyLines = [];
    private readonly Dictionary<(int Season, int SubSeason, int Morph), double[][]> keys = [];
    private readonly Dictionary<(int Pattern, int Sex), double[]> weights = [];

    public SynthesisLengths(ReportText text, SynthesisDefinitions definitions, SynthesisSeries series, SynthesisNumbers numbers)
    {
        this.text = text;
        this.numbers = numbers;
        MidSeason = definitions.SubSeasons / 2 + 1;
        curves = text.Table("LEN_SELEX", "Factor", "Fleet", "Label");
        rows = new(series.FirstYear);
        int[] key = [curves.Column("Fleet"), curves.Column("Sex|Gender"), curves.Column("Yr|Year")];
        foreach (ReportRow row in curves.Rows)
            rows.Add((row.Word(0), row.Integer(key[0]), row.Integer(key[1])), row.Integer(key[2]), row);

        ReportTable biology = text.Table("BIOLOGY", "Bin", "Low|Len_lo");
        int? pattern = biology.OptionalColumn("GP");
        ILookup<int, ReportRow> byPattern = biology.Rows.ToLookup(row => pattern is { } column ? row.Integer(column) : 1);
        Edges = [.. byPattern[numbers.Morphs[0].Pattern].Select(row => row.Amount(biology.Column("Low|Len_lo")))];
        foreach (SynthesisMorph morph in numbers.Morphs)
        {
            int column = biology.Column(morph.Sex == 1 ? "Wt_F|Wt_len_F|Wt_len|Wt_len-F" : "Wt_M|Wt_len_M|Wt_len-M");
            weights[(morph.Pattern, morph.Sex)] =
            [
                .. byPattern[byPattern.Contains(morph.Pattern) ? morph.Pattern : 1].Select(row => row.Amount(column)),
            ];
        }

        int bins = curves.Headings.Words.Length - curves.Column("Label") - 1;
        if (bins < 2 || weights.Values.Append(Edges).Any(values => values.Length != bins))
            throw biology.Headings.Error(
                Invariant($"this table does not have the {bins} lengths of LEN_SELEX. {ReportRow.Damaged}")
            );
        FindKeys();
    }

    /// <summary>Each length bin's lower edge.</summary>
    public double[] Edges { get; }

    /// <summary>The sub-season, from 1, that starts at the middle of a season.</summary>
    public int MidSeason { get; }

    public double[] Weights(int morph) => weights[(numbers.Morphs[morph].Pattern, numbers.Morphs[morph].Sex)];

    /// <summary>A row such as `Lsel` or `Keep`, or null.</summary>
    public double[]? Curve(string factor, SynthesisFleet fleet, int morph, int year) =>
        rows.In((factor, fleet.Number, numbers.Morphs[morph].Sex), year) is { } row ? curves.Last(row, Edges.Length) : null;

    public double[] Required(string factor, SynthesisFleet fleet, int morph, int year) =>
        Curve(factor, fleet, morph, year)
        ?? throw curves.Headings.Error(
            Invariant($"there is no row {factor} for fleet {fleet.Number} in {year}. {ReportRow.Damaged}")
        );

    /// <summary>[age][length]. A key that is not printed gives way to that of mid-season.</summary>
    public double[][] Key(int season, int subSeason, int morph)
    {
        (int, int, int) place = (season + 1, subSeason, numbers.Morphs[morph].Number);
        if (keys.TryGetValue(place, out double[][]? known))
            return known;
        if (keyLines.TryGetValue(place, out int line))
            return keys[place] = ReadKey(line);
        return subSeason != MidSeason
            ? Key(season, MidSeason, morph)
            : throw text.Error(
                text.Section(KeySection),
                KeySection,
                Invariant(
                    $"there is no key for season {season + 1} and morph {numbers.Morphs[morph].Number}. {ReportRow.Damaged}"
                )
            );
    }

    /// <summary>Σ key x values, at each age.</summary>
    public static double[] AtAge(double[][] key, double[] values) =>
        Array.ConvertAll(key, lengths => LinearAlgebraControl.Provider.DotProduct(lengths, values));

    private void FindKeys()
    {
        int start = text.Section(KeySection);
        for (
            int? line = text.Search("Seas:", start, 20);
            line is { } found;
            line = text.Search("Seas:", found + 1, Edges.Length + 12)
        )
        {
            ReportRow row = text.Row(found, KeySection);
            int? After(string label) => ReportTable.Find(row.Words, label) is >= 0 and int place ? row.Integer(place + 1) : null;
            if (After("Seas:") is { } season && After("Morph:") is { } morph)
                keyLines.TryAdd((season, After("Sub_Seas:") ?? MidSeason, morph), found);
        }

        // Reading those that a fishery uses shows at once whether the file is whole.
        for (int season = 0; season < numbers.Layout.Seasons; season++)
        {
            for (int morph = 0; morph < numbers.Morphs.Length; morph++)
                Key(season, MidSeason, morph);
        }
    }

    // The longest bin comes first.
    private double[][] ReadKey(int line)
    {
        int ages = numbers.Layout.Ages;
        if (line + Edges.Length + 2 >= text.LineCount)
            throw text.Error(
                text.LineCount - 1,
                KeySection,
                "the file ends inside this table, so it is cut off. Copy it again, or run the model again."
            );
        var table = new ReportTable(text.Row(line + 1, KeySection), []);
        double[][] byLength =
        [
            .. Enumerable
                .Range(0, Edges.Length)
                .Select(bin => table.Last(text.Row(line + 1 + Edges.Length - bin, KeySection), ages)),
        ];
        double[][] key = [.. Enumerable.Range(0, ages).Select(age => Array.ConvertAll(byLength, bin => bin[age]))];
        int odd = Array.FindIndex(key, lengths => lengths.Sum() is > 0 and var total && Math.Abs(total - 1) > 0.02);
        return odd < 0
            ? key
            : throw table.Headings.Error(Invariant($"the lengths of age {odd} do not add up to 1. {ReportRow.Damaged}"));
    }
}
