using Mse.Simulation;

namespace Mse.Tests;

/// <summary>A stock under an estimator and a rule, with their timing and seasons.</summary>
internal sealed record Combination(string Stock, string? Estimator, string Rule)
{
    // Even within the length stock's seasons, which is all that its assessment can follow.
    private const string FishingSeasons = "fleet: {monthly_pattern: [4, 4, 4, 2, 2, 2, 1, 1, 1, 1, 1, 1]}";

    // The years before a fitted estimator's first advice, as shares of the reference catch.
    private static readonly double[] InterimCatches = [0.7, 0.7, 0.7, 0.2, 0.3, 0.9, 0.5, 0.95, 0.95, 0.95];

    public int Lag { get; init; } = 1;

    public int Delay { get; init; }

    public int Every { get; init; } = 12;

    public int FirstMonth { get; init; } = 1;

    public bool Seasons { get; init; }

    public int Years { get; init; } = 6;

    /// <summary>Further changes to the operating model.</summary>
    public string Changes { get; init; } = "";

    public bool Refits => Estimator is not null && Samples.Estimators[Estimator].Refits;

    /// <summary>
    /// Two models take F to be even through the year, so under a seasonal fleet they are not the right ones.
    /// </summary>
    public bool IsRightModel => !Refits || (Estimator == Stock && !(Seasons && Estimator is "catch_survey" or "age_structured"));

    public string Procedure(string more = "")
    {
        string estimator = Estimator is null ? "" : $"estimator: {{{Samples.Estimators[Estimator].Keys(Stock)}}}, ";
        string fallback = Refits ? "fallback: {value: {times_msy: 0.5}}, " : "";
        return Invariant(
                $"{{{estimator}{fallback}rule: {{type: {Rule}, {Samples.Rules[Rule].Keys}}}, every: {Every}, lag: {Lag}, "
            ) + $"initial: {Samples.Rules[Rule].Initial}, {more}}}";
    }

    /// <summary>This stock, with its timing and seasons, under some procedures.</summary>
    public Simulated Run(params string[] procedures)
    {
        StockSample sample = Samples.Stocks[Stock];
        int interimYears =
            !Refits ? 0
            : Estimator == "size_structured" ? 4
            : InterimCatches.Length;
        bool bridged = interimYears > 0 || (sample.StartsInJanuary && FirstMonth > 1);
        (string, string)[] files = Estimator == "length_structured" ? Samples.LengthFiles(FirstYears()) : [];
        string interim = bridged ? $"interim: {{catch: {{{Interim(interimYears)}}}}}" : "";
        return Scenario(new Month(2001 + interimYears, FirstMonth), Years, procedures, interim, files);
    }

    public override string ToString() =>
        Invariant($"{Stock}, {Estimator ?? "no estimator"}, {Rule}, lag {Lag}, ")
        + Invariant($"delay {Delay}, every {Every}, from month {FirstMonth}, seasons {Seasons}");

    private double ReferenceCatch()
    {
        using Simulated plain = Scenario(new Month(2001, 1), Years, ["{rule: {type: constant_f, f_per_year: 0}}"], "", []);
        return 12 * plain.Values("msy")[0];
    }

    private string Interim(int years)
    {
        double yearly = ReferenceCatch();
        IEnumerable<double> shares = InterimCatches.TakeLast(years).Concat(FirstMonth > 1 ? [0.8 * (FirstMonth - 1) / 12] : []);
        return string.Join(", ", shares.Select((share, year) => Invariant($"{2001 + year}: {share * yearly:R}")));
    }

    private Frame FirstYears()
    {
        string quota = Invariant($"{{rule: {{type: constant_catch, catch_per_year: {InterimCatches[0] * ReferenceCatch():R}}}}}");
        using Simulated past = Scenario(new Month(2001, 1), 3, [quota], "", []);
        return past.Outcomes();
    }

    private Simulated Scenario(Month start, int years, string[] procedures, string more, (string, string)[] files)
    {
        StockSample sample = Samples.Stocks[Stock];
        string split = sample.RecruitSeries is not { } keys
            ? ""
            : $"young: {{measures: recruits{keys}}}, old: {{measures: post_recruits{keys}}}, caught: {{measures: catch_numbers}}";
        string[] layers =
        [
            Invariant($"observation: {{delay: {Delay}, series: {{summer: {{measures: biomass, month: 7}}, {split}}}}}"),
            Seasons ? FishingSeasons : "",
            Seasons && Estimator != "size_structured" ? sample.RecruitSeasons : "",
            Estimator is null ? "" : Samples.Estimators[Estimator].Changes,
            Changes,
        ];
        Node model = layers.Aggregate(Yaml.Parse($"{{{sample.Keys}}}"), (below, layer) =>
            OperatingModelReader.Extend(below, Yaml.Parse($"{{{layer}}}"))
        );
        string named = string.Join(", ", procedures.Select((procedure, place) => Invariant($"p{place}: {procedure}")));
        string text =
            Invariant($"format: 1\nstart: {start}\nyears: {years}\nreplicates: ")
            + Invariant($"1\noperating_models: {{model: {model.ToJson()!.ToJsonString()}}}\n")
            + $"procedures: {{{named}}}\n{more}";
        return Simulated.From(text, new StudyOptions { AllowExec = true }, files);
    }
}
