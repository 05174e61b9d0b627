namespace Mse.Core;

/// <summary>The values that a number may take. NaN and the infinities are never inside.</summary>
internal readonly record struct Interval(double Lower, double Upper, bool OpenLower = false, bool OpenUpper = false)
{
    public static Interval Any { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Positive { get; } = new(0, double.PositiveInfinity, OpenLower: true);

    public static Interval NonNegative { get; } = new(0, double.PositiveInfinity);

    public static Interval Share { get; } = new(0, 1);

    public static Interval Correlation { get; } = new(-1, 1, OpenLower: true, OpenUpper: true);

    public bool Contains(double value) =>
        double.IsFinite(value) && (OpenLower ? value > Lower : value >= Lower) && (OpenUpper ? value < Upper : value <= Upper);

    public override string ToString()
    {
        string lower = Invariant($"{(OpenLower ? "above" : "of at least")} {Lower}");
        string upper = Invariant($"{(OpenUpper ? "under" : "at most")} {Upper}");
        return (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => $"a number {lower} and {upper}",
            (true, false) => $"a number {lower}",
            (false, true) => $"a number {upper}",
            _ => "a finite number",
        };
    }
}
