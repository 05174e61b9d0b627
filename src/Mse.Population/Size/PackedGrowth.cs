namespace Mse.Population;

/// <summary>
/// Both sexes' growth matrices in the order that <see cref="SizeKernel{T}"/> reads them: [block of
/// destinations][sex][origin][destination].
/// </summary>
internal sealed class PackedGrowth
{
    public const int Block = 5;

    public PackedGrowth(SizeBiology biology)
    {
        int bins = biology.Bins.Count;
        List<double> values = new(Padded(bins) * (Padded(bins) + Block));
        for (int block = 0; block < bins; block += Block)
        {
            foreach (double[] matrix in (ReadOnlySpan<double[]>)[biology.FemaleGrowth, biology.MaleGrowth])
            {
                for (int from = 0; from < Math.Min(block + Block, bins); from++)
                {
                    for (int to = block; to < block + Block; to++)
                        values.Add(to < bins ? matrix[from * bins + to] : 0);
                }
            }
        }

        Values = [.. values];
    }

    public double[] Values { get; }

    public static int Padded(int bins) => (bins + Block - 1) / Block * Block;
}
