using System.Text;

namespace Mse.Results;

/// <summary>Whether a fit stands, and what a reader should know: tables/fit-messages.csv.</summary>
/// <param name="Problems">Why it did not converge, each with what to try.</param>
/// <param name="Warnings">What to know though it stands.</param>
internal sealed record FitVerdict(IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings)
{
    public const string FileName = "tables/fit-messages.csv";

    public bool Converged => Problems.Count == 0;

    public static FitVerdict Read(string folder, InputFiles files, Location namedAt)
    {
        Table table = Table.Read($"{folder}/{FileName}", files, namedAt);
        string[] kinds = table.Texts("kind");
        string[] messages = table.Texts("message");
        string[] Of(string kind) => [.. messages.Where((_, row) => kinds[row] == kind)];
        return new FitVerdict(Of("problem"), Of("warning"));
    }

    public byte[] ToBytes() =>
        Encoding.UTF8.GetBytes(
            CsvFile.Write(
                new Frame(1 + Problems.Count + Warnings.Count)
                    .Add<int>("order", [.. Enumerable.Range(1, 1 + Problems.Count + Warnings.Count)])
                    .Add<string>("kind", ["verdict", .. Problems.Select(_ => "problem"), .. Warnings.Select(_ => "warning")])
                    .Add<string>("message", [Converged ? "converged" : "not converged", .. Problems, .. Warnings])
            )
        );
}
