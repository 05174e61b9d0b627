namespace Mse.Core;

/// <summary>Names of units, for tables and axes. They are labels: nothing is converted.</summary>
internal sealed record Units(string Biomass, string Catch, string Effort, string CatchRate);
