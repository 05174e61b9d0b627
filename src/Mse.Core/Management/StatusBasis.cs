namespace Mse.Core;

/// <summary>What a stock's status is measured against. Two statuses can be compared only if they share it.</summary>
/// <param name="Name">As results name it.</param>
/// <param name="Ratio">The spawning potential ratio, on that basis.</param>
/// <param name="Years">The years that are averaged, on that basis.</param>
internal sealed record StatusBasis(string Name, double? Ratio = null, (int From, int To)? Years = null)
{
    public static StatusBasis Msy { get; } = new("MSY");

    /// <summary>On the basis of stated levels, the SSB if one is stated.</summary>
    public double? Ssb { get; init; }

    /// <summary>Its name, with what tells it from others of that name.</summary>
    public string FullName => Ssb is { } ssb ? $"a stated SSB of {Figures.Number(ssb, 6)}" : Name;

    public static StatusBasis Stated(double? ssb) => new("stated levels") { Ssb = ssb };

    public static StatusBasis Spr(double ratio) => new(Invariant($"SPR {100 * ratio:0.#}%"), Ratio: ratio);

    public static StatusBasis MeanOf(int from, int to) => new(Invariant($"mean of {from}-{to}"), Years: (from, to));
}
