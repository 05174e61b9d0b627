namespace Mse.Assessment;

/// <summary>The `diagnostics:` block: the checks that cost refits.</summary>
/// <param name="Peels">How many years to peel off, one at a time.</param>
/// <param name="Hindcast">Whether to predict each peeled year's data.</param>
/// <param name="Profiles">The parameters to profile, each with its values if the file gives them.</param>
internal sealed record DiagnosticSettings(int Peels, bool Hindcast, IReadOnlyList<(string Name, double[]? Values)> Profiles)
{
    /// <summary>Whether a sampled fit's peels and hindcasts are sampled too, in place of taking their modes.</summary>
    public bool SamplePeels { get; init; }

    public static DiagnosticSettings Read(Node block, AssessmentModel model, FitMethod method)
    {
        AssessmentOutline outline = model.Outline;
        int years = outline.LastYear - outline.FirstYear + 1;
        int peels = block.Optional("peels")?.Integer(0, Math.Max(0, years - 3)) ?? Math.Min(outline.Peels, years / 3);
        bool hindcast = block.Optional("hindcast")?.Flag() ?? outline.Hindcasts;
        if (hindcast && !outline.Hindcasts)
            block["hindcast"].Report("this type of model makes no hindcasts. Remove the key.");
        string[] free =
        [
            .. model
                .Parameters.FreePlaces(spec => spec.Role == ParameterRole.Ordinary)
                .Select(place => model.Parameters[place].Name),
        ];
        (string, double[]?)[] profiles = block.Optional("profiles") switch
        {
            null => [.. outline.Profiles.Intersect(free).Select(name => (name, (double[]?)null))],
            { IsMap: true } map =>
            [
                .. map.Entries().Select(entry => (entry.Name, (double[]?)ReadValues(entry.Name, entry.Value, model, free))),
            ],
            var list => [.. list.OneOrMore().Select(item => (item.Choice(free), (double[]?)null))],
        };
        bool sample = block.Optional("sample_peels")?.Flag() ?? false;
        return method == FitMethod.Evaluate
            ? new DiagnosticSettings(0, false, [])
            : new DiagnosticSettings(peels, hindcast, profiles) { SamplePeels = sample };
    }

    private static double[] ReadValues(string name, Node values, AssessmentModel model, string[] free)
    {
        if (!free.Contains(name))
            throw values.Error($"'{name}' is not an estimated parameter. {Spelling.Suggest(name, free)}");
        ParameterSpec spec = model.Parameters[model.Parameters.IndexOf(name)];
        if (values.Items().Count < 2)
            throw values.Error("a profile needs at least two values.");
        return [.. values.Numbers(spec.Bounds with { Lower = spec.Lower, Upper = spec.Upper }).Order()];
    }
}
