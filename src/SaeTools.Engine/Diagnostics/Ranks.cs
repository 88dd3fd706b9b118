namespace SaeTools.Engine.Diagnostics;

/// <summary>One statistic of the fit, beside its values in the refits to data drawn from the fit.</summary>
internal sealed record Ranks(double Seen, double[] Drawn)
{
    /// <summary>The share of all values, the fit's own included, that are at least as large.</summary>
    public double UpperTail => (1.0 + Drawn.Count(other => other >= Seen)) / (1 + Drawn.Length);

    public double LowerTail => (1.0 + Drawn.Count(other => other <= Seen)) / (1 + Drawn.Length);

    public double BothTails => Math.Min(1, 2 * Math.Min(UpperTail, LowerTail));

    /// <summary>How far the fit's value lies above what a correct model gives on average.</summary>
    public double Excess => Seen - Drawn.Where(double.IsFinite).DefaultIfEmpty(Seen).Average();
}
