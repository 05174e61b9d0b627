namespace Mse.Core;

/// <summary>What one fleet did in a month.</summary>
/// <param name="Catch">Its landings and its dead discards.</param>
/// <param name="Landings">In the stock's unit of catch.</param>
/// <param name="F">At a selectivity of 1.</param>
/// <param name="Effort">NaN in a model without catchability.</param>
/// <param name="Capped">Whether it could not take its share.</param>
internal readonly record struct FleetMonth(double Catch, double Landings, double F, double Effort, bool Capped);
