using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>A sum of logs, with one log taken for many terms.</summary>
internal struct LogProduct()
{
    private double product = 1;
    private double sum;

    public readonly double Value => sum + Math.Log(product);

    /// <summary>Adds the log of this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor)
    {
        double next = product * factor;
        if (next > 1e-250 && next < 1e250)
            product = next;
        else
            Restart(factor);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Restart(double factor)
    {
        sum += Math.Log(product) + Math.Log(factor);
        product = 1;
    }
}
