namespace Mse.Core;

/// <summary>Running out of memory is no fault in Mse, and trying again does not help.</summary>
internal static class OutOfMemory
{
    public static string Message =>
        Invariant($"there is not enough memory (Mse may use {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} MB here). ")
        + "Use fewer workers, thin the draws or keep only the columns that are needed, "
        + "or put fewer operating models or procedures in one scenario.";

    /// <summary>Whether an error is that, however it was wrapped.</summary>
    public static bool Caused(Exception? error) =>
        error switch
        {
            null => false,
            OutOfMemoryException => true,
            AggregateException several => several.InnerExceptions.Any(Caused),
            _ => Caused(error.InnerException),
        };
}
