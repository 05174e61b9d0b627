using System.Text;
using Mse.Operating;
using Mse.Population;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>An operating model with its place in the study.</summary>
internal sealed record World(string Name, Node Block, OperatingModel Model)
{
    private readonly double?[] lastYear = [.. Enum.GetValues<Control>().Select(Model.LastYear)];
    private bool? hasEffort;

    public required string Description { get; init; }

    public required Role Role { get; init; }

    public required double Weight { get; init; }

    public required IReadOnlyList<Past> Past { get; init; }

    public required bool IsFromFactorial { get; init; }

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

    /// <summary>Means over the months, before any event.</summary>
    public ReferenceLevels Levels(Future future) => Cycle(future, Pressures.None).Mean;

    public ReferenceCycle Cycle(Future future, Pressures pressures)
    {
        (double f, Equilibrium stock, Equilibrium unfished) = Model.Reference.Find(future.Stock, future.Draw, pressures);
        double effort = f / (future.Stock.Catchability * pressures.Catchability);
        double index = Model.Observation.CatchRateScale * stock.Catch / effort;
        double m = future.Stock.NaturalMortalityUnder(pressures);
        var mean = new ReferenceLevels(stock.Ssb, stock.Biomass, stock.ExploitableBiomass, stock.Catch, f, effort, index, unfished.Ssb, m);
        return new ReferenceCycle(mean, stock.AsReference(f), unfished.SsbShape);
    }

    /// <summary>Whether the years that its status is measured against had another mean weight than its future, as far as its draws show.</summary>
    public bool MeanWeightChanged()
    {
        if (Model.Parameters.Draws is not { } draws || Model.Reference.Stated.Years is not (int from, int to)) return false;
        IEnumerable<string> Names(string stem) => Enumerable.Range(from, to - from + 1).Select(year => Invariant($"{stem}[{year}]"));
        if (!Names("numbers").Concat(Names("ssb")).All(draws.Has) || Model.Parameters.Named("weight") is not { Varies: false } weight) return false;
        double Total(string stem) => Names(stem).Sum(name => draws.Column(name, Interval.Any, Block.Location).Sum());
        return Math.Abs(Total("ssb") / Total("numbers") / weight.Fixed - 1) > 0.01;
    }

    public OperatingModelDescription Describe(int seed)
    {
        InputFiles files = Block.Context.Files;
        IEnumerable<string> data = Model.Observation.Tables.Select(table => table.File).Append(Model.Parameters.Draws?.File)
            .Append(Model.StatedInterim?.File).OfType<string>()
            .Select(file => files.Contents.TryGetValue(file, out byte[]? bytes) ? InputFiles.Hash(bytes) : file);
        string shape = Block.Without("description").Without("role").Without("weight").Without("units").Without("extends").ToJson()!.ToJsonString();
        return new OperatingModelDescription(Name, Model.Type, Model.Units)
        {
            Description = Description,
            Role = Role,
            Weight = Weight,
            Basis = Model.Reference.Name,
            Futures = InputFiles.Hash(Encoding.UTF8.GetBytes(Invariant($"{seed} {Model.Timeline.RunStart} {shape} {string.Join(' ', data)}")))[..16],
            Assumptions =
            [
                .. Model.Assumptions,
                .. Model.Reference.Moving ? [new Assumption("reference points", "move with the events", "stated")] : (Assumption[])[],
                .. (Fit?.Warnings ?? []).Select(warning => new Assumption("caution", warning, "the fit")),
            ],
            InterimMonths = Model.Timeline.InterimMonths,
            Past = [.. Past.Select(past => past.Describe(Model.DrawOrder(seed)))],
        };
    }
}
