namespace Mse.Assessment;

/// <summary>The standard error that comes with a value of a series.</summary>
internal static class ReportedError
{
    /// <summary>For an estimator whose <paramref name="key"/> asks for one where there is none.</summary>
    public static InputException Missing(Node key, string series, string date, string otherwise) =>
        key.Error(
            $"'{series}' has no reported error for {date}. "
                + $"Give it one (a column sd[NAME] in a history, a fixed 'sd' in the future), or {otherwise}."
        );
}
