using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mse.Reporting;

namespace Mse.Tests;

/// <summary>Every sentence that Reporting's code and templates can say, in English and with its placeholders.</summary>
internal static class SourceSentences
{
    public static IReadOnlyList<string> All { get; } =
    [.. Files("*.cs").SelectMany(InCode).Concat(Files("*.sbn").SelectMany(InTemplate)).Distinct()];

    private static IEnumerable<string> Files(string pattern) =>
        Directory
            .GetFiles(Repository.PathTo("src/Mse.Reporting"), pattern, SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllText);

    private static IEnumerable<string> InTemplate(string text) =>
        Regex.Matches(text, "\\bsay \"([^\"]+)\"").Select(found => found.Groups[1].Value);

    private static IEnumerable<string> InCode(string text) =>
        CSharpSyntaxTree
            .ParseText(text)
            .GetRoot()
            .DescendantNodes()
            .OfType<InvocationExpressionSyntax>()
            .Where(call => call.Expression is IdentifierNameSyntax { Identifier.Text: "Say" or "Later" })
            .Select(call => English(call.ArgumentList.Arguments.Single().Expression));

    private static string English(ExpressionSyntax sentence)
    {
        Dictionary<string, string> meanings = [];
        string Placeholder(InterpolationSyntax value)
        {
            string expression = value.Expression.ToString();
            string name = Sentence.PlaceholderOf(expression, value.FormatClause?.FormatStringToken.Text);
            Assert.True(
                meanings.TryAdd(name, expression) || meanings[name] == expression,
                $"{name} has two meanings in {sentence}"
            );
            return name;
        }

        string Text(Microsoft.CodeAnalysis.SyntaxNode part) =>
            part switch
            {
                LiteralExpressionSyntax literal => literal.Token.ValueText,
                BinaryExpressionSyntax sum => Text(sum.Left) + Text(sum.Right),
                InterpolatedStringExpressionSyntax whole => string.Concat(whole.Contents.Select(Text)),
                InterpolatedStringTextSyntax words => words.TextToken.ValueText,
                InterpolationSyntax value => Placeholder(value),
                _ => throw new InvalidOperationException($"Write this sentence out: {sentence}"),
            };
        return Text(sentence);
    }
}
