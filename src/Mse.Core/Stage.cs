namespace Mse.Core;

/// <summary>Progress of a long job: what is being done, and the share of it that is finished.</summary>
internal readonly record struct Stage(string Name, double Done);
