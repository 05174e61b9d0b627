namespace Mse.Population;

/// <summary>Bins of equal tail weight from 0 g, the last a plus group. Length in mm is (weight / a)^(1/b).</summary>
internal sealed class SizeBins
{
    public SizeBins(int count, double width, double weightA, double weightB)
    {
        double Length(double grams) => Math.Pow(grams / weightA, 1 / weightB);
        MidWeight = MidWeights(count, width);
        MidLength = Array.ConvertAll(MidWeight, Length);
        UpperLength = [.. Enumerable.Range(1, count).Select(bin => Length(bin * width))];
    }

    public int Count => MidWeight.Length;

    /// <summary>Grams.</summary>
    public double[] MidWeight { get; }

    public double[] MidLength { get; }

    public double[] UpperLength { get; }

    public static double[] MidWeights(int count, double width) =>
        [.. Enumerable.Range(0, count).Select(bin => (bin + 0.5) * width)];
}
