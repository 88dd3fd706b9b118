using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>One thread's joint draws of the distribution of every row's units, given the real survey.</summary>
internal sealed class PopulationDraws(MultilevelFit fit)
{
    private readonly UnitPopulation _population = fit.Population;
    private readonly PosteriorDraws _amounts = new(fit.Population.Model);
    private readonly PosteriorDraws? _zeros = fit.Population.Zeros is { } zeros ? new(zeros.Model) : null;

    // Standard normals for each area, which its cells share.
    private readonly double[] _stretches = new double[fit.Population.Spreads.Areas.Length];
    private readonly double[] _factors = new double[fit.Population.Spreads.Areas.Length];

    /// <summary>Each row's, in the last draw.</summary>
    public UnitMixture[] Mixtures { get; } = new UnitMixture[fit.Layout.Rows];

    /// <summary>For each figure, the standard normal that multiplies its misfit in all rows.</summary>
    public double[] Biases { get; } = new double[fit.Figures.Count];

    public void Next(ref NormalStream stream)
    {
        _amounts.Next(ref stream);
        _zeros?.Next(ref stream);
        stream.Fill(Biases);
        stream.Fill(_stretches);
        stream.Fill(_factors);
        double commonFactor = LogNormal(_population.Spreads.CommonFactorError, stream.Next());
        for (int row = 0; row < Mixtures.Length; row++)
        {
            if (fit.Estimates[row] is { } estimate)
                Mixtures[row] = Draw(estimate, _population.Rows[row], commonFactor, ref stream);
        }
    }

    /// <summary>Its mean is 1.</summary>
    private static double LogNormal(double logVariance, double standard) =>
        Math.Exp(Math.Sqrt(logVariance) * standard - logVariance / 2);

    private UnitMixture Draw(RowEstimate estimate, RowUnits units, double commonFactor, ref NormalStream stream)
    {
        UnitMixture fitted = estimate.Mixture;
        double ofClusters = Math.Sqrt(estimate.ClusterError) * stream.Next();
        double ownStretch = Math.Sqrt(estimate.Spread.Stretch.Error) * _stretches[units.Area];
        UnitMixture drawn = fitted with
        {
            Level = fitted.Level + units.Combine(units.Level, _amounts.Errors) + ofClusters,
            Stretch = fitted.Stretch + units.Combine(units.Stretch, _amounts.Errors) + ownStretch,
            Variance = fitted.Variance * commonFactor * LogNormal(estimate.Spread.Factor.Error, _factors[units.Area]),
        };
        if (_population.Zeros is not { } zeros)
            return drawn;
        double ofZeroClusters = Math.Sqrt(RowEstimate.ClusterErrorOf(zeros.Model, units)) * stream.Next();
        return zeros.Split(drawn, units, units.Combine(units.Level, _zeros!.Errors) + ofZeroClusters);
    }
}
