using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// The second part of a model of amounts with zeros: a logistic model of being 0, with the same terms and effects.
/// A row's bins follow the amounts' predictor, so the logit is taken as a line in that, with a scatter about it.
/// </summary>
internal sealed class ZeroModel
{
    /// <summary>Of a unit's logit about that line, with its cluster's effect.</summary>
    private readonly double _deviation;

    /// <param name="areaOf">Each record's area.</param>
    public ZeroModel(MultilevelModel logistic, MultilevelModel amounts, int[] areaOf)
    {
        Model = logistic;
        double[] weights = logistic.Weights.Combined;
        double[] WithinAreas(double[] values)
        {
            double[] means = LevelWeights.Means(values, weights, areaOf, logistic.AreaPrecision.Length);
            return [.. values.Zip(areaOf, (value, area) => value - means[area])];
        }
        double MeanProduct(double[] a, double[] b) => weights.Select((w, i) => w * a[i] * b[i]).Sum() / weights.Sum();
        double[] logits = WithinAreas(logistic.Predictors.Mean);
        double[] predictors = WithinAreas(amounts.Predictors.Mean);
        double explained = Math.Pow(MeanProduct(logits, predictors), 2) / MeanProduct(predictors, predictors);
        double scatter = Math.Max(0, MeanProduct(logits, logits) - double.MaxNumber(0, explained));
        _deviation = Math.Sqrt(logistic.ClusterVariance + scatter);
    }

    public MultilevelModel Model { get; }

    /// <summary>The chance that a unit like this record is 0.</summary>
    public double ChanceOf(int record) =>
        LogitNormal.Mean(
            Model.Predictors.Mean[record],
            Math.Sqrt(Model.Predictors.Variance[record] + Model.ClusterVariance)
        );

    /// <summary>The row's mixture, with its zeros taken out of the bins.</summary>
    /// <param name="error">Of the row's mean logit.</param>
    public UnitMixture Split(UnitMixture all, RowUnits units, double error)
    {
        double level = units.Combine(units.Level, Model.Fit.Mean) + error;
        double slope = units.Combine(units.Stretch, Model.Fit.Mean);
        double[] positive = Array.ConvertAll(units.Bins, bin =>
            LogitNormal.Mean(-level - slope * bin.Centre, _deviation)
        );
        double share = units.Bins.Zip(positive, (bin, chance) => bin.Share * chance).Sum();
        UnitBin Scaled(UnitBin bin, double chance) =>
            bin with
            {
                Share = bin.Share * chance / share,
                SquaredShare = bin.SquaredShare * chance / share,
            };
        return all with { Bins = [.. units.Bins.Zip(positive, Scaled)], ZeroShare = Math.Max(0, 1 - share) };
    }
}
