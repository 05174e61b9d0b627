using System.Buffers.Binary;

namespace Mse.Core;

/// <summary>
/// ADMB's .psv: a little-endian count of parameters, then the draws as doubles. Their names come from the .par file.
/// </summary>
internal static class AdmbDraws
{
    public static DrawsChain Read(byte[] bytes, string path, Node block)
    {
        long width = bytes.Length > 4 ? BinaryPrimitives.ReadInt32LittleEndian(bytes) : 0;
        if (width <= 0 || (bytes.Length - 4) % (8 * width) != 0)
            throw new InputException(
                new Location(path),
                "this is not a whole ADMB .psv file: its size does not fit its count of parameters. "
                    + "Let the run finish, or copy it again."
            );
        int rows = (int)((bytes.Length - 4) / (8 * width));
        double Value(int row, int column) =>
            BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan((int)(4 + 8 * (row * width + column))));

        string parPath = block.Optional("par")?.FilePath() ?? FindPar(path, block);
        List<AdmbParameter> all = AdmbParameter.ReadAll(
            TextFile.Decode(block.Context.Files.Read(parPath, block.Location), parPath),
            parPath
        );
        List<AdmbParameter>? estimated =
            block.Optional("estimated") is { } stated ? Named(all, stated)
            : all.Sum(parameter => parameter.Values.Length) == width ? all
            : Match(all, [.. Enumerable.Range(0, (int)width).Select(column => Value(0, column))]);
        string[] names = [.. (estimated ?? []).SelectMany(parameter => parameter.ElementNames)];
        if (names.Length != width)
        {
            string cause = estimated is null
                ? "its first draw does not show which they are"
                : Invariant($"'estimated' names {names.Length}");
            throw new InputException(
                new Location(path),
                Invariant($"this file holds {width} of the {all.Sum(parameter => parameter.Values.Length)} ")
                    + Invariant($"values in '{parPath}', and {cause}. ")
                    + "Check that both come from one run, and list the estimated parameters under 'estimated', beside 'file'."
            );
        }

        return DrawsChain.FromBinary("ADMB", path, rows, names, name =>
        {
            int column = Array.IndexOf(names, name);
            return [.. Enumerable.Range(0, rows).Select(row => Value(row, column))];
        });
    }

    private static string FindPar(string path, Node block)
    {
        string[] beside = DrawsFiles.Beside(path, block, name => name.EndsWith(".par", StringComparison.OrdinalIgnoreCase));
        return Array.Find(beside, par => Path.GetFileNameWithoutExtension(par) == Path.GetFileNameWithoutExtension(path))
            ?? (
                beside is [string only]
                    ? only
                    : throw new InputException(
                        new Location(path),
                        $"its names are in a .par file, and there {(beside.Length == 0 ? "is none" : "are several")} beside it. "
                            + "Name one as 'par', beside 'file'."
                    )
            );
    }

    private static List<AdmbParameter> Named(List<AdmbParameter> all, Node stated)
    {
        string[] names = [.. stated.OneOrMore().Select(name => name.Choice(all.Select(parameter => parameter.Name)))];
        return all.FindAll(parameter => names.Contains(parameter.Name));
    }

    // The .par file also lists fixed parameters, and does not mark them. ADMB's first draw is the optimum in that file,
    // so the estimated parameters are those that spell it out. Null unless exactly one choice does.
    private static List<AdmbParameter>? Match(List<AdmbParameter> all, double[] first)
    {
        // For each count of values matched so far: the last choice made, or null where several choices lead there.
        Dictionary<int, Choice?> reached = new() { [0] = new Choice(null, null) };
        long work = 0;
        foreach (AdmbParameter parameter in all)
        {
            if ((work += (long)reached.Count * parameter.Values.Length) > 200_000_000)
                return null;
            foreach ((int place, Choice? before) in reached.Where(entry => parameter.Spells(first.AsSpan(entry.Key))).ToArray())
            {
                int next = place + parameter.Values.Length;
                reached[next] = before is null || reached.ContainsKey(next) ? null : new Choice(parameter, before);
            }
        }

        List<AdmbParameter> chosen = [];
        for (Choice? choice = reached.GetValueOrDefault(first.Length); choice?.Parameter is { } parameter; choice = choice.Before)
            chosen.Add(parameter);
        chosen.Reverse();
        return chosen.Count > 0 ? chosen : null;
    }

    private sealed record Choice(AdmbParameter? Parameter, Choice? Before);
}
