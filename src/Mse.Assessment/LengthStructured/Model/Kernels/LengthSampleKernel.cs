using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// What one record sees, from padded rows of the share that is taken and of the numbers: their product, which is zero outside the
/// record's own bins, and then its total in the record's unit.
/// </summary>
internal sealed class LengthSampleKernel : LaneKernel
{
    private readonly double[] counted;
    private readonly double[] worth;

    /// <param name="sampling">The record's bins and unit.</param>
    /// <param name="weights">Of one animal in every bin.</param>
    public LengthSampleKernel(LengthSampling sampling, double[] weights)
    {
        counted = new double[WidthOf(weights.Length)];
        counted.AsSpan(0, weights.Length)[sampling.Bins].Fill(1);
        worth = sampling.Unit == CatchUnit.Numbers ? counted : Padded(weights, counted.Length);
    }

    public (Taped Lengths, Taped Total) Of(Taped taken, Taped numbers)
    {
        Taped both = numbers.Tape.Apply(this, counted.Length + 1, taken, numbers);
        return (both[..^1], both[^1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward<T>(KernelCall call)
    {
        int width = counted.Length;
        var taken = new LaneRow<T>(call.Input(0), width);
        var numbers = new LaneRow<T>(call.Input(1), width);
        var within = new LaneRow<T>(counted, width);
        var perAnimal = new LaneRow<T>(worth, width);
        var lengths = new LaneRow<T>(call.Output, width);
        LaneSum<T> total = default;
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T seen = lengths[bin] = taken[bin] * within[bin] * numbers[bin];
            total.Add(seen * perAnimal[bin]);
        }

        call.Output[width] = total.Total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reverse<T>(KernelCall call)
    {
        int width = counted.Length;
        var taken = new LaneRow<T>(call.Input(0), width);
        var numbers = new LaneRow<T>(call.Input(1), width);
        var within = new LaneRow<T>(counted, width);
        var perAnimal = new LaneRow<T>(worth, width);
        var byTaken = new LaneRow<T>(call.InputAdjoint(0), width);
        var byNumbers = new LaneRow<T>(call.InputAdjoint(1), width);
        var byLengths = new LaneRow<T>(call.OutputAdjoint, width);
        T byTotal = T.All(call.OutputAdjoint[width]);
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T bySeen = T.MultiplyAdd(byTotal, perAnimal[bin], byLengths[bin]) * within[bin];
            byTaken[bin] += bySeen * numbers[bin];
            byNumbers[bin] += bySeen * taken[bin];
        }
    }
}
