using System.Text.Json.Nodes;

namespace Mse.Operating;

/// <summary>What `stock_synthesis:` names: one folder, a weighted set of operating models, or the draws of one.</summary>
internal sealed class SynthesisSet
{
    private readonly Node model;
    private readonly Node[] namedAt;

    public SynthesisSet(Node model, Node value)
    {
        this.model = model;
        AreDraws = value.IsMap && value.Optional("as")?.Choice("operating_models", "draws") == "draws";
        (string Path, Node Named)[] found =
        [
            .. (value.IsMap ? value["folders"] : value)
                .OneOrMore()
                .SelectMany(named => SynthesisFiles.Reports(named).Select(path => (path, named))),
        ];
        Reports = Array.ConvertAll(found, one => one.Path);
        namedAt = Array.ConvertAll(found, one => one.Named);
        if (Reports.Length == 0)
            throw value.Error("the list is empty. Name at least one folder.");
        if (Reports.CountBy(path => path).FirstOrDefault(path => path.Value > 1).Key is { } twice)
            throw value.Error($"'{twice}' is named twice, so it would count twice. Keep one.");
        Node? weights = value.IsMap ? value.Optional("weights") : null;
        if (AreDraws)
            weights?.Report("draws all count alike. Remove 'weights', or 'as: draws'.");
        double[] stated = weights?.Numbers(Interval.NonNegative, Reports.Length) ?? [.. Reports.Select(_ => 1.0)];
        Shares =
            stated.Sum() > 0
                ? stated.Times(1 / stated.Sum())
                : throw weights!.Error("give at least one folder a weight above 0.");
    }

    public string[] Reports { get; }

    /// <summary>Each one's part of the model's weight.</summary>
    public double[] Shares { get; }

    public bool AreDraws { get; }

    /// <summary>The part of each report's path that tells it from the others.</summary>
    public string[] Labels
    {
        get
        {
            string[][] steps = Array.ConvertAll(Reports, path => path.Split('/'));
            int Common(Func<string[], int, string?> at) =>
                Enumerable
                    .Range(0, steps.Min(path => path.Length))
                    .TakeWhile(place => steps.All(path => at(path, place) == at(steps[0], place)))
                    .Count();
            int before = Common((path, place) => path[place]);
            bool namesFiles = steps.Any(path => !path[^1].StartsWith("Report.", StringComparison.OrdinalIgnoreCase));
            return Array.ConvertAll(steps, path =>
                string.Join('/', path.Skip(before).SkipLast(namesFiles ? 0 : 1).DefaultIfEmpty("."))
            );
        }
    }

    /// <summary>The model's keys with just one of the folders.</summary>
    public Node WithOnly(int place)
    {
        Node named = namedAt[place];
        string beside = InputFiles.Resolve(named.Location.File, "");
        string path =
            Reports[place].StartsWith(beside, StringComparison.Ordinal) && !Path.IsPathRooted(named.Text())
                ? Reports[place][beside.Length..]
                : Reports[place];
        return model.With("stock_synthesis", new Node(named.Context, named.Location, path));
    }

    /// <summary>A report is parsed once for all models that use it in the same way.</summary>
    public SynthesisFolder Load(int place)
    {
        int resampled = model.PeekPath("biology.resample_years")?.Integer(2, Limits.Years) ?? 1;
        Dictionary<string, double> mortality = (model.Peek("fleets")?.PeekKeys() ?? [])
            .Select(fleet => (Fleet: fleet, Value: model.Peek("fleets")!.Peek(fleet)!.Peek("discard_mortality")))
            .Where(fleet => fleet.Value is not null)
            .ToDictionary(fleet => fleet.Fleet, fleet => fleet.Value!.Number(Interval.Share));
        string key = Invariant(
            $"synthesis\n{Reports[place]}\n{resampled}\n{string.Join('\n', mortality.Select(fleet => Invariant($"{fleet.Key} {fleet.Value}")))}"
        );
        return model.Context.Once(key, () =>
            new SynthesisFolder(
                new SynthesisRun(Reports[place], model.Context.Files, namedAt[place].Location),
                resampled,
                fleet => mortality.TryGetValue(fleet, out double stated) ? stated : null
            )
        );
    }

    /// <summary>The keys that the first folder supplies, for the model's own to be laid over.</summary>
    public Node Defaults()
    {
        SynthesisFolder folder = Load(0);
        JsonObject Series(SynthesisIndex index)
        {
            var schedule = SurveySchedule.Of(index.Values.Select(value => value.Month.Year), folder.LastYear);
            JsonObject keys = new()
            {
                ["measures"] = index.IsBiomass ? "weight" : "numbers",
                ["fleet"] = index.Name,
                ["month"] = new JsonArray([.. index.Months.Select(month => JsonValue.Create(month))]),
            };
            if (index.IsFishery)
                keys["fishery_dependent"] = true;
            if (schedule.HasEnded)
                keys["until"] = schedule.LastYear;
            else if (schedule.EveryYears > 1)
                keys["every_years"] = schedule.EveryYears;
            return keys;
        }

        JsonObject defaults = new()
        {
            ["type"] = "age_structured",
            ["start"] = new Month(folder.LastYear + 1, 1).ToString(),
            ["recruitment"] = new JsonObject { ["type"] = folder.Recruitment.Type },
            ["observation"] = new JsonObject
            {
                ["series"] = new JsonObject(
                    folder.Indices.Select(index => KeyValuePair.Create(index.Name, (JsonNode?)Series(index)))
                ),
            },
        };
        return new Node(model.Context, new Location(folder.Path)).From(defaults, model.Context);
    }
}
