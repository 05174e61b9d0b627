using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>A hockey stick: Max x (x - Limit) / (Trigger - Limit), held between Min and Max.</summary>
internal readonly record struct Ramp(double Limit, double Trigger, double Min, double Max)
{
    /// <summary>The greatest share that it takes off.</summary>
    public double DeepestCut => Max > 0 ? 1 - Min / Max : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Zone ZoneOf(double x, double limit, double trigger) => (Zone)((x < limit ? 0 : 1) + (x < trigger ? 0 : 1));

    public static void CheckOrder(Node block, double limit, double trigger)
    {
        if (trigger <= limit)
            (block.Optional("trigger") ?? block).Report(
                Invariant(
                    $"the trigger ({trigger:G6}) must be above the limit ({limit:G6}). Raise the trigger or lower the limit."
                )
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Advice At(double x)
    {
        Zone zone = ZoneOf(x, Limit, Trigger);
        return new Advice(double.MaxNative(Min, double.MinNative(Max, Max * (x - Limit) / (Trigger - Limit))), zone);
    }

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
