using System.Collections.Concurrent;

namespace Mse.Hcr;

/// <summary>A user's command, with a child process for each thread that is talking to it.</summary>
internal sealed class RuleProgram : IDisposable
{
    private readonly ConcurrentBag<ChildProcess> idle = [];
    private readonly string[] words;
    private readonly TimeSpan timeout;
    private readonly string folder;
    private readonly bool folderIsTemporary;

    public RuleProgram(string[] words, Node command, TimeSpan timeout)
    {
        (this.words, this.timeout) = ([.. words], timeout);
        InputFiles files = command.Context.Files;
        folderIsTemporary = files.IsBundle;
        folder = files.IsBundle ? Directory.CreateTempSubdirectory("mse-rule-").FullName : Path.GetDirectoryName(Path.GetFullPath(command.Location.File))!;

        // Scripts named in the command are inputs: they are hashed with the run, and travel to workers.
        for (int index = 0; index < words.Length; index++)
        {
            string path = InputFiles.Resolve(command.Location.File, words[index]);
            if (Path.IsPathRooted(words[index]) || !(files.IsBundle ? files.Contents.ContainsKey(path) : File.Exists(path))) continue;
            byte[] script = files.Read(path, command.Location);
            this.words[index] = files.IsBundle ? Path.Combine(folder, Path.GetFileName(path)) : Path.GetFullPath(path);
            if (!files.IsBundle) continue;
            File.WriteAllBytes(this.words[index], script);
            if (index == 0 && !OperatingSystem.IsWindows()) File.SetUnixFileMode(this.words[0], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        Name = string.Join(' ', words);
    }

    public string Name { get; }

    /// <summary>Sends one line and returns the line that comes back. A process that fails is ended, and not used again.</summary>
    public string Exchange(string request)
    {
        ChildProcess child = idle.TryTake(out ChildProcess? waiting) ? waiting : new ChildProcess(Name, words, folder);
        try
        {
            string reply = child.Exchange(request, timeout);
            idle.Add(child);
            return reply;
        }
        catch (RunException)
        {
            child.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        while (idle.TryTake(out ChildProcess? child)) child.Dispose();
        if (folderIsTemporary && Directory.Exists(folder)) Directory.Delete(folder, recursive: true);
    }
}
