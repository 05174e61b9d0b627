using System.Text;
using Mse.Assessment;
using Mse.Hcr;
using Mse.Operating;
using Mse.Population;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>An operating model with its place in the study.</summary>
internal sealed record OperatingModel(string Name, Node Block, OperatingDynamics Dynamics)
{
    private readonly double?[] lastYear = [.. Enum.GetValues<Control>().Select(Dynamics.LastYear)];
    private bool? hasEffort;

    public required string? Label { get; init; }

    public required string Description { get; init; }

    public required Role Role { get; init; }

    public required double Weight { get; init; }

    public required IReadOnlyList<Past> Past { get; init; }

    public required bool IsFromFactorial { get; init; }

    /// <summary>How the fit behind it went, if there is one.</summary>
    public required FitVerdict? Fit { get; init; }

    /// <summary>Whether it counts in the weighted figures.</summary>
    public bool IsWeighed => Role == Role.Reference && Weight > 0;

    public IReadOnlyList<string> SeriesNames { get; } = [.. Dynamics.Observation.Series.Select(series => series.Name)];

    /// <summary>Taken as true while the scenario has errors, since a faulty model cannot be asked.</summary>
    public bool HasEffort =>
        hasEffort ?? (Block.Context.ErrorCount > 0 || (hasEffort = !double.IsNaN(Sample(1).First().Stock.Catchability)).Value);

    public double? LastYear(Control control) => lastYear[(int)control];

    public Background BackgroundOf(Procedure procedure) =>
        new(Dynamics.Timeline.RunStart, procedure.InitialIn(this), Dynamics.Season, Dynamics.EarlierCatch);

    /// <summary>A fixed set of replicates, whatever the run's seed and size.</summary>
    public IEnumerable<Future> Sample(int count)
    {
        DrawOrder order = Dynamics.DrawOrder(0);
        return Enumerable.Range(0, count).Select(replicate => Dynamics.Condition(new Draw(0, replicate, order.RowOf(replicate))));
    }

    /// <summary>Its biology by age, as a mean over some replicates. Null if it has no ages.</summary>
    public AgeSummary? ByAge()
    {
        const int Averaged = 100;
        Block.ThrowIfErrors();
        return Dynamics.Stock.Layout is null
            ? null
            : AgeSummary.Mean([.. Sample(Dynamics.Parameters.Varies ? Averaged : 1).Select(future => future.Stock.ByAge()!)]);
    }

    /// <summary>Null if it has no such series.</summary>
    public SeriesOutline? Outline(string name)
    {
        if (Array.Find(Dynamics.Observation.Series, one => one.Name == name) is not { } series)
            return null;
        int real = Dynamics.Observation.History.Values(name).Count(value => !value.Sizes.IsEmpty);
        return new SeriesOutline(name, series.Measure.Name, series.Months, series.Delay)
        {
            HasClasses = series.HasClasses,
            IsOfOneFleet = series.Measure.Fleet is not null && Dynamics.Stock.Layout?.Fleets > 1,
            YearsBeforeStart = real + series.Measure.PastYears + Dynamics.Timeline.InterimMonths / 12,
            Real = Dynamics.Observation.History.Values(name).ToLookup(value => value.Month.Year, value => value.Value),
            EndsIn = series.Until < (Dynamics.Timeline.Start + Dynamics.Timeline.Months).Year - 3 ? series.Until : null,
        };
    }

    /// <summary>Means over the months, before any event.</summary>
    public ReferenceLevels Levels(Future future) => Cycle(future, Pressures.None).Mean;

    public ReferenceCycle Cycle(Future future, Pressures pressures)
    {
        (double f, Equilibrium stock, Equilibrium unfished) = Dynamics.Reference.Find(
            future.Stock,
            future.Draw,
            pressures,
            $"operating model '{Name}'"
        );
        double effort = f / (future.Stock.Catchability * pressures.Catchability);
        double index = Dynamics.Observation.CatchRateScale * stock.Catch / effort;
        double m = future.Stock.NaturalMortalityUnder(pressures);
        var mean = new ReferenceLevels(
            stock.Ssb,
            stock.Biomass,
            stock.ExploitableBiomass,
            stock.Catch,
            f,
            effort,
            index,
            unfished.Ssb,
            m
        );
        return new ReferenceCycle(mean, stock.AsReference(f), unfished.SsbShape);
    }

    /// <summary>
    /// Whether the years that its status is measured against had another mean weight than its future, as far as its draws show.
    /// </summary>
    public bool MeanWeightChanged()
    {
        if (Dynamics.Parameters.Draws is not { } draws || Dynamics.Reference.Stated.Years is not (int from, int to))
            return false;
        IEnumerable<string> Names(string stem) =>
            Enumerable.Range(from, to - from + 1).Select(year => Invariant($"{stem}[{year}]"));
        if (
            !Names("numbers").Concat(Names("ssb")).All(draws.Has)
            || Dynamics.Parameters.Named("weight") is not { Varies: false } weight
        )
            return false;
        double Total(string stem) => Names(stem).Sum(name => draws.Column(name, Interval.Any, Block.Location).Sum());
        return Math.Abs(Total("ssb") / Total("numbers") / weight.Fixed - 1) > 0.01;
    }

    public OperatingModelDescription Describe(int seed)
    {
        InputFiles files = Block.Context.Files;
        IEnumerable<string> data = Dynamics
            .Observation.Tables.Select(table => table.File)
            .Append(Dynamics.Parameters.Draws?.File)
            .Append(Dynamics.StatedInterim?.File)
            .Concat(Dynamics.Stock.Record?.Files ?? [])
            .OfType<string>()
            .Select(file => files.Contents.TryGetValue(file, out byte[]? bytes) ? InputFiles.Hash(bytes) : file);
        string shape = Block
            .Without("label")
            .Without("description")
            .Without("role")
            .Without("weight")
            .Without("units")
            .Without("extends")
            .ToJson()!
            .ToJsonString();
        return new OperatingModelDescription(Name, Dynamics.Type, Dynamics.Units)
        {
            Label = Label,
            Description = Description,
            Role = Role,
            Weight = Weight,
            Basis = Dynamics.Reference.Name,
            Futures = InputFiles.Hash(
                Encoding.UTF8.GetBytes(Invariant($"{seed} {Dynamics.Timeline.RunStart} {shape} {string.Join(' ', data)}"))
            )[..16],
            Assumptions =
            [
                .. Dynamics.Assumptions,
                .. Dynamics.Reference.Moving
                    ? [new Assumption("reference points", "move with the events", "stated")]
                    : (Assumption[])[],
                .. (Fit?.Warnings ?? []).Select(warning => new Assumption("caution", warning, "the fit")),
            ],
            Fleets = Dynamics.Stock.Fleets?.Names,
            InterimMonths = Dynamics.Timeline.InterimMonths,
            Past = [.. Pasts().Select(past => past.Describe(Dynamics.DrawOrder(seed)))],
        };
    }

    private IEnumerable<Past> Pasts()
    {
        IReadOnlyList<Past> fitted =
            Past.Count == 0 && Dynamics.Stock.Record is { } record ? Simulation.Past.Of(record, this) : Past;
        return fitted.Any(past => past.Quantity == "catch")
            ? fitted
            : fitted.Concat(Simulation.Past.OfCatch(Dynamics.Observation.History));
    }
}
