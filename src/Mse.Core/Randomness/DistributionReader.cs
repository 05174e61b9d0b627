namespace Mse.Core;

/// <summary>Reads `{dist: ...}`. Arguments are named, so that a precision is never taken for an sd.</summary>
internal static class DistributionReader
{
    /// <summary>Returns null after reporting an error.</summary>
    public static Distribution? Read(Node block)
    {
        int errorsBefore = block.Context.ErrorCount;
        Distribution? distribution = block.Try(ReadArguments);
        if (distribution is null || block.Context.ErrorCount > errorsBefore)
            return null;
        if (distribution.Lower >= distribution.Upper)
            block.Report("min must be under max, and inside the distribution's own range.");
        else if (!(distribution.Mass > 1e-12))
            block.Report("min and max leave this distribution no probability. Widen them, or move its centre.");
        else
            return distribution;
        return null;
    }

    private static Distribution ReadArguments(Node block)
    {
        double Any(string key) => block[key].Number(Interval.Any);
        double Positive(string key) => block[key].Number(Interval.Positive);

        // Shapes far outside this range stall or break the search for a quantile. A million is a CV of 0.1%.
        double Shape(string key) => block[key].Number(new Interval(1e-6, 1e6));
        Distribution distribution = block["dist"]
            .Choice("normal", "lognormal", "uniform", "log_uniform", "gamma", "inverse_gamma", "beta", "cauchy") switch
        {
            "normal" => new(Family.Normal, Any("mean"), Spread(block, "sd", "precision")),
            "lognormal" => new(
                Family.Lognormal,
                OneOf(block, "meanlog", "median") == "median" ? Math.Log(Positive("median")) : Any("meanlog"),
                Spread(block, "sdlog", "precision", "cv")
            ),
            "uniform" => new(Family.Uniform, 0, 0, Any("min"), Any("max")),
            "log_uniform" => new(Family.LogUniform, 0, 0, Positive("min"), Positive("max")),
            "gamma" => new(Family.Gamma, Shape("shape"), Positive("rate")),
            "inverse_gamma" => new(Family.InverseGamma, Shape("shape"), Positive("scale")),
            "beta" => new(Family.Beta, Shape("shape1"), Shape("shape2")),
            _ => new(Family.Cauchy, Any("location"), Positive("scale")),
        };
        return distribution with
        {
            Min = block.Optional("min")?.Number(Interval.Any) ?? distribution.Min,
            Max = block.Optional("max")?.Number(Interval.Any) ?? distribution.Max,
        };
    }

    private static double Spread(Node block, params string[] keys)
    {
        string key = OneOf(block, keys);
        double value = block[key].Number(Interval.Positive);
        return key switch
        {
            "precision" => 1 / Math.Sqrt(value),
            "cv" => Distribution.LogSdOf(value),
            _ => value,
        };
    }

    private static string OneOf(Node block, params string[] keys) =>
        keys.Where(key => block.Optional(key) is not null).ToArray() is [string only]
            ? only
            : throw block.Error($"this distribution needs exactly one of: {string.Join(", ", keys)}.");
}
