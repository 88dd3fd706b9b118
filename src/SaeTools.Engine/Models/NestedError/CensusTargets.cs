using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>
/// The census empirical best predictor of each area's figures. The sampled units are not looked for in the census,
/// so every census unit has an error e of its own.
/// </summary>
/// <param name="census">For each row; one without units gets no meaningful figures.</param>
internal sealed class CensusTargets(SampleFigures sample, IReadOnlyList<CensusArea> census) : IAreaTargets
{
    /// <summary>
    /// Of the trapezoid rule over u, in standard deviations of u or e, whichever is less. Its error is 1e-8.
    /// </summary>
    private const double Spacing = 1;

    /// <summary>The rule covers so many standard deviations each way.</summary>
    private const double Reach = 6;

    /// <summary>Only an area variance of over a thousand σ² asks for more nodes each way.</summary>
    private const int MostNodes = 200;

    /// <summary>Of central differences, in standard deviations: their relative error is about its square.</summary>
    private const double DifferenceStep = 0.01;

    public AreaMeans Means { get; } =
        new(
            sample,
            [.. census.Select(area => area.MeanCovariates())],
            [.. census.Select(_ => double.PositiveInfinity)]
        );

    public SampleFigures Sample => sample;

    public Prediction Describe(NestedParameters fit)
    {
        var prediction = new Prediction(sample.Layout);
        for (int row = 0; row < census.Count; row++)
        {
            CensusArea area = census[row];
            double shrinkage = fit.Shrinkage(area.Area);
            sample.Store(area.Estimate, row, prediction.Estimate);
            sample.Store(area.Synthetic, row, prediction.Synthetic);
            sample.Store(new Welfare(shrinkage, shrinkage, shrinkage), row, prediction.Shrinkage);
            sample.Store(Spread(area, fit, 0, fit.AreaVariance), row, prediction.Variance);
            sample.Store(Spread(area, fit, fit.Effect(area.Area), fit.EffectVariance(area.Area)), row, prediction.G1);
        }
        return prediction;
    }

    public void Predict(NestedParameters parameters, Span<double> estimate, Span<double> g1)
    {
        for (int row = 0; row < census.Count; row++)
        {
            CensusArea area = census[row];
            double effect = parameters.Effect(area.Area);
            double deviation = Math.Sqrt(parameters.UnitVariance + parameters.EffectVariance(area.Area));
            Welfare sum = default;
            for (int bin = 0; bin < area.Bins; bin++)
            {
                double centre = area.Regression(bin, parameters.Coefficients) + effect;
                sum += area.Share(bin) * sample.Scale.Expected(centre, deviation);
            }
            sample.Store(sum, row, estimate);
        }
    }

    public double[] Mse(NestedParameters fit, NestedPrecision precision, double[] excess)
    {
        double[] mse = new double[sample.Layout.Cells];
        for (int row = 0; row < census.Count; row++)
        {
            CensusArea area = census[row];
            double effectMse = precision.EffectMse(area.Area) + excess[row];
            sample.Store(Spread(area, fit, fit.Effect(area.Area), effectMse), row, mse);
            AddParameterErrors(row, fit, precision, mse);
        }
        return mse;
    }

    /// <summary>
    /// Given u, an area's figure is a mean over independent units: it is drawn with that mean and variance.
    /// </summary>
    public void DrawTruth(
        NestedParameters drawn,
        ReadOnlySpan<double> effects,
        ref NormalStream stream,
        Span<double> truth
    )
    {
        for (int row = 0; row < census.Count; row++)
        {
            (Welfare mean, Welfare variance) = GivenEffect(census[row], drawn, effects[row]);
            // High incomes go with little poverty.
            var deviation = new Welfare(
                Math.Sqrt(variance.Mean),
                -Math.Sqrt(variance.Headcount),
                -Math.Sqrt(variance.Gap)
            );
            sample.Store(mean + stream.Next() * deviation, row, truth);
        }
    }

    /// <summary>The mean and variance of the area's true figures if u is known.</summary>
    private (Welfare Mean, Welfare Variance) GivenEffect(CensusArea area, NestedParameters fit, double effect)
    {
        double deviation = Math.Sqrt(fit.UnitVariance);
        Welfare mean = default;
        Welfare variance = default;
        for (int bin = 0; bin < area.Bins; bin++)
        {
            double centre = area.Regression(bin, fit.Coefficients) + effect;
            Welfare expected = sample.Scale.Expected(centre, deviation);
            mean += area.Share(bin) * expected;
            variance += area.SquaredShare(bin) * sample.Scale.Variance(centre, deviation, expected);
        }
        return (mean, variance);
    }

    /// <summary>The variance of the area's true figures if u is normal: Var(E[· | u]) + E[Var(· | u)].</summary>
    private Welfare Spread(CensusArea area, NestedParameters fit, double effect, double effectVariance)
    {
        (Welfare middle, Welfare varianceAtMiddle) = GivenEffect(area, fit, effect);
        if (effectVariance == 0)
            return varianceAtMiddle;
        double deviation = Math.Sqrt(effectVariance);
        double step = Math.Max(Reach / MostNodes, Spacing * Math.Min(1, Math.Sqrt(fit.UnitVariance) / deviation));
        int nodes = (int)Math.Ceiling(Reach / step);

        // Taken about the middle, so that a small variance does not cancel.
        Welfare first = default;
        Welfare second = default;
        for (int i = -nodes; i <= nodes; i++)
        {
            (Welfare mean, Welfare variance) = GivenEffect(area, fit, effect + i * step * deviation);
            double weight = step * StandardNormal.Density(i * step);
            first += weight * (mean - middle);
            second += weight * ((mean - middle).Squared() + variance);
        }
        return second - first.Squared();
    }

    /// <summary>
    /// Adds d'Qd for β, and the like for a unit's variance τ² = σ² + g₁, with d the estimate's gradient.
    /// </summary>
    private void AddParameterErrors(int row, NestedParameters fit, NestedPrecision precision, double[] mse)
    {
        CensusArea area = census[row];
        double deviation = Math.Sqrt(fit.UnitVariance + fit.EffectVariance(area.Area));
        double step = DifferenceStep * deviation;
        var slopes = new Welfare[area.Bins];
        Welfare meanSlope = default;
        Welfare byVariance = default;
        for (int bin = 0; bin < area.Bins; bin++)
        {
            double centre = area.Regression(bin, fit.Coefficients) + fit.Effect(area.Area);
            Welfare above = sample.Scale.Expected(centre + step, deviation);
            Welfare below = sample.Scale.Expected(centre - step, deviation);
            Welfare wider = sample.Scale.Expected(centre, deviation + step);
            Welfare narrower = sample.Scale.Expected(centre, deviation - step);
            slopes[bin] = 1 / (2 * step) * (above - below);
            meanSlope += area.Share(bin) * slopes[bin];
            byVariance += area.Share(bin) / (4 * step * deviation) * (wider - narrower);
        }

        for (int k = 0; k < sample.Statistics.Count; k++)
        {
            // A unit's centre x'β + û has the gradient x − γx̄.
            UnitStatistic statistic = sample.Statistics[k];
            double[] gradient = new double[fit.Coefficients.Length];
            for (int bin = 0; bin < area.Bins; bin++)
                area.AddCovariates(bin, slopes[bin][statistic], gradient);
            sample.Units.SubtractMeans(gradient, meanSlope[statistic] * fit.Shrinkage(area.Area), area.Area);

            double ofCoefficients = Kernels.Form(precision.Coefficients, gradient.Length, gradient);
            double ofVariance = byVariance.Squared()[statistic] * precision.OfPredictiveVariance(area.Area);
            mse[sample.Layout.Cell(k, row)] += ofCoefficients + ofVariance;
        }
    }
}
