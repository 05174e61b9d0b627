namespace Mse.Operating;

/// <summary>
/// The predation pressure of a projection: years of the index drawn at random (`resample`), or stated `years` in turn.
/// </summary>
internal sealed class PredationFuture
{
    private readonly double[] multipliers;
    private readonly bool inTurn;

    /// <summary>Reads an operating model's `predation:` block.</summary>
    public PredationFuture(Node block)
    {
        PredationIndex index = PredationReader.Read(block);
        if (block.Optional("years") is { } stated)
        {
            block.Optional("resample")?.Report("'resample' and 'years' both say which years come. Keep one.");
            multipliers = [.. stated.OneOrMore().Select(year => index.Multiplier(year.Integer(index.FirstYear, index.LastYear)))];
            inTurn = multipliers.Length > 0 ? true : throw stated.Error("the list is empty. Name at least one year.");
        }
        else
        {
            (int from, int to) = PredationReader.ReadYears(block.Block("resample"), index.FirstYear, index.LastYear);
            multipliers = index.Multipliers(from, to - from + 1);
        }
    }

    /// <summary>What a year that has not come is expected to bring.</summary>
    public double Mean => multipliers.Average();

    /// <summary>M over the base M in each year of a run, before events. Stated years start again when they run out.</summary>
    public double[] Multipliers(Draw draw, int firstYear, int count)
    {
        RandomStream random = draw.Stream("predation");
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(year =>
                    multipliers[inTurn ? year % multipliers.Length : (int)(random.Uniform(firstYear + year) * multipliers.Length)]
                ),
        ];
    }
}
