using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>A hockey stick: Max x (x - Limit) / (Trigger - Limit), held between Min and Max.</summary>
internal readonly record struct Ramp(double Limit, double Trigger, double Min, double Max)
{
    /// <summary>The greatest share that it takes off.</summary>
    public double DeepestCut => Max > 0 ? 1 - Min / Max : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ZoneOf<T>(T x, T limit, T trigger)
        where T : struct, ILanes<T> => (int)Zone.Target - ((x < limit) & 1) - ((x < trigger) & 1);

    public static Zone ZoneOf(double x, double limit, double trigger) => (Zone)ZoneOf<Lanes1>(x, limit, trigger).Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ValueAt<T>(T x, T limit, T trigger, T min, T max)
        where T : struct, ILanes<T> => T.Max(min, T.Min(max, max * (x - limit) / (trigger - limit)));

    public static void CheckOrder(Node block, double limit, double trigger)
    {
        if (trigger <= limit)
            (block.Optional("trigger") ?? block).Report(
                Invariant(
                    $"the trigger ({trigger:G6}) must be above the limit ({limit:G6}). Raise the trigger or lower the limit."
                )
            );
    }

    public Advice At(double x) => new(ValueAt<Lanes1>(x, Limit, Trigger, Min, Max).Value, ZoneOf(x, Limit, Trigger));

    public Ramp Checked(Node block, string minKey, string maxKey)
    {
        CheckOrder(block, Limit, Trigger);
        if (Min > Max)
            block[minKey].Report($"'{minKey}' is above '{maxKey}'. Lower it.");
        return this;
    }

    public RuleShape Shape(RuleAxis x, RuleAxis y) =>
        new(
            x,
            y,
            [0, Limit + (Max > 0 ? Min / Max : 0) * (Trigger - Limit), Trigger, 1.5 * Trigger],
            [Min, Min, Max, Max],
            Limit,
            Trigger
        );
}
