using System.Text;
using Mse.Operating;
using Mse.Population;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>An operating model with its place in the study.</summary>
internal sealed record World(string Name, Node Block, OperatingModel Model)
{
    private readonly double?[] lastYear = [.. Enum.GetValues<Control>().Select(control => Model.Observation.History.YearBefore(Model.Timeline.Start, control))];
    private bool? hasEffort;

    public required string Description { get; init; }

    public required Role Role { get; init; }

    public required double Weight { get; init; }

    public required IReadOnlyList<Past> Past { get; init; }

    /// <summary>How the fit behind it went, if there is one.</summary>
    public required FitVerdict? Fit { get; init; }

    public IReadOnlyList<string> SeriesNames { get; } = [.. Model.Observation.Series.Select(series => series.Name)];

    /// <summary>Taken as true while the scenario has errors, since a faulty model cannot be asked.</summary>
    public bool HasEffort => hasEffort ?? (Block.Context.ErrorCount > 0 || (hasEffort = !double.IsNaN(Sample(1).First().Stock.Catchability)).Value);

    public double? LastYear(Control control) => lastYear[(int)control];

    /// <summary>A fixed set of replicates, whatever the run's seed and size.</summary>
    public IEnumerable<Future> Sample(int count)
    {
        DrawOrder order = Model.DrawOrder(0);
        return Enumerable.Range(0, count).Select(replicate => Model.Condition(new Draw(0, replicate, order.RowOf(replicate))));
    }

    public ReferenceLevels Levels(Future future, Pressures pressures)
    {
        (double f, Equilibrium stock, double unfishedSsb) = Model.Reference.Find(future.Stock, future.Draw, pressures);
        double effort = f / (future.Stock.Catchability * pressures.Catchability);
        return new ReferenceLevels(stock.Ssb, stock.Biomass, stock.ExploitableBiomass, stock.Catch, f, effort,
            Model.Observation.CatchRateScale * stock.Catch / effort, unfishedSsb);
    }

    public ReferenceLevels[] LevelsByMonth(Future future)
    {
        var levels = new ReferenceLevels[Model.Timeline.Months];
        Array.Fill(levels, Levels(future, Pressures.None));
        Dictionary<Pressures, ReferenceLevels> known = new() { [Pressures.None] = levels[0] };
        for (int month = 0; month < levels.Length && Model.Reference.Moving; month++)
        {
            if (!known.TryGetValue(Model.Timeline[month], out levels[month]))
                known[Model.Timeline[month]] = levels[month] = Levels(future, Model.Timeline[month]);
        }

        return levels;
    }

    public OperatingModelDescription Describe(int seed)
    {
        InputFiles files = Block.Context.Files;
        IEnumerable<string> data = Model.Observation.Tables.Select(table => table.File).Append(Model.Parameters.Draws?.File).OfType<string>()
            .Select(file => files.Contents.TryGetValue(file, out byte[]? bytes) ? InputFiles.Hash(bytes) : file);
        string shape = Block.Without("description").Without("role").Without("weight").Without("units").Without("extends").ToJson()!.ToJsonString();
        return new OperatingModelDescription(Name, Model.Type, Model.Units)
        {
            Description = Description,
            Role = Role,
            Weight = Weight,
            Basis = Model.Reference.Name,
            Futures = InputFiles.Hash(Encoding.UTF8.GetBytes(Invariant($"{seed} {Model.Timeline.Start} {shape} {string.Join(' ', data)}")))[..16],
            Assumptions =
            [
                .. Model.Assumptions,
                .. Model.Reference.Moving ? [new Assumption("reference points", "move with the events", "stated")] : (Assumption[])[],
                .. (Fit?.Warnings ?? []).Select(warning => new Assumption("caution", warning, "the fit")),
            ],
            Past = [.. Past.Select(past => past.Describe(Model.DrawOrder(seed)))],
        };
    }
}
