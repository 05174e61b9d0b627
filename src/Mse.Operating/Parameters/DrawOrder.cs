using MathNet.Numerics;

namespace Mse.Operating;

/// <summary>
/// Which row of the draws a replicate takes.
/// Each pass uses every row once, in a seeded order that does not depend on the number of replicates.
/// </summary>
internal sealed class DrawOrder(int seed, int rows)
{
    private Pass? current;

    public int RowOf(int replicate)
    {
        if (rows == 0)
            return -1;
        Pass? pass = current;
        if (pass?.Number != replicate / rows)
            current = pass = new Pass(
                replicate / rows,
                Combinatorics.GeneratePermutation(rows, new RandomStream(seed, "draw order", replicate / rows).Sequence())
            );
        return pass.Rows[replicate % rows];
    }

    private sealed record Pass(int Number, int[] Rows);
}
