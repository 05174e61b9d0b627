namespace Mse.Core;

/// <summary>What a stock's status is measured against. Two statuses can be compared only if they share it.</summary>
/// <param name="Name">As results name it.</param>
/// <param name="Ratio">The spawning potential ratio, on that basis.</param>
/// <param name="Years">The years that are averaged, on that basis.</param>
internal sealed record StatusBasis(string Name, double? Ratio = null, (int From, int To)? Years = null)
{
    public static StatusBasis Msy { get; } = new("MSY");

    public static StatusBasis Stated { get; } = new("stated levels");

    public static StatusBasis Spr(double ratio) => new(Invariant($"SPR {100 * ratio:0.#}%"), Ratio: ratio);

    public static StatusBasis MeanOf(int from, int to) => new(Invariant($"mean of {from}-{to}"), Years: (from, to));
}
