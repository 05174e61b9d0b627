using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// One season, from the numbers, the year's recruits, their sizes, total mortality Z and a growth matrix. It gives padded rows:
/// the numbers N once recruits have joined, the mean numbers N (1 - exp(-Z)) / Z, and the survivors N exp(-Z) when grown.
/// </summary>
/// <param name="bins">Without the padding.</param>
/// <param name="recruitShare">The share of the year's recruits that joins at the season's start.</param>
/// <param name="canShrink">False if the growth matrix is zero under its diagonal.</param>
internal sealed class LengthStepKernel(int bins, double recruitShare, bool canShrink) : LaneKernel
{
    public const int Start = 0;
    public const int Mean = 1;
    public const int Grown = 2;
    public const int Rows = 6;

    // The rows that only the adjoint reads.
    private const int Survivors = 3;
    private const int Survival = 4;
    private const int MeanSurvival = 5;

    private const int Numbers = 0;
    private const int Recruits = 1;
    private const int Sizes = 2;
    private const int Z = 3;
    private const int Matrix = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward<T>(KernelCall call)
    {
        int width = WidthOf(bins);
        Span<double> output = call.Output;
        var numbers = new LaneRow<T>(call.Input(Numbers), width);
        var sizes = new LaneRow<T>(call.Input(Sizes), width);
        var z = new LaneRow<T>(call.Input(Z), width);
        var start = new LaneRow<T>(output, width, Start);
        var mean = new LaneRow<T>(output, width, Mean);
        var survivors = new LaneRow<T>(output, width, Survivors);
        var survival = new LaneRow<T>(output, width, Survival);
        var meanSurvival = new LaneRow<T>(output, width, MeanSurvival);
        T joining = T.All(recruitShare * call.Input(Recruits)[0]);
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T alive = start[bin] = T.MultiplyAdd(joining, sizes[bin], numbers[bin]);
            T surviving = survival[bin] = LaneMath.Exp(T.All(0) - z[bin]);
            T onAverage = meanSurvival[bin] = (T.All(1) - surviving) / z[bin];
            survivors[bin] = alive * surviving;
            mean[bin] = alive * onAverage;
        }

        var matrix = new LaneRow<T>(call.Input(Matrix), width * width);
        var grown = new LaneRow<T>(output, width, Grown);
        for (nint to = 0; to < width; to += T.Count)
            grown[to] = Columns(matrix, width, to, survivors, 0, canShrink ? bins : Math.Min(bins, to + T.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reverse<T>(KernelCall call)
    {
        int width = WidthOf(bins);
        Span<double> output = call.Output;
        Span<double> byOutput = call.OutputAdjoint;
        var byGrown = new LaneRow<T>(byOutput, width, Grown);
        var byStart = new LaneRow<T>(byOutput, width, Start);
        var byMean = new LaneRow<T>(byOutput, width, Mean);
        var start = new LaneRow<T>(output, width, Start);
        var survival = new LaneRow<T>(output, width, Survival);
        var meanSurvival = new LaneRow<T>(output, width, MeanSurvival);
        var z = new LaneRow<T>(call.Input(Z), width);
        var sizes = new LaneRow<T>(call.Input(Sizes), width);
        var transpose = new LaneRow<T>(call.Input(Matrix), width * width, 1);
        var byNumbers = new LaneRow<T>(call.InputAdjoint(Numbers), width);
        var bySizes = new LaneRow<T>(call.InputAdjoint(Sizes), width);
        var byZ = new LaneRow<T>(call.InputAdjoint(Z), width);
        T joining = T.All(recruitShare * call.Input(Recruits)[0]);
        LaneSum<T> byJoining = default;
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T bySurviving = Columns(transpose, width, bin, byGrown, canShrink ? 0 : bin, bins) * survival[bin];
            T byAlive = byStart[bin] + byMean[bin] * meanSurvival[bin] + bySurviving;
            byNumbers[bin] += byAlive;
            bySizes[bin] += byAlive * joining;
            byJoining.Add(byAlive * sizes[bin]);
            byZ[bin] += start[bin] * (byMean[bin] * (survival[bin] - meanSurvival[bin]) / z[bin] - bySurviving);
        }

        call.InputAdjoint(Recruits)[0] += recruitShare * byJoining.Total;
        var survivors = new LaneRow<T>(output, width, Survivors);
        var byMatrix = new LaneRow<T>(call.InputAdjoint(Matrix), width * width);
        for (nint to = 0; to < width; to += T.Count)
        {
            T byArrivals = byGrown[to];
            nint end = Math.Min(bins, to + T.Count);
            for (nint from = 0, entry = to; from < end; from++, entry += width)
                byMatrix[entry] = T.MultiplyAdd(survivors.All(from), byArrivals, byMatrix[entry]);
        }
    }

    // A vector of columns of the weighted sum of some rows. They go in pairs from an even row, and a padding row is zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Columns<T>(LaneRow<T> matrix, nint width, nint column, LaneRow<T> weights, nint firstRow, nint endRow)
        where T : struct, ILanes<T>
    {
        T even = T.All(0);
        T odd = T.All(0);
        for (nint row = firstRow, entry = firstRow * width + column; row < endRow; row += 2, entry += 2 * width)
        {
            even = T.MultiplyAdd(weights.All(row), matrix[entry], even);
            odd = T.MultiplyAdd(weights.All(row + 1), matrix[entry + width], odd);
        }

        return even + odd;
    }
}
