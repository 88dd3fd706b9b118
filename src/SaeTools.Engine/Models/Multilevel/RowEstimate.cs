using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>One row's figures, and the parts of their errors. Vectors have a value for each figure.</summary>
internal sealed class RowEstimate
{
    /// <summary>The trapezoid rule over a level covers so many standard deviations each way.</summary>
    private const double Reach = 6;

    /// <summary>Only a level that is far less certain than one unit asks for more nodes each way.</summary>
    private const int MostNodes = 60;

    /// <summary>The rule's spacing on the logit of being 0, at which a low quantile jumps.</summary>
    private const double ZeroSpacing = 0.3;

    /// <summary>Of central differences: their relative error is about its square.</summary>
    private const double Difference = 0.01;

    private readonly UnitFigures _figures;
    private readonly double _resolution;

    /// <summary>The variance that the share of zeros gives each figure.</summary>
    private readonly double[] _ofZeros;

    /// <param name="zeroError">The mean squared error of the row's mean logit of being 0.</param>
    public RowEstimate(UnitPopulation population, RowUnits units, double zeroError)
    {
        (MultilevelModel model, UnitFigures figures, _, AreaSpreads spreads, ZeroModel? zeros) = population;
        _figures = figures;
        _resolution = model.Resolution;
        Spread = spreads.Areas[units.Area].In(units.ClusterShare);
        double[] block = model.Layout.Block(model.PredictiveCovariance, units.Effects);
        LevelVariance = Math.Max(0, Kernels.Form(block, units.Level.Length, units.Level));
        double level = units.Combine(units.Level, model.Fit.Mean);
        Mixture = new UnitMixture(units.Bins, level, Spread.Stretch.Value, model.OwnVariance * Spread.Factor.Value)
        {
            LineOffsets = Array.ConvertAll(Spread.Offsets, offset => offset.Value),
        };
        Estimate = model.IsNormal ? Expected(Mixture, LevelVariance) : Expected(WithStretchErrors(units, block), 0);
        _ofZeros = new double[figures.Count];
        if (zeros is not null)
        {
            double deviation = Math.Sqrt(zeroError + ClusterErrorOf(zeros.Model, units));
            (double Error, double Weight)[] nodes = [.. Nodes(deviation, ZeroSpacing)];
            UnitMixture[] splits = Array.ConvertAll(nodes, node => zeros.Split(Mixture, units, node.Error));
            double[][] values = Array.ConvertAll(splits, split => Expected(split, LevelVariance));
            double Mean(Func<int, double> at) => nodes.Select((node, i) => node.Weight * at(i)).Sum();
            Estimate = [.. Estimate.Select((_, k) => Mean(i => values[i][k]))];
            _ofZeros = [.. Estimate.Select((mean, k) => Mean(i => Math.Pow(values[i][k] - mean, 2)))];
            Mixture = splits[splits.Length / 2] with { ZeroShare = Mean(i => splits[i].ZeroShare) };
        }

        Shrinkage = model.Shrinkage(units.Area);
        double ownEffect = model.Fit.Mean[model.Components[0].Unknowns[units.Area]];
        UnitMixture withoutRecords = Mixture with { Level = level - ownEffect };
        Synthetic = Expected(withoutRecords, LevelVariance + Shrinkage * model.AreaVariance);
        ClusterError = ClusterErrorOf(model, units);

        double[] byLevel = Slopes(step => Mixture with { Level = level + step * _resolution });
        double OfOffset(int k, Func<int, double> errorAt) =>
            figures.Wanted[k].HasLine ? Math.Pow(byLevel[k] / _resolution, 2) * errorAt(figures.Wanted[k].Line) : 0;
        Noise = [.. byLevel.Select((_, k) => MeanNoise(k) + OfOffset(k, line => Spread.Offsets[line].Error))];
        SharedError = [.. byLevel.Select((_, k) => OfOffset(k, line => spreads.CommonOffsetErrors[line]))];
    }

    /// <summary>At the fit.</summary>
    public UnitMixture Mixture { get; }

    public AreaSpread Spread { get; }

    /// <summary>The variance of the level over which the estimates average.</summary>
    public double LevelVariance { get; }

    public double[] Estimate { get; }

    /// <summary>The same without the area's own effect.</summary>
    public double[] Synthetic { get; }

    public double Shrinkage { get; }

    /// <summary>What the row's own clusters add to the variance of its level.</summary>
    public double ClusterError { get; }

    /// <summary>The variance that the units' own errors, and their shape at its line, give each figure.</summary>
    public double[] Noise { get; }

    /// <summary>The variance from the shape that all rows share. <see cref="Mse"/> leaves it out.</summary>
    public double[] SharedError { get; }

    /// <summary>
    /// The mean of a row's clusters' effects has the variance τ²·Σshare². The sampled clusters have put γ of it into
    /// the area's effect, which takes 2γ of it from the error.
    /// </summary>
    public static double ClusterErrorOf(MultilevelModel model, RowUnits units) =>
        model.ExpectedClusterVariance * units.ClusterShare * Math.Max(0, 1 - 2 * model.Shrinkage(units.Area));

    /// <summary>
    /// The level's error is integrated over, since figures curve with it. The stretch and the units' variance add
    /// theirs by the delta method.
    /// </summary>
    /// <param name="commonError">As <see cref="AreaSpreads.CommonFactorError"/>.</param>
    public double[] Mse(PredictorErrors errors, double commonError)
    {
        double levelError = errors.Level + ClusterError;
        double[] byStretch = Slopes(step => Mixture with { Stretch = Mixture.Stretch + step });
        double[] byFactor = Slopes(step => Mixture with { Variance = Mixture.Variance * Math.Exp(step) });

        // The stretch is what its regression on the level says, plus a part of its own.
        double regression = errors.Product / levelError;
        double ownStretch = Math.Max(0, errors.Stretch - regression * errors.Product) + Spread.Stretch.Error;
        double[] mse = SquaredErrorsOverLevel(Math.Sqrt(levelError), regression);
        for (int k = 0; k < mse.Length; k++)
        {
            double ofStretch = byStretch[k] * byStretch[k] * ownStretch;
            double ofFactor = byFactor[k] * byFactor[k] * (Spread.Factor.Error + commonError);
            mse[k] += ofStretch + ofFactor + _ofZeros[k] + Noise[k];
        }
        return mse;
    }

    /// <summary>The trapezoid rule for a normal error, with nodes at most a deviation and that spacing apart.</summary>
    private static IEnumerable<(double Error, double Weight)> Nodes(double deviation, double spacing)
    {
        double step = Math.Max(Reach / MostNodes, Math.Min(1, spacing / deviation));
        int nodes = (int)Math.Ceiling(Reach / step);
        for (int node = -nodes; node <= nodes; node++)
            yield return (node * step * deviation, step * StandardNormal.Density(node * step));
    }

    /// <summary>
    /// Each bin with the variance of its own predictor, which the stretch adds to away from the level.
    /// </summary>
    private UnitMixture WithStretchErrors(RowUnits units, double[] covariance)
    {
        UnitBin Widened(UnitBin bin)
        {
            double[] loadings = [.. units.Level.Zip(units.Stretch, (level, stretch) => level + bin.Centre * stretch)];
            return bin with
            {
                Variance = bin.Variance + Math.Max(0, Kernels.Form(covariance, loadings.Length, loadings)),
            };
        }
        return Mixture with { Bins = Array.ConvertAll(Mixture.Bins, Widened) };
    }

    private double[] SquaredErrorsOverLevel(double deviation, double stretchByLevel)
    {
        double[] expected = _figures.IsLogit ? Estimate : Expected(Mixture, LevelVariance);
        double[] squares = new double[expected.Length];
        foreach ((double error, double weight) in Nodes(deviation, _resolution))
        {
            double stretch = Mixture.Stretch + stretchByLevel * error;
            double[] truth = Expected(Mixture with { Level = Mixture.Level + error, Stretch = stretch }, 0);
            for (int k = 0; k < squares.Length; k++)
                squares[k] += weight * Math.Pow(truth[k] - expected[k], 2);
        }
        return squares;
    }

    /// <summary>Over the level, by Gauss and Hermite's three nodes.</summary>
    private double MeanNoise(int k)
    {
        double At(double error) => _figures.Noise(k, Mixture with { Level = Mixture.Level + error });
        double reach = Math.Sqrt(3 * LevelVariance);
        return (At(-reach) + 4 * At(0) + At(reach)) / 6;
    }

    private double[] Slopes(Func<double, UnitMixture> moved)
    {
        double[] above = Expected(moved(Difference), LevelVariance);
        double[] below = Expected(moved(-Difference), LevelVariance);
        return [.. above.Zip(below, (high, low) => (high - low) / (2 * Difference))];
    }

    private double[] Expected(UnitMixture units, double levelVariance)
    {
        double[] values = new double[_figures.Count];
        _figures.Expected(units, levelVariance, values);
        return values;
    }
}
