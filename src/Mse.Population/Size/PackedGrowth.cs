namespace Mse.Population;

/// <summary>
/// Both sexes' growth matrices as they act on biomass, in the order that <see cref="SizeKernel{T}"/> reads them:
/// [block of destinations][sex][origin][destination]. Nothing shrinks, so a destination under its origin is left out.
/// </summary>
internal sealed class PackedGrowth
{
    public const int Block = 5;

    public PackedGrowth(SizeBiology biology)
    {
        int bins = biology.Bins.Count;
        double[] weight = biology.Bins.MidWeight;
        Values = new double[Padded(bins) * (Padded(bins) + 1)];
        int next = 0;
        for (int block = 0; block < bins; block += Block)
        {
            foreach (double[] matrix in (ReadOnlySpan<double[]>)[biology.FemaleGrowth, biology.MaleGrowth])
            {
                for (int from = 0; from < block + Block; from++)
                {
                    for (int to = Math.Max(from, block); to < block + Block; to++)
                        Values[next++] = to < bins ? matrix[from * bins + to] * (weight[to] / weight[from]) : 0;
                }
            }
        }
    }

    public double[] Values { get; }

    public static int Padded(int bins) => (bins + Block - 1) / Block * Block;
}
