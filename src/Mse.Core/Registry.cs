using System.Reflection;

namespace Mse.Core;

/// <summary>
/// Gives a static factory method its name in users' files.
/// This is the one line that registers a stock, an assessment, an estimator or a rule.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class RegisteredAttribute(string name) : Attribute
{
    public string Name { get; } = name;
}

/// <summary>The registered methods that fit a delegate, in the assembly that declares the delegate.</summary>
internal static class Registry<TFactory>
    where TFactory : Delegate
{
    public static IReadOnlyDictionary<string, TFactory> All { get; } = Find();

    private static SortedDictionary<string, TFactory> Find()
    {
        var found = new SortedDictionary<string, TFactory>(StringComparer.Ordinal);
        foreach (
            MethodInfo method in typeof(TFactory)
                .Assembly.GetTypes()
                .Where(type => !type.IsNested)
                .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
        )
        {
            if (
                method.IsDefined(typeof(RegisteredAttribute))
                && Delegate.CreateDelegate(typeof(TFactory), method, throwOnBindFailure: false) is TFactory factory
            )
                found.Add(method.GetCustomAttribute<RegisteredAttribute>()!.Name, factory);
        }

        return found;
    }
}
