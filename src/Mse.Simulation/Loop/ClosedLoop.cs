using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>One future under one procedure, which is given by its place in the study.</summary>
internal readonly record struct Lane(Replicate Replicate, int Procedure);

/// <summary>
/// The closed loop, for a block of fisheries that step together. One instance serves one thread, and reuses its buffers.
/// </summary>
internal abstract class ClosedLoop
{
    /// <summary>Two vectors fill the size kernel, whose state then stays in the nearest cache.</summary>
    public static int LanesPerBlock { get; } = Vector512.IsHardwareAccelerated ? 16 : 8;

    public static ClosedLoop For(OperatingModel model, IReadOnlyList<Procedure> procedures, CancellationToken cancellation) =>
        Vector512.IsHardwareAccelerated ? new ClosedLoop<Lanes512>(model, procedures, cancellation)
        : Vector256.IsHardwareAccelerated ? new ClosedLoop<Lanes256>(model, procedures, cancellation)
        : new ClosedLoop<Lanes128>(model, procedures, cancellation);

    /// <summary>The lanes' procedures must have one <see cref="Procedure.Form"/>.</summary>
    public abstract void Run(Lane[] block, Action<ITraces> record);
}

internal sealed class ClosedLoop<T>(OperatingModel model, IReadOnlyList<Procedure> procedures, CancellationToken cancellation)
    : ClosedLoop
    where T : struct, ILanes<T>
{
    private readonly Timeline timeline = model.Dynamics.Timeline;
    private readonly List<FutureLanes<T>> futures = [];
    private (Replicate[] Replicates, IStocks? Stocks) last = ([], null);

    /// <summary>Told of each decision in a block's first lane.</summary>
    public Action<DecisionRecord>? Watch { get; init; }

    public override void Run(Lane[] block, Action<ITraces> record)
    {
        IStocks stocks = Start(block);
        var vectors = new Fisheries<T>[(block.Length + T.Count - 1) / T.Count];
        for (int vector = 0; vector < vectors.Length; vector++)
            vectors[vector] = Start(block, vector, stocks);
        for (int month = timeline.InterimMonths - procedures[block[0].Procedure].Policy.Lag; month < 0; month++)
            Advise(vectors, month);
        Step(stocks, vectors);
        foreach (Fisheries<T> fisheries in vectors)
            record(fisheries.Finish());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(IStocks stocks, Fisheries<T>[] vectors)
    {
        for (int month = 0; month < timeline.Months; month++)
        {
            foreach (Fisheries<T> fisheries in vectors)
                fisheries.Aim(month);
            if (vectors[0].AimsAtCatch(month))
                stocks.SolveForF(month, model.Dynamics.Season.MaxF);
            foreach (Fisheries<T> fisheries in vectors)
                fisheries.Fish(month);
            stocks.Step(month);
            foreach (Fisheries<T> fisheries in vectors)
                fisheries.Observe(month);
            Advise(vectors, month);
        }
    }

    // Every lane estimates before any decides, so that a rule in another process gets them all in one message.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advise(Fisheries<T>[] vectors, int month)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (Fisheries<T> fisheries in vectors)
            fisheries.Estimate(month, cancellation);
        foreach (Fisheries<T> fisheries in vectors)
            fisheries.Decide(month);
        if (Watch is not null && vectors[0].DecisionAfter(month) is { } decision)
            Watch(decision);
    }

    // In a sweep, block after block meets the same replicate.
    private IStocks Start(Lane[] block)
    {
        Replicate[] replicates = Array.ConvertAll(block, lane => lane.Replicate);
        if (!replicates.AsSpan().SequenceEqual(last.Replicates) || !last.Stocks!.TryRestart())
            last = (replicates, model.Dynamics.Stock.Start(Array.ConvertAll(replicates, replicate => replicate.Future.Stock)));
        return last.Stocks!;
    }

    private Fisheries<T> Start(Lane[] block, int vector, IStocks stocks)
    {
        int first = vector * T.Count;
        Lane[] lanes = block[first..Math.Min(first + T.Count, block.Length)];
        if (vector == futures.Count)
            futures.Add(new FutureLanes<T>(model.Dynamics));
        futures[vector].Load(lanes, stocks, first);
        return new Fisheries<T>(
            model,
            Array.ConvertAll(lanes, lane => procedures[lane.Procedure]),
            futures[vector],
            stocks,
            first
        );
    }
}
