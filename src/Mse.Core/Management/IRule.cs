namespace Mse.Core;

/// <summary>A harvest control rule. Each replicate gets its own instance, which may keep state.</summary>
public interface IRule
{
    /// <summary>Decides from what is known now. The engine puts the advice into force after the procedure's lag.</summary>
    Advice Decide(Situation situation);
}

/// <summary>An assessment inside the loop. Each replicate gets its own instance, which may keep its last optimum.</summary>
public interface IEstimator
{
    /// <summary>Fits the data released so far, or returns <see cref="Estimate.Failed"/>.</summary>
    Estimate Assess(Observations data);
}

/// <summary>All that a rule may know when it decides. It is valid only during the call.</summary>
public sealed class Situation
{
    internal Situation(Observations data) => Data = data;

    /// <summary>The data released so far.</summary>
    public Observations Data { get; }

    /// <summary>The month in which the advice will take effect.</summary>
    public Month Month { get; internal set; }

    /// <summary>The estimate just made, if the procedure has an estimator.</summary>
    public Estimate? Estimate { get; internal set; }

    /// <summary>The last advice given, after limits on change, floors and caps.</summary>
    public Advice? Previous => HasPrevious ? Latest : null;

    internal Advice Latest { get; set; }

    internal bool HasPrevious { get; set; }
}
