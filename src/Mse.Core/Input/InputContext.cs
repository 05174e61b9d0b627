using System.Collections.Concurrent;

namespace Mse.Core;

/// <summary>The files read and the errors found while loading one scenario or assessment.</summary>
internal sealed class InputContext(InputFiles files)
{
    private readonly List<string> errors = [];
    private readonly ConcurrentDictionary<string, Lazy<object>> made = new();
    private readonly ConcurrentDictionary<(string File, string Key, string Text), bool> paths = new();

    public InputFiles Files { get; } = files;

    /// <summary>
    /// How many errors were reported, repeats included, so that a reader can tell whether its own part was clean.
    /// </summary>
    public int ErrorCount { get; private set; }

    public void Report(string error)
    {
        ErrorCount++;
        if (errors.Count < 200 && !errors.Contains(error))
            errors.Add(error);
    }

    /// <summary>
    /// Makes something once for all who ask with the same key, until <see cref="Forget"/>. A failure is repeated too.
    /// </summary>
    public T Once<T>(string key, Func<T> make)
        where T : class => (T)made.GetOrAdd(key, _ => new Lazy<object>(make)).Value;

    /// <summary>Lets go of what was parsed, once the readers have taken what they use.</summary>
    public void Forget() => made.Clear();

    /// <summary>Notes that a value was read as a path.</summary>
    public void NotePath(Location place, string text) => paths[(place.File, place.Key, text)] = true;

    /// <summary>Whether this text was read as a path under this key anywhere, since equal blocks are read only once.</summary>
    public bool IsPath(Location place, string text) => paths.ContainsKey((place.File, place.Key, text));

    public void ThrowIfErrors()
    {
        if (errors.Count > 0)
            throw new InputException([.. errors]);
    }
}
