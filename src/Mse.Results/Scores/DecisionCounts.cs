using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>The two rows of a decision table in which the rule cuts.</summary>
internal struct DecisionCounts<T>
    where T : struct, ILanes<T>
{
    private Row limit;
    private Row trigger;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T zone, T isUnderLimit, T isLow)
    {
        limit.Add(zone.Is(Zone.Limit) & 1, isUnderLimit, isLow);
        trigger.Add(zone.Is(Zone.Trigger) & 1, isUnderLimit, isLow);
    }

    public readonly void Store(ScoreLanes scores, Tally first)
    {
        limit.Store(scores, first);
        trigger.Store(scores, first + 3);
    }

    private struct Row
    {
        private T underLimit;
        private T low;
        private T all;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T count, T isUnderLimit, T isLow)
        {
            underLimit += isUnderLimit & count;
            low += isLow & count;
            all += count;
        }

        public readonly void Store(ScoreLanes scores, Tally first)
        {
            scores.Set(first, underLimit);
            scores.Set(first + 1, low - underLimit);
            scores.Set(first + 2, all - low);
        }
    }
}
