using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// The growth matrix of five parameters, which is kept until they change. It is laid out as <see cref="LengthStepKernel"/> reads
/// it: a padded square whose rows are the bins of origin, then the transpose, which takes no part in the gradient.
/// </summary>
internal sealed class GrowthMatrixKernel(LengthSpecification spec, double fraction) : IKernel
{
    private readonly LengthGrowthMatrix matrix = new(spec.Grid, spec.Conventions);
    private readonly double[] laidOut = new double[Length(spec.Grid.Bins)];
    private LengthGrowth? last;

    public static int Length(int bins) => 2 * LaneKernel.WidthOf(bins) * LaneKernel.WidthOf(bins);

    /// <summary>Writes a matrix in that layout, over zeroes or over another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] LayOut(double[] chances, int bins, double[] into)
    {
        int width = LaneKernel.WidthOf(bins);
        for (int from = 0; from < bins; from++)
        {
            ReadOnlySpan<double> row = chances.AsSpan(from * bins, bins);
            row.CopyTo(into.AsSpan(from * width));
            for (int to = 0; to < row.Length; to++)
                into[(width + to) * width + from] = row[to];
        }

        return into;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> values = call.Input(0);
        var growth = new LengthGrowth(values[0], values[1], values[2], values[3], values[4], fraction);
        if (growth != last)
            LayOut(matrix.Fill(growth), spec.Grid.Bins, laidOut);
        last = growth;
        laidOut.CopyTo(call.Output);
    }

    public void Reverse(KernelCall call) =>
        matrix.AddGradient(call.OutputAdjoint, LaneKernel.WidthOf(spec.Grid.Bins), call.InputAdjoint(0));
}
