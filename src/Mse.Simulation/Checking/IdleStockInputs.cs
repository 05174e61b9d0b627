namespace Mse.Simulation;

/// <summary>Names the keys of a stock that its other keys leave with nothing to do.</summary>
internal static class IdleStockInputs
{
    public static IEnumerable<string> Findings(OperatingModel model)
    {
        bool IsZero(string parameter) => model.Dynamics.Parameters.Named(parameter) is { IsUsed: false };
        bool IsOne(string path) => model.Block.PeekPath(path) is not { } value || value.Number(Interval.Any) == 1;
        bool IsAllZero(string path) =>
            model.Block.PeekPath(path)?.Items().All(item => item.IsNumber && item.Number(Interval.Any) == 0) == true;
        bool Has(string parameter) =>
            model.Dynamics.Parameters.Named(parameter) is { } declared && (declared.Varies || !double.IsNaN(declared.Fixed));

        if (
            model.States("parameters.recruitment_autocorrelation", 0)
            && IsZero("recruitment_sd")
            && !Has("last_recruitment_deviation")
        )
            yield return Idle("recruitment_autocorrelation", "'recruitment_sd' is 0");
        if (model.States("parameters.last_recruitment_deviation") && IsZero("recruitment_autocorrelation"))
            yield return Idle("last_recruitment_deviation", "'recruitment_autocorrelation' is 0");

        // Predators that are set to 0 have been turned off on purpose.
        if (model.States("parameters.half_saturation", 0) && !model.Dynamics.Parameters.Has("predator_biomass"))
            yield return Idle("half_saturation", "there is no 'predator_biomass'");
        if (model.States("parameters.earlier_ssb") && Has("start_recruits") && IsOne("recruitment.age"))
            yield return Idle("earlier_ssb", "its only recruits are given as 'start_recruits'");
        if (model.States("parameters.last_ssb") && IsOne("spawning_month"))
            yield return Idle("last_ssb", "the stock spawns in January, as the run starts");
        if (model.States("conventions") && model.Block.Peek("growth_matrices") is not null)
            yield return Idle("conventions", "it only says how growth is worked out, and 'growth_matrices' gives that");
        if (
            model.States("parameters.season_recruit_share")
            && model.Block.PeekPath("parameters.season_recruit_share")!.Items().Count == 1
        )
            yield return Idle("season_recruit_share", "the only season gets all the recruits");
        if (
            model.States("parameters.season_growth_correlation")
            && !IsAllZero("parameters.season_growth_correlation")
            && (IsAllZero("parameters.season_linf_sd") || IsAllZero("parameters.season_growth_k_sd"))
        )
            yield return Idle("season_growth_correlation", "'season_linf_sd' or 'season_growth_k_sd' is 0");
    }

    private static string Idle(string key, string reason) => $"'{key}' changes nothing, because {reason}.";
}
