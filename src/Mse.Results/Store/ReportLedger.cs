using System.Text;

namespace Mse.Results;

/// <summary>
/// `.mse-files`: the hashes of the reports and tables that Mse wrote in a folder, by which it tells them from a user's files.
/// </summary>
internal sealed class ReportLedger
{
    public const string FileName = ".mse-files";

    private readonly string folder;
    private readonly SortedSet<(string Name, string Hash)> entries = new(
        Comparer<(string Name, string Hash)>.Create(
            (left, right) => string.CompareOrdinal($"{left.Name} {left.Hash}", $"{right.Name} {right.Hash}")
        )
    );

    /// <param name="folder">Any folder.</param>
    /// <param name="names">The names that Mse gives such files.
    /// Version 1.0 kept no ledger, so beside its results or its pages all of these count as its own.</param>
    public ReportLedger(string folder, IReadOnlyList<string> names)
    {
        this.folder = folder;
        if (File.Exists(Path.Combine(folder, FileName)))
        {
            foreach (
                string[] words in File.ReadLines(Path.Combine(folder, FileName))
                    .Select(line => line.Split(' '))
                    .Where(words => words.Length == 2)
            )
                entries.Add((words[1], words[0]));
        }
        else
        {
            bool hasResults = File.Exists(Path.Combine(folder, Manifest.FileName));
            foreach (
                string name in names.Where(name => File.Exists(Path.Combine(folder, name)) && (hasResults || HasOwnPage(name)))
            )
                Add(name, File.ReadAllBytes(Path.Combine(folder, name)));
        }
    }

    /// <summary>Whether a file is as Mse wrote it.</summary>
    public bool Lists(string name) =>
        File.Exists(Path.Combine(folder, name))
        && entries.Contains((name, InputFiles.Hash(File.ReadAllBytes(Path.Combine(folder, name)))));

    public void Add(string name, byte[] bytes) => entries.Add((name, InputFiles.Hash(bytes)));

    /// <summary>Forgets what is no longer there.</summary>
    public void Prune() =>
        entries.RemoveWhere(entry =>
            !File.Exists(Path.Combine(folder, entry.Name))
            || InputFiles.Hash(File.ReadAllBytes(Path.Combine(folder, entry.Name))) != entry.Hash
        );

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(string.Concat(entries.Select(entry => $"{entry.Hash} {entry.Name}\n")));

    // A page's footer vouches for its Markdown twin, and a report's for its tables.
    private bool HasOwnPage(string name)
    {
        string page = Path.Combine(
            folder,
            name.StartsWith("tables/", StringComparison.Ordinal) ? "report.html" : Path.ChangeExtension(name, ".html")
        );
        return File.Exists(page) && File.ReadAllText(page).Contains("<footer>Made by Mse 1.0.", StringComparison.Ordinal);
    }
}
