using Mse.Hcr;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Finds the numbers of a procedure that has been read, and gives each a range to slide over.</summary>
internal static class SettingFinder
{
    private const int SliderSteps = 100;
    private const int FewMonths = 24;
    private const int YearsAround = 10;

    /// <summary><paramref name="stated"/> holds the ranges of `tune` and `grid`, by path.</summary>
    public static Setting[] Of(Procedure procedure, Node block, IReadOnlyDictionary<string, (double From, double To)> stated)
    {
        Setting[] found = [.. Values(procedure, block, stated.Keys)];
        double Scale(Setting setting)
        {
            if (setting.Value != 0 && double.IsFinite(setting.Value))
                return Math.Abs(setting.Value);
            IEnumerable<RuleSetting> alike = procedure.Settings.Where(other => other.Quantity == setting.Quantity);
            if (setting.Quantity is null || setting.IsTimesMsy)
                return 0.5;
            IEnumerable<double> levels = alike.Select(other => other.Value).Concat(alike.Select(other => other.LevelAtMsy!()));
            return levels.FirstOrDefault(level => level is > 0 and < double.PositiveInfinity, 0.5);
        }

        return Array.ConvertAll(found, setting =>
            stated.TryGetValue(setting.Path, out (double From, double To) range) && range.From < range.To
                ? WithRange(setting with { IsChief = true }, range.From, range.To)
                : WithUsualRange(setting, Scale(setting))
        );
    }

    /// <summary>
    /// The settings without their ranges. A level is a multiple if it is written so, unless a path says otherwise.
    /// </summary>
    public static IEnumerable<Setting> Values(Procedure procedure, Node block, IEnumerable<string> paths)
    {
        Setting[] asked = [.. procedure.Settings.Select(setting => Asked(setting, block, [.. paths]))];
        return asked.Concat(Written(block).Where(setting => asked.All(other => other.Stem != setting.Stem)));
    }

    private static Setting Asked(RuleSetting asked, Node block, string[] paths)
    {
        string path = $"{asked.Block.Location.Field}.{asked.Key}".TrimStart('.');
        Node? multiple = block.PeekPath(path + Setting.TimesMsy);
        double value = double.IsFinite(asked.Value) ? asked.Value : double.NaN;
        var setting = new Setting(path, value, asked.Allowed)
        {
            IsWhole = asked.IsWhole,
            Quantity = asked.Quantity,
            IsChief = !double.IsNaN(value),
        };
        bool isMultiple = paths.Contains(path + Setting.TimesMsy) || (multiple is not null && !paths.Contains(path));
        if (!isMultiple || asked.LevelAtMsy is null)
            return setting;
        return setting with
        {
            Path = path + Setting.TimesMsy,
            Value = multiple?.Number(Interval.Any) ?? value / asked.LevelAtMsy(),
            Level = value,
        };
    }

    // The numbers that no reader offers, such as an estimator's and those of a user's own program.
    private static IEnumerable<Setting> Written(Node node)
    {
        string path = node.Location.Field;
        bool isOwn = path.StartsWith("rule.settings.", StringComparison.Ordinal);
        if (node.IsMap)
            return node.PeekKeys()
                .Where(key => !key.Contains('.', StringComparison.Ordinal))
                .SelectMany(key => Written(node.Peek(key)!));
        if (!node.IsNumber || (node.Allowed is null && !isOwn) || path == "rule.timeout_seconds")
            return [];
        return
        [
            new Setting(path, node.ToJson()!.GetValue<double>(), node.Allowed ?? Interval.Any)
            {
                IsWhole = node.IsWhole,
                IsChief = isOwn || path == "estimator.sd",
            },
        ];
    }

    private static Setting WithUsualRange(Setting setting, double scale)
    {
        Interval allowed = setting.Allowed;
        Setting Within(double from, double to) => WithRange(setting, Math.Max(from, allowed.Lower), Math.Min(to, allowed.Upper));
        if (setting is { IsWhole: true, Value: > 1800 and < 3200 })
            return Within(setting.Value - YearsAround, setting.Value + YearsAround);
        if (setting.IsWhole)
            return Within(0, Math.Max(FewMonths, 3 * scale));
        if (allowed.Upper - allowed.Lower <= 2)
            return Within(allowed.Lower, allowed.Upper);
        double step = RoundStep(2 * scale / SliderSteps);
        double end = Grid.Round(step * Math.Ceiling(2 * scale / step));
        return Within(setting.Value < 0 ? -end : 0, end);
    }

    private static Setting WithRange(Setting setting, double from, double to)
    {
        double step = setting.IsWhole ? 1 : RoundStep((to - from) / SliderSteps);
        return setting with
        {
            From = setting.Allowed.Contains(from) ? from : Grid.Round(from + step),
            To = setting.Allowed.Contains(to) ? to : Grid.Round(to - step),
            Step = step,
        };
    }

    // The largest 1, 2 or 5 times a power of ten that is no more.
    private static double RoundStep(double most)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(most) + 1e-9));
        return Grid.Round(power * Array.Find([5, 2, 1], digit => digit * power <= most * (1 + 1e-6)));
    }
}
