namespace Mse.Operating;

/// <summary>
/// Turns numbers by bin (females then males, in the sea or in the catch) into a series' value and its size classes.
/// </summary>
internal delegate double SizeReading(SizeDraw draw, ReadOnlySpan<double> numbers, Span<double> sizes);

internal sealed record SizeMeasure(string Name, bool IsFlow, int SizeBins, SizeReading Of) : Measure(Name, IsFlow, SizeBins);

/// <summary>What a series can measure in the size model.</summary>
internal sealed class SizeMeasures(int bins, double width, ParameterTable parameters)
{
    public static IReadOnlyList<string> Names { get; } =
    ["numbers", "recruits", "post_recruits", "catch_numbers", "catch_samples"];

    private SizeMeasure? samples;

    public Measure Read(string name, Node series)
    {
        if (name == "catch_samples")
            return samples ??= Samples(name);

        // Recruits are the animals in bins whose mid-weight is under `split_weight`.
        int split = name is "recruits" or "post_recruits"
            ? (int)Math.Clamp(Math.Ceiling(series["split_weight"].Number(Interval.Positive) / width - 0.5), 0, bins)
            : 0;
        (int first, int end) = name == "recruits" ? (0, split) : (split, bins);
        return new SizeMeasure(name, name == "catch_numbers", bins, (_, numbers, sizes) =>
        {
            double total = 0;
            for (int bin = 0; bin < bins; bin++)
            {
                double both = bin >= first && bin < end ? numbers[bin] + numbers[bins + bin] : 0;
                if (!sizes.IsEmpty)
                    sizes[bin] = both;
                total += both;
            }

            return total;
        });
    }

    // The numbers caught, in the bins of mature females, then of males, then of immatures.
    // The defaults are the centres of the assessment's priors.
    private SizeMeasure Samples(string name)
    {
        Parameter weight = parameters.Declare("sample_maturity_weight", Interval.Positive, 4.32);
        Parameter slope = parameters.Declare("sample_maturity_slope", Interval.Positive, 1.58);
        Parameter females = parameters.Declare("mature_female_share", Interval.Share, 1);
        Parameter males = parameters.Declare("male_identification", Interval.Share, 0.95);
        return new SizeMeasure(name, IsFlow: true, SampleGroups.Count * bins, (stock, numbers, sizes) =>
        {
            Draw draw = stock.Source;
            if (!sizes.IsEmpty)
                new SampleGroups(draw[weight], draw[slope], draw[females], draw[males]).Sort(
                    stock.Biology.Bins.MidWeight,
                    numbers[..bins],
                    numbers[bins..],
                    sizes
                );
            double total = 0;
            foreach (double caught in numbers)
                total += caught;
            return total;
        });
    }
}
