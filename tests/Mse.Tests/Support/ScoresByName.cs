using Mse.Results;

namespace Mse.Tests;

internal static class ScoresByName
{
    public static double Of(this Scoreboard board, string model, string procedure, string metric) =>
        board[board.ModelNamed(model), board.ProcedureNamed(procedure), metric].Value;

    /// <summary>The sum of a column over each twelve months.</summary>
    public static double[] Yearly(this Frame outcomes, string column) =>
        [.. outcomes.Doubles(column).Chunk(12).Select(year => year.Sum())];
}
