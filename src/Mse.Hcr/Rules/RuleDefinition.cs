namespace Mse.Hcr;

/// <summary>Reads a procedure's `rule:` block, whose `type` has been read.</summary>
internal delegate RuleDefinition RuleReader(Node block, RuleContext context);

/// <summary>
/// A rule's settings, checked: what it limits, and how to make one for a replicate.
/// <paramref name="Create"/> is null for a rule that is written across lanes.
/// </summary>
internal sealed record RuleDefinition(Control Control, Func<IRule>? Create)
{
    public ILaneRuleSettings? LaneSettings { get; init; }

    /// <summary>The settings that its words need and <see cref="RuleContext"/> has not kept, by key.</summary>
    public IReadOnlyDictionary<string, string> Texts { get; init; } = new Dictionary<string, string>();

    public RuleShape? Shape { get; init; }

    /// <summary>Months between decisions, unless the procedure says otherwise.</summary>
    public int Every { get; init; } = 12;

    /// <summary>Months from the last data to the advice, unless the procedure says otherwise.</summary>
    public int Lag { get; init; } = 1;

    /// <summary>If set, effort comes out of a quarterly budget of three times this.</summary>
    public double? BudgetPerMonth { get; init; }

    /// <summary>The series that it reads, and where the scenario names it.</summary>
    public Node? Series { get; init; }

    /// <summary>The greatest share that one decision can take off, where the settings bound it.</summary>
    public double DeepestCut { get; init; } = 1;

    /// <summary>Whether it is a user's own code, which may read any data.</summary>
    public bool IsOwn { get; init; }

    /// <summary>Whether the advice is the same whatever the data.</summary>
    public bool IsConstant { get; init; }

    /// <summary>Whether it has no level to reopen at until it has given advice above zero.</summary>
    public bool NeedsOpenStart { get; init; }

    /// <summary>Whether it reads the fishery's catch over its effort.</summary>
    public bool ReadsCatchRate =>
        Series is null ? Shape?.XAxis is RuleAxis.CatchRate or RuleAxis.IndexSlope : Series.Is(IndexWindow.CatchRate);

    /// <summary>The months over which it takes a trend, or 0 if it takes none.</summary>
    public int TrendMonths { get; init; }

    public bool NeedsPrevious { get; init; }

    public bool UsesEstimate { get; init; }

    /// <summary>Whether it may read an estimate's standard errors.</summary>
    public bool UsesErrors { get; init; } = true;

    /// <summary>Whether it needs the forecast stock, which only the built-in estimators give.</summary>
    public bool NeedsForecast { get; init; }

    /// <summary>See <see cref="Forecast.AssumesStatusQuo"/>.</summary>
    public bool AssumesStatusQuo { get; init; }

    /// <summary>Its own limits on change, unless the procedure states others.</summary>
    public (double MaxIncrease, double MaxDecrease)? UsualChanges { get; init; }

    /// <summary>The default of the limits' `lifted_under_trigger`.</summary>
    public bool LiftsLimitsUnderTrigger { get; init; }

    /// <summary>Set for a rule that runs as a child process.</summary>
    public RuleProgram? Program { get; init; }
}

/// <summary>A rule that decides for many replicates at once. All of them submit before any is asked to decide.</summary>
internal interface IBatchedRule : IRule
{
    void Submit(Situation situation, CancellationToken cancellation);
}
