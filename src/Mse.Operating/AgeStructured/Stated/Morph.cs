namespace Mse.Operating;

/// <summary>
/// The life history of one sex and growth morph. All fish have their birthday on the first of January, and `time` is the share
/// of the year gone. A vector at age holds through the year.
/// </summary>
internal sealed class Morph
{
    private readonly double[] ages;
    private readonly AtAge? lengths;
    private readonly (Parameter Linf, Parameter K, Parameter T0)? growth;
    private readonly AtAge? weights;
    private readonly AtAge? catchWeights;
    private readonly (Parameter A, Parameter B)? weightAtLength;
    private readonly AtAge m;
    private readonly AtAge? maturity;
    private readonly (Parameter Midpoint, Parameter Slope, bool ByLength)? ogive;
    private readonly Parameter? lengthCv;

    public Morph(StockPart[] parts, bool spawns, AgeParameters given, int firstAge, int ageCount)
    {
        Parts = parts;
        ages = [.. Enumerable.Range(firstAge, ageCount).Select(age => (double)age)];
        Parameter Value(string stem, double? otherwise = null) => given.Value(parts, stem, Interval.Positive, otherwise);
        string Way(params string[] stems) =>
            given.Find(parts, stems)?.Stem
            ?? throw given.Table.Error($"give {string.Join(" or ", stems.Select(stem => $"'{stem}'"))}{Whose}.");
        AtAge Vector(string stem, Interval allowed) => given.Biology(parts, stem, allowed)!;

        string? ofLength = given.Find(parts, "length_at_age", "linf")?.Stem;
        if (ofLength == "linf")
            growth = (Value("linf"), Value("growth_k_per_year"), given.Value(parts, "t0", Interval.Any, 0));
        else if (ofLength is not null)
            lengths = Vector(ofLength, Interval.NonNegative);
        if (HasLengths)
            lengthCv = given.Value(parts, "length_cv", Interval.Share, 0.1);

        if (Way("weight_at_age", "weight_a") == "weight_a")
            weightAtLength = (Value("weight_a"), Value("weight_b"));
        else
            weights = Vector("weight_at_age", Interval.NonNegative);
        catchWeights = given.Biology(parts, "catch_weight_at_age", Interval.NonNegative);
        m =
            Way("m_at_age", "m_per_year") == "m_at_age"
                ? Vector("m_at_age", Interval.Positive)
                : new AtAge([
                    [.. Enumerable.Repeat(Value("m_per_year"), ageCount)],
                ]);

        string? ofMaturity = spawns ? Way("maturity_at_age", "maturity_a50", "maturity_l50") : null;
        if (ofMaturity == "maturity_at_age")
            maturity = Vector(ofMaturity, Interval.Share);
        else if (ofMaturity is not null)
            ogive = (Value(ofMaturity), Value("maturity_slope"), ofMaturity == "maturity_l50");
        if (ogive is { ByLength: false, Midpoint: { } midpoint } && midpoint.Fixed > ages[^1])
            given.Table.Refuse(midpoint.Name, "this is above the last age. For a length, use 'maturity_l50'.");
        if (!HasLengths && (weightAtLength is not null || ogive is { ByLength: true }))
            throw given.Table.Error(
                $"weight or maturity at length needs lengths{Whose}. Give 'linf' and 'growth_k_per_year', or 'length_at_age'."
            );
    }

    public StockPart[] Parts { get; }

    /// <summary>Of the recruits.</summary>
    public double Share => Parts.Aggregate(1.0, (product, part) => product * part.Share);

    public bool HasLengths => lengths is not null || growth is not null;

    private string Whose =>
        string.Join(' ', Parts.Select(part => part.Name)).Trim() is { Length: > 0 } name ? $" for the {name} fish" : "";

    /// <summary>Linf (1 - exp(-K (age + time - t0))), and never under 0.</summary>
    public double[] Length(Draw draw, int year, double time)
    {
        if (growth is not var (linf, k, t0))
            return lengths!.In(draw, year);
        double asymptote = draw[linf];
        double rate = draw[k];
        double origin = draw[t0];
        return Array.ConvertAll(ages, age => Math.Max(0, asymptote * (1 - Math.Exp(-rate * (age + time - origin)))));
    }

    public double LengthCv(Draw draw) => draw[lengthCv!];

    /// <summary>a x length^b.</summary>
    public double[] Weight(Draw draw, int year, double time)
    {
        if (weightAtLength is not var (a, b))
            return weights!.In(draw, year);
        double scale = draw[a];
        double power = draw[b];
        return Array.ConvertAll(Length(draw, year, time), length => scale * Math.Pow(length, power));
    }

    public double[] CatchWeight(Draw draw, int year, double time) => catchWeights?.In(draw, year) ?? Weight(draw, year, time);

    public double[] M(Draw draw, int year) => m.In(draw, year);

    /// <summary>Maturity x weight, and 0 for males.</summary>
    public double[] Fecundity(Draw draw, int year, double time)
    {
        double[] mature = maturity?.In(draw, year) ?? new double[ages.Length];
        if (ogive is var (midpoint, slope, byLength))
            mature = Array.ConvertAll(byLength ? Length(draw, year, time) : ages, size =>
                Selectivity.Logistic(size, draw[midpoint], draw[slope])
            );
        return mature.Times(Weight(draw, year, time));
    }
}
