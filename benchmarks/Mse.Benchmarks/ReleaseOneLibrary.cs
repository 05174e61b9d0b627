using System.Reflection;
using System.Runtime.Loader;

namespace Mse.Benchmarks;

/// <summary>
/// Release 1's assemblies, loaded beside ours. The two can then take turns at a short task, so that both meet the same load on
/// the machine, and their answers can be compared. Its types are internal, and so are reached by name.
/// </summary>
internal sealed class ReleaseOneLibrary : AssemblyLoadContext
{
    private const BindingFlags Anywhere = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.OptionalParamBinding;

    private static readonly string[] Projects = ["Mse.Core", "Mse.Assessment", "Mse.Benchmarks"];

    private readonly string folder = Path.GetDirectoryName(ReleaseOne.Benchmarks)!;
    private readonly ILookup<string, Type> types;

    public ReleaseOneLibrary() =>
        types = Projects.SelectMany(project => LoadFromAssemblyName(new(project)).GetTypes()).ToLookup(type => type.Name);

    /// <summary>A property of one of its objects.</summary>
    public static object Get(object owner, string property) => owner.GetType().GetProperty(property)!.GetValue(owner)!;

    /// <summary>A time of ours beside release 1's, with the target of at most half.</summary>
    public static Measurement Beside(string what, double ourSeconds, double itsSeconds) =>
        new(
            what,
            $"{Figures.Number(1000 * ourSeconds)} ms",
            $"release 1: {Figures.Number(1000 * itsSeconds)} ms",
            $"{Figures.Number(itsSeconds / ourSeconds)} ×",
            "at most half of release 1's",
            ourSeconds <= itsSeconds / 2
        );

    public Type Find(string type) => types[type].Single();

    public object New(string type, params object[] arguments) => Activator.CreateInstance(Find(type), arguments)!;

    /// <summary>Calls a static method.</summary>
    public object Call(string type, string method, params object[] arguments) =>
        Find(type)
            .InvokeMember(method, Anywhere | BindingFlags.Static | BindingFlags.InvokeMethod, null, null, arguments, null)!;

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(folder, $"{assemblyName.Name}.dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
