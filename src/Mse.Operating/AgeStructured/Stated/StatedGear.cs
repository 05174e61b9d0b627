using MathNet.Numerics.Distributions;

namespace Mse.Operating;

/// <summary>
/// A fleet's `selectivity`, `retention` and `discard_mortality`. A curve on length is taken at the mean length at age.
/// </summary>
internal sealed class StatedGear
{
    // One relative to a mean of ages may pass 1. One far above that is a percentage.
    private static readonly Interval Selectivities = new(0, 10);

    private readonly Morph[] morphs;
    private readonly Curve selectivity;
    private readonly Curve? retention;
    private readonly Parameter discardMortality;

    public StatedGear(Node block, string name, Morph[] morphs, AgeParameters given)
    {
        this.morphs = morphs;
        selectivity = ReadCurve(block.Optional("selectivity"), $"selectivity_{name}", Selectivities, given)
            ?? throw block.Error($"'selectivity' is missing. Give a curve, a list by age, or a vector 'selectivity_{name}'.");
        retention = ReadCurve(block.Optional("retention"), $"retention_{name}", Interval.Share, given);
        discardMortality = given.Table.Declare(
            $"discard_mortality_{name}",
            Interval.Share,
            block.Optional("discard_mortality"),
            1
        );
    }

    // A morph's values at age, given those ages and how to get their lengths.
    private delegate double[] Curve(Draw draw, int morph, double[] ages, Func<double[]> lengths);

    public bool HasRetention => retention is not null;

    /// <summary><paramref name="time"/> is the middle of the season, as a share of the year.</summary>
    public Gear At(Draw draw, AgeLayout layout, int year, double time)
    {
        double[] ages = [.. Enumerable.Range(layout.FirstAge, layout.Ages).Select(age => (double)age)];
        double[] Row(Curve curve) => layout.Row(morph => curve(draw, morph, ages, () => morphs[morph].Length(draw, year, time)));
        double mortality = draw[discardMortality];
        double[] selected = Row(selectivity);
        double[] landed = retention is null ? selected : selected.Times(Row(retention));
        double[] killed = [.. landed.Select((kept, cell) => kept + (selected[cell] - kept) * mortality)];
        double[] weights = layout.Row(morph => morphs[morph].CatchWeight(draw, year, time));
        Undersized Under(double size)
        {
            double[] shares = layout.Row(morph =>
                SharesUnder(size, morphs[morph].Length(draw, year, time), morphs[morph].LengthCv(draw))
            );
            return new Undersized(shares, shares, shares.Times(1 - mortality), shares.Times(1 - mortality));
        }

        return new Gear(killed, killed.Times(weights), landed, landed.Times(weights)) { Under = Under };
    }

    // Length at age is normal.
    private static double[] SharesUnder(double size, double[] lengths, double cv) => Array.ConvertAll(lengths, length => cv
                * length
            > 0
                ? Normal.CDF(length, cv * length, size)
            : length < size ? 1
            : 0);

    private Curve? ReadCurve(Node? block, string name, Interval allowed, AgeParameters given)
    {
        if (block is null)
            return ReadVectors(name, allowed, given);
        if (!block.IsMap)
        {
            AtAge listed = given.Listed(name, block, allowed);
            return (draw, _, _, _) => listed.In(draw, 0);
        }

        Parameter Declare(string key, Interval range) =>
            given.Table.Declare(
                $"{name}_{key}",
                range,
                given.Table.Draws?.Has($"{name}_{key}") == true ? block.Optional(key) : block[key],
                null
            );
        bool isDomed = block["type"].Choice("logistic", "double_logistic") == "double_logistic";
        bool byLength = block.Optional("by")?.Choice("age", "length") == "length";
        if (byLength && !morphs.All(morph => morph.HasLengths))
            throw block["by"].Error("this stock has no lengths. Give it 'linf' and 'growth_k_per_year', or 'length_at_age'.");
        Parameter[] shape = [Declare("midpoint", Interval.NonNegative), Declare("slope", Interval.Positive)];
        if (!byLength && shape[0].Fixed > given.LastAge)
            block["midpoint"].Report("this is above the last age. For a length, add 'by: length'.");
        if (isDomed)
            shape = [.. shape, Declare("falling_midpoint", Interval.Positive), Declare("falling_slope", Interval.Positive)];
        return (draw, _, ages, lengths) =>
        {
            double[] values = draw[shape];
            return Array.ConvertAll(byLength ? lengths() : ages, size =>
                isDomed
                    ? Selectivity.DoubleLogistic(size, values[0], values[1], values[2], values[3])
                    : Selectivity.Logistic(size, values[0], values[1])
            );
        };
    }

    private Curve? ReadVectors(string stem, Interval allowed, AgeParameters given)
    {
        string?[] names = Array.ConvertAll(morphs, morph => given.Find(morph.Parts, stem)?.Name);
        if (names.All(name => name is null))
            return null;
        if (names.Contains(null))
            throw given.Table.Error(
                $"'{names.First(name => name is not null)}' covers only some fish. Add '{stem}' for the others."
            );
        AtAge[] vectors = Array.ConvertAll(names, name => given.Vector(name!, allowed));
        return (draw, morph, _, _) => vectors[morph].In(draw, 0);
    }
}
