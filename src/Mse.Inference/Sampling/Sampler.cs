namespace Mse.Inference;

/// <summary>Counts are for each chain.</summary>
internal sealed record SamplerSettings
{
    public int Chains { get; init; } = 4;

    public int Warmup { get; init; } = 500;

    /// <summary>The draws that are stored. A longer run thins more, and stores no more.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>Iterations for each stored draw, at first.</summary>
    public int Thin { get; init; } = 1;

    /// <summary>The run doubles until it passes its checks, but not past this many iterations.</summary>
    public int MaxIterations { get; init; } = 16_000;

    public double TargetAcceptance { get; init; } = 0.85;

    public int MaxDepth { get; init; } = 10;

    public double MaxRhat { get; init; } = 1.01;

    public double MinEss { get; init; } = 400;
}

/// <summary>
/// Parallel chains that share their adaptation.
/// They meet only between stretches of work, so the number of workers changes nothing.
/// </summary>
internal sealed class Sampler
{
    private const int FewestVisits = 10;

    // The most that a window keeps visits from, unless the model is large. More would cost memory and time, and add little.
    private const int PathsToLearnFrom = 400;

    private readonly SamplerSettings settings;
    private readonly ParallelOptions parallel;
    private readonly IProgress<Stage>? progress;
    private readonly NutsChain[] chains;
    private readonly List<double[]>[] kept;

    // For each chain, its mean acceptance in the last sampling.
    private readonly double[] acceptances;
    private Geometry geometry;
    private long gradients;
    private long divergences;
    private long deepest;
    private long split;
    private long iterations;

    /// <summary>
    /// Starts each chain at its own draw from a normal with this centre and this Cholesky factor of its covariance.
    /// </summary>
    public Sampler(
        Func<IObjective> newObjective,
        double[] centre,
        double[][] metric,
        SamplerSettings settings,
        int seed,
        ParallelOptions parallel,
        IProgress<Stage>? progress = null
    )
    {
        geometry = new Geometry([], [], metric);
        this.settings = settings;
        this.parallel = parallel;
        this.progress = progress;
        Thin = settings.Thin;
        chains =
        [
            .. Enumerable
                .Range(0, settings.Chains)
                .Select(chain => new NutsChain(newObjective(), new RandomStream(seed, "nuts", chain), settings.MaxDepth)),
        ];
        acceptances = new double[chains.Length];
        kept = [.. chains.Select(_ => new List<double[]>())];
        for (int chain = 0; chain < chains.Length; chain++)
            Disperse(chains[chain], centre, new RandomStream(seed, "start", chain));
    }

    public double StepSize { get; private set; } = 0.2;

    public int Thin { get; private set; }

    /// <summary>The coordinates that may lead a <see cref="Bend"/>.</summary>
    public int[] Leaders { get; init; } = [];

    /// <summary>The stored points, chain after chain.</summary>
    public double[][] Points => [.. kept.SelectMany(points => points)];

    /// <summary>Since warm-up, over all chains.</summary>
    public (long Iterations, long Gradients, long Divergences, long AtMaxDepth) Counts =>
        (iterations, gradients, divergences, deepest);

    /// <summary>How many of those iterations had a step that was split.</summary>
    public long SplitIterations => split;

    public bool CanDouble => 2L * Thin * settings.Draws <= settings.MaxIterations;

    /// <summary>
    /// The first and last windows tune the step size alone. Each of the others ends with a new metric, from its own visits and
    /// those of the one before. The last two of them learn warps and bends too.
    /// </summary>
    public void WarmUp()
    {
        const int FirstWithShape = 4;
        double[] ends = [0, 0.05, 0.12, 0.25, 0.5, 0.85, 1];
        Visit[] before = [];
        for (int window = 1; window < ends.Length; window++)
        {
            progress?.Report(new Stage("Warming up", ends[window - 1]));
            Visit[] fresh = Adapt((int)(ends[window] * settings.Warmup) - (int)(ends[window - 1] * settings.Warmup));
            if (window == 1 || window == ends.Length - 1)
                continue;
            Learn([.. before, .. fresh], window >= FirstWithShape);
            before = fresh;
        }

        progress?.Report(new Stage("Warming up", 1));
    }

    /// <summary>Runs until each chain has its draws.</summary>
    public void Sample()
    {
        string stage = Invariant($"Sampling {chains.Length} chains of {(long)Thin * settings.Draws:N0} iterations");
        int done = 0;
        int wanted = chains.Length * (settings.Draws - kept[0].Count);
        Parallel.For(0, chains.Length, parallel, chain =>
        {
            chains[chain].StepSize = StepSize;
            double accepted = 0;
            long length = (long)Thin * (settings.Draws - kept[chain].Count);
            while (kept[chain].Count < settings.Draws)
            {
                for (int i = 0; i < Thin; i++)
                {
                    Transition transition = Iterate(chains[chain]);
                    Count(transition);
                    accepted += transition.Acceptance;
                }

                kept[chain].Add(chains[chain].Point());
                if (Interlocked.Increment(ref done) % 20 == 0)
                    progress?.Report(new Stage(stage, (double)done / wanted));
            }

            acceptances[chain] = accepted / length;
        });
        progress?.Report(new Stage(stage, 1));
    }

    /// <summary>
    /// Drops every other draw, so that the next sampling doubles the run. Steps that fell short of their target acceptance are
    /// shortened, since the chains have met a narrow region that warm-up did not.
    /// </summary>
    public void Double()
    {
        // Refusals rise about in proportion to the step.
        double excess = (1 - acceptances.Average()) / (1 - settings.TargetAcceptance);
        if (excess > 1)
            StepSize /= Math.Min(excess, 2);
        Thin *= 2;
        for (int chain = 0; chain < kept.Length; chain++)
            kept[chain] = [.. kept[chain].Where((_, i) => i % 2 == 1)];
    }

    /// <summary>Drops all the draws, so that the next sampling starts again with shorter steps.</summary>
    public void ShortenSteps()
    {
        StepSize /= 2;
        iterations = gradients = divergences = deepest = split = 0;
        foreach (List<double[]> points in kept)
            points.Clear();
    }

    private void Disperse(NutsChain chain, double[] centre, RandomStream stream)
    {
        chain.MoveTo(centre, geometry);
        double ceiling = chain.Loss + 3 * centre.Length + 10;
        double[] normals = [.. centre.Select((_, i) => stream.Normal(i))];
        for (double scale = 1; scale > 1e-3; scale /= 2)
        {
            chain.MoveTo([.. centre.Select((middle, i) => middle + scale * Dense.Dot(normals, geometry.Lower[i]))], geometry);
            if (chain.Loss < ceiling)
                return;
        }

        chain.MoveTo(centre, geometry);
    }

    private void Learn(Visit[] visits, bool withShape)
    {
        if (visits.Length < FewestVisits)
            return;
        geometry = withShape ? geometry.LearnShape(visits, Leaders) : geometry.LearnMetric(visits);
        foreach (NutsChain chain in chains)
            chain.MoveTo(chain.Point(), geometry);
    }

    // Tunes the step size over some iterations, and returns visits from along their paths.
    private Visit[] Adapt(int count)
    {
        int stride = 1 + count * chains.Length / Math.Max(PathsToLearnFrom, 4 * geometry.Lower.Length);
        List<Visit>[] seen = [.. chains.Select(_ => new List<Visit>())];
        Parallel.For(0, chains.Length, parallel, chain =>
        {
            var search = new StepSizeSearch(StepSize, settings.TargetAcceptance);
            chains[chain].StepSize = StepSize;
            for (int i = 0; i < count; i++)
                chains[chain].StepSize = search.Next(Iterate(chains[chain], i % stride == 0 ? seen[chain] : null).Acceptance);
        });
        StepSize = Statistics.Median(chains.Select(chain => chain.StepSize));
        return [.. seen.SelectMany(visits => visits)];
    }

    private Transition Iterate(NutsChain chain, List<Visit>? visits = null)
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        return chain.Iterate(visits);
    }

    private void Count(Transition transition)
    {
        Interlocked.Increment(ref iterations);
        Interlocked.Add(ref gradients, transition.Steps);
        if (transition.Divergent)
            Interlocked.Increment(ref divergences);
        if (transition.HitMaxDepth)
            Interlocked.Increment(ref deepest);
        if (transition.WasSplit)
            Interlocked.Increment(ref split);
    }
}
