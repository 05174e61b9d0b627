namespace Mse.Tests;

internal static class Yaml
{
    public static Node Parse(string text) => YamlFile.Parse(text, "test.yaml", new InputContext(new InputFiles()));
}
