namespace Mse.Population;

/// <summary>
/// Each sex's growth matrix as it acts on biomass, in the order that <see cref="SizeGrowth{T}"/> reads it:
/// [block of destinations][origin][destination]. Nothing shrinks, so a destination under its origin is left out.
/// </summary>
internal sealed class PackedGrowth(SizeBiology biology)
{
    public const int Block = 5;

    public double[] Females { get; } = Pack(biology.FemaleGrowth, biology.Bins.MidWeight);

    public double[] Males { get; } = Pack(biology.MaleGrowth, biology.Bins.MidWeight);

    public static int Padded(int bins) => (bins + Block - 1) / Block * Block;

    private static double[] Pack(double[] matrix, double[] weight)
    {
        int bins = weight.Length;
        double[] values = new double[Padded(bins) * (Padded(bins) + 1) / 2];
        int next = 0;
        for (int block = 0; block < bins; block += Block)
        {
            for (int from = 0; from < block + Block; from++)
            {
                for (int to = Math.Max(from, block); to < block + Block; to++)
                    values[next++] = to < bins ? matrix[from * bins + to] * (weight[to] / weight[from]) : 0;
            }
        }

        return values;
    }
}
