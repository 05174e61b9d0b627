namespace Mse.Core;

/// <summary>One line of a report's assumptions: a quantity, its value in words, and where the value came from.</summary>
internal sealed record Assumption(string Name, string Value, string Source = "");
