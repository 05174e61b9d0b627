namespace Mse.Hcr;

/// <summary>The users' programs of one study. Procedures with the same command share its processes.</summary>
internal sealed class RulePrograms(bool allowed) : IDisposable
{
    private readonly Dictionary<string, RuleProgram> programs = [];

    public RuleProgram For(Node command, TimeSpan timeout)
    {
        string[] words = [.. command.Items().Select(word => word.Text())];
        if (words.Length == 0)
            throw command.Error("name the program and its arguments, such as [Rscript, rule.R].");
        string name = string.Join(' ', words);
        if (!allowed)
            throw command.Error($"this scenario starts the program '{name}'. If you trust it, add --allow-exec.");
        string key = string.Join('\n', [command.Location.File, Invariant($"{timeout}"), .. words]);
        if (!programs.ContainsKey(key))
            programs[key] = new RuleProgram(name, new CommandFiles(words, command), timeout);
        return programs[key];
    }

    public void Dispose()
    {
        foreach (RuleProgram program in programs.Values)
            program.Dispose();
    }
}
