namespace Mse.Assessment;

/// <summary>A lognormal survey has no place for a zero. With `zeros: leave_out` it counts as a year without a value.</summary>
internal static class SurveyZeros
{
    public static bool AreLeftOut(Node survey) => survey.Optional("zeros")?.Choice("leave_out") is not null;

    public static InputException Refusal(Location cell, string survey) =>
        new(cell, $"a survey's value must be above 0. To fit without its zeros, set 'zeros: leave_out' for '{survey}'.");

    public static string Caveat(string series, IEnumerable<int> years) =>
        $"The zeros of {series} are left out ({Fitter.List([.. years.Select(year => Invariant($"{year}"))])}). "
        + "If the stock was truly scarce then, the fit is too hopeful.";
}
