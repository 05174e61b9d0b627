namespace Mse.Reporting;

/// <summary>A count with its noun.</summary>
internal static class Counted
{
    public static string Procedures(int count) => count == 1 ? Say("1 procedure") : Say($"{Whole(count)} procedures");

    public static string Models(int count) => count == 1 ? Say("1 operating model") : Say($"{Whole(count)} operating models");

    public static string Months(int count) => count == 1 ? Say("1 month") : Say($"{Whole(count)} months");
}
