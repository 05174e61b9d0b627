namespace Mse.Operating;

/// <summary>What a minimum size would release of one fleet's landings, from their lengths at age.</summary>
/// <param name="layout">The stock's.</param>
/// <param name="edges">Each length bin's lower edge. Lengths are even within a bin.</param>
/// <param name="morphs">In the layout's order.</param>
internal sealed class LengthRelease(AgeLayout layout, double[] edges, LengthRelease.Morph[] morphs)
{
    public Undersized Under(double size)
    {
        double Width(int bin) => bin + 1 < edges.Length ? edges[bin + 1] - edges[bin] : edges[bin] - edges[bin - 1];
        double[] under = [.. edges.Select((edge, bin) => Math.Clamp((size - edge) / Width(bin), 0, 1))];
        double[] Shares(bool weighs, bool surviving) =>
            layout.Row(place =>
            {
                Morph morph = morphs[place];
                double[] kept = weighs ? morph.Kept.Times(morph.Weights) : morph.Kept;
                double[] released = kept.Times(
                    surviving ? under.Times(Array.ConvertAll(morph.Mortality, dying => 1 - dying)) : under
                );
                return SynthesisLengths.AtAge(morph.Key, released).Over(SynthesisLengths.AtAge(morph.Key, kept));
            });
        return new Undersized(Shares(false, false), Shares(true, false), Shares(false, true), Shares(true, true));
    }

    /// <summary><paramref name="Key"/> is [age][length], and the rest are by length.</summary>
    internal sealed record Morph(double[][] Key, double[] Weights, double[] Kept, double[] Mortality);
}
