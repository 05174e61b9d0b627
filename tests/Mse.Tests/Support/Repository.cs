namespace Mse.Tests;

/// <summary>Paths into the checkout, and into the reference material beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static bool IsCi => Environment.GetEnvironmentVariable("CI") is { Length: > 0 };

    public static string PathTo(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    public static string Shared(string relative) => PathTo($"../shared/{relative}");

    /// <summary>A program on the PATH, or null.</summary>
    public static string? FindProgram(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);

    /// <summary>Why a test must skip. Under CI nothing skips, so that whatever is missing fails the test.</summary>
    public static string? SkipUnless(bool present, string what) => present || IsCi ? null : $"Needs {what}.";

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Mse.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run outside the checkout.");
        return folder.FullName;
    }
}

public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.SkipUnless(Directory.Exists(Repository.Shared("")), "../shared");
}

public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.SkipUnless(Directory.Exists(Repository.Shared("")), "../shared");
}

public sealed class ProgramFactAttribute : FactAttribute
{
    public ProgramFactAttribute(string program) =>
        Skip = Repository.SkipUnless(Repository.FindProgram(program) is not null, $"{program} on the PATH");
}

public sealed class SharedProgramFactAttribute : FactAttribute
{
    public SharedProgramFactAttribute(string program) =>
        Skip = Repository.SkipUnless(
            Directory.Exists(Repository.Shared("")) && Repository.FindProgram(program) is not null,
            $"../shared, and {program} on the PATH"
        );
}

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix's links and file modes." : null;
}
