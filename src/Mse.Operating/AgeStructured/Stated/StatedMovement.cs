namespace Mse.Operating;

/// <summary>The entries of `movement:`. Each moves a share of one area's fish to another at the end of a season.</summary>
internal sealed class StatedMovement
{
    private readonly Node block;
    private readonly AgeLayout layout;
    private readonly List<string> areas;
    private readonly List<(int Season, int From, int To, Parameter[] Shares)> entries = [];

    public StatedMovement(Node model, AgeLayout layout, IReadOnlyList<string> areaNames, ParameterTable table)
    {
        this.layout = layout;
        areas = [.. areaNames];
        block = model.Optional("movement") ?? model;
        foreach (Node entry in model.Optional("movement")?.Items() ?? [])
        {
            int from = areas.IndexOf(entry["from"].Choice(areas));
            int to = areas.IndexOf(entry["to"].Choice(areas));
            int season = (entry.Optional("season")?.Integer(1, layout.Seasons) ?? layout.Seasons) - 1;
            if (from == to || entries.Exists(other => (other.Season, other.From, other.To) == (season, from, to)))
                throw entry.Error(
                    from == to
                        ? "'from' and 'to' are the same area. Fish that do not move stay."
                        : "this movement is given twice. Keep one."
                );
            string name = $"movement_{areas[from]}_{areas[to]}" + (layout.Seasons > 1 ? Invariant($"_{season + 1}") : "");
            Node share = entry["share"];
            Parameter[] shares = share.IsList
                ? table.DeclareVector(name, layout.Ages, Interval.Share, share, layout.FirstAge)!
                : [.. Enumerable.Repeat(table.Declare(name, Interval.Share, share, null), layout.Ages)];
            entries.Add((season, from, to, shares));
        }
    }

    public Move[] In(Draw draw, int season)
    {
        Move[] moves =
        [
            .. entries
                .Where(entry => entry.Season == season)
                .Select(entry => new Move(entry.From, entry.To, layout.Row(_ => draw[entry.Shares]))),
        ];
        foreach (IGrouping<int, Move> leaving in moves.GroupBy(move => move.From))
        {
            if (Enumerable.Range(0, layout.Ages).Any(age => leaving.Sum(move => move.Shares[age]) > 1 + 1e-9))
                throw block.Error($"more than all the fish of '{areas[leaving.Key]}' would leave it at once. Lower the shares.");
        }

        return moves;
    }
}
