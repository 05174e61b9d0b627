using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>The months of one quantity under each of <see cref="ScoreLayout.BandEdges"/>.</summary>
internal struct BandCounts<T>
    where T : struct, ILanes<T>
{
    private T first;
    private T second;
    private T third;
    private T fourth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value, T level)
    {
        first += (value < ScoreLayout.BandEdges[0] * ScoreLayout.Below * level) & 1;
        second += (value < ScoreLayout.BandEdges[1] * ScoreLayout.Below * level) & 1;
        third += (value < ScoreLayout.BandEdges[2] * ScoreLayout.Below * level) & 1;
        fourth += (value < ScoreLayout.BandEdges[3] * ScoreLayout.Below * level) & 1;
    }

    public readonly void Store(ScoreLanes scores, int quantity)
    {
        int column = ScoreLayout.FirstBand + quantity * ScoreLayout.Edges;
        scores.Set(column, first);
        scores.Set(column + 1, second);
        scores.Set(column + 2, third);
        scores.Set(column + 3, fourth);
    }
}
