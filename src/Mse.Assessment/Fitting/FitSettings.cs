namespace Mse.Assessment;

/// <summary>How to fit a model.</summary>
internal sealed record FitSettings
{
    public FitMethod Method { get; init; }

    public int Seed { get; init; } = 1;

    public SamplerSettings Sampler { get; init; } = new();

    public OptimiserSettings Optimiser { get; init; } = new();

    /// <summary>How many draws an optimum gets from its normal approximation.</summary>
    public int AsymptoticDraws { get; init; } = 1000;

    /// <summary>Reads `method`, `seed`, `sampler` and `optimiser` over a model's own defaults.</summary>
    public static FitSettings Read(Node root, AssessmentOutline outline)
    {
        Node optimiser = root.Block("optimiser");
        return new FitSettings
        {
            Method = ReadMethod(root),
            Seed = ReadSeed(root),
            Sampler = ReadSampler(root.Block("sampler"), outline.Sampler),
            Optimiser = outline.Optimiser with
            {
                Restarts = optimiser.Optional("restarts")?.Integer(0, 1000) ?? outline.Optimiser.Restarts,
                Jitter = optimiser.Optional("jitter")?.Number(Interval.Positive) ?? outline.Optimiser.Jitter,
                MaxSteps = optimiser.Optional("max_steps")?.Integer(1, 1_000_000) ?? outline.Optimiser.MaxSteps,
            },
            AsymptoticDraws = optimiser.Optional("draws")?.Integer(10, 100_000) ?? 1000,
        };
    }

    public static int ReadSeed(Node root) => root.Optional("seed")?.Integer() ?? 1;

    public static FitMethod ReadMethod(Node root) =>
        root["method"].Choice("nuts", "maximum_likelihood", "posterior_mode", "evaluate") switch
        {
            "nuts" => FitMethod.Nuts,
            "maximum_likelihood" => FitMethod.MaximumLikelihood,
            "posterior_mode" => FitMethod.PosteriorMode,
            _ => FitMethod.Evaluate,
        };

    private static SamplerSettings ReadSampler(Node block, SamplerSettings defaults)
    {
        int? cap = block.Optional("max_iterations")?.Integer(20, 100_000_000);
        int draws = block.Optional("draws")?.Integer(20, 50_000) ?? Math.Min(defaults.Draws, cap ?? int.MaxValue);
        int thin = block.Optional("thin")?.Integer(1, 1000) ?? Math.Clamp(cap / draws ?? defaults.Thin, 1, defaults.Thin);
        if (cap < draws * thin)
            block["max_iterations"]
                .Report(Invariant($"this is under draws x thin, which is {draws * thin}. Raise it, or lower those."));
        return new SamplerSettings
        {
            Chains = block.Optional("chains")?.Integer(2, 64) ?? defaults.Chains,
            Warmup = block.Optional("warmup")?.Integer(20, 100_000) ?? defaults.Warmup,
            Draws = draws,
            Thin = thin,
            MaxIterations = cap ?? defaults.MaxIterations,
            TargetAcceptance = block.Optional("target_acceptance")?.Number(new Interval(0.5, 1, OpenUpper: true))
                ?? defaults.TargetAcceptance,
            MaxDepth = block.Optional("max_depth")?.Integer(1, 15) ?? defaults.MaxDepth,
            MaxRhat = block.Optional("max_rhat")?.Number(new Interval(1, 2, OpenLower: true)) ?? defaults.MaxRhat,
            MinEss = block.Optional("min_ess")?.Number(Interval.Positive) ?? defaults.MinEss,
        };
    }
}
