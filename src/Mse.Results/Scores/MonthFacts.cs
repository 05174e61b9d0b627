using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Results;

/// <summary>What is true of a month. A stock under its limit is under its trigger level too.</summary>
[Flags]
internal enum Facts : ushort
{
    None = 0,
    UnderLimit = 1,
    UnderTrigger = 2,
    UnderReference = 4,
    Closed = 8,
    Overfishing = 16,

    // The bits of two Zones, in which Limit is zero, and of an EstimatorStatus.
    RuleTrigger = 32,
    RuleTarget = 64,
    InForceTrigger = 128,
    InForceTarget = 256,
    Converged = 512,
    Failed = 1024,
    Capped = 2048,
    Simulated = 4096,
    Fallback = 8192,
}

/// <summary>The facts of each month of a future, counted and searched sixteen months at a time.</summary>
internal sealed class MonthFacts(int months)
{
    private const int Width = 16;

    // The padding is never Simulated, so it never matches.
    private readonly ushort[] facts = new ushort[months + Width];

    public Span<ushort> Months => facts.AsSpan(0, months);

    /// <summary>How many months have all of some facts and none of others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(Facts all, Facts none = Facts.None)
    {
        int bytes = 0;
        for (int first = 0; first < months; first += Width)
            bytes += BitOperations.PopCount(Matches(first, all, none));
        return bytes / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountInYear(int year, Facts all) => BitOperations.PopCount(Matches(12 * year, all, Facts.None) & 0xFF_FFFF) / 2;

    /// <summary>The first such month from one on, or the number of months if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int from, Facts all = Facts.None, Facts none = Facts.None)
    {
        for (int first = from; first < months; first += Width)
        {
            if (Matches(first, all, none) is not 0 and uint found)
                return first + BitOperations.TrailingZeroCount(found) / 2;
        }

        return months;
    }

    // Two bits for each month.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Matches(int first, Facts all, Facts none)
    {
        Vector256<ushort> relevant = Vector256.Create(facts, first) & Vector256.Create((ushort)(all | none | Facts.Simulated));
        return Vector256
            .Equals(relevant, Vector256.Create((ushort)(all | Facts.Simulated)))
            .AsByte()
            .ExtractMostSignificantBits();
    }
}
