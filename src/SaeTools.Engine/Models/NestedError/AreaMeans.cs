using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>
/// Each area's mean of y, from its covariates' means X̄. With a share f of its N units in the sample, the predictor
/// f·ȳ + (X̄ − f·x̄)'β + (1 − f)û is X̄'β + k(ȳ − x̄'β), for k = f + (1 − f)γ.
/// </summary>
/// <param name="covariates">Each row's X̄, in the basis.</param>
/// <param name="sizes">Each row's N; infinite for the mean of the model, X̄'β + u.</param>
internal sealed class AreaMeans(SampleFigures sample, double[][] covariates, double[] sizes) : IAreaTargets
{
    public AreaMeans Means => this;

    public SampleFigures Sample => sample;

    public int Rows => sizes.Length;

    public double Estimate(NestedParameters parameters, int row) =>
        Synthetic(parameters, row) + OwnWeight(parameters, row) * MeanResidual(parameters, row);

    /// <summary>The MSE if β, s and σ² were known.</summary>
    public double G1(NestedParameters parameters, int row) =>
        WithEffectVariance(parameters, row, parameters.EffectVariance(sample.AreaOfRow[row]));

    /// <summary>g₂ = d'Qd, with d = X̄ − k·x̄.</summary>
    /// <param name="covariance">Q.</param>
    public double G2(NestedParameters parameters, int row, ReadOnlySpan<double> covariance)
    {
        Span<double> direction = stackalloc double[covariates[row].Length];
        covariates[row].CopyTo(direction);
        sample.Units.SubtractMeans(direction, OwnWeight(parameters, row), sample.AreaOfRow[row]);
        return Kernels.Form(covariance, direction.Length, direction);
    }

    public Prediction Describe(NestedParameters fit)
    {
        var prediction = new Prediction(Rows);
        Predict(fit, prediction.Estimate, prediction.G1);
        for (int row = 0; row < Rows; row++)
        {
            prediction.Synthetic[row] = Synthetic(fit, row);
            prediction.Variance[row] = fit.AreaVariance + fit.UnitVariance / sizes[row];
            prediction.Shrinkage[row] = OwnWeight(fit, row);
        }
        return prediction;
    }

    public void Predict(NestedParameters parameters, Span<double> estimate, Span<double> g1)
    {
        for (int row = 0; row < Rows; row++)
            estimate[row] = Estimate(parameters, row);
        for (int row = 0; row < g1.Length; row++)
            g1[row] = G1(parameters, row);
    }

    public double[] Mse(NestedParameters fit, NestedPrecision precision, double[] excess)
    {
        double[] mse = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            double givenCoefficients = WithEffectVariance(fit, row, precision.EffectMse(sample.AreaOfRow[row]));
            mse[row] = givenCoefficients + G2(fit, row, precision.Coefficients) + excess[row];
        }
        return mse;
    }

    public void DrawTruth(
        NestedParameters drawn,
        ReadOnlySpan<double> effects,
        ref NormalStream stream,
        Span<double> truth
    )
    {
        for (int row = 0; row < Rows; row++)
        {
            double ofSampled = Fraction(row) * MeanResidual(drawn, row);
            double ofOthers = (1 - Fraction(row)) * effects[row];
            double othersErrors = Math.Sqrt(WithEffectVariance(drawn, row, 0)) * stream.Next();
            truth[row] = Synthetic(drawn, row) + ofSampled + ofOthers + othersErrors;
        }
    }

    /// <summary>f.</summary>
    public double Fraction(int row) => sample.Size(row) / sizes[row];

    /// <summary>k.</summary>
    private double OwnWeight(NestedParameters parameters, int row) =>
        Fraction(row) + (1 - Fraction(row)) * parameters.Shrinkage(sample.AreaOfRow[row]);

    private double Synthetic(NestedParameters parameters, int row) =>
        Kernels.Dot(covariates[row], parameters.Coefficients);

    private double MeanResidual(NestedParameters parameters, int row) =>
        sample.Size(row) > 0 ? parameters.MeanResiduals[sample.AreaOfRow[row]] : 0;

    /// <summary>
    /// (1 − f)²·Var(u) + (1 − f)σ²/N: the variance of what the units outside the sample add to the mean.
    /// </summary>
    private double WithEffectVariance(NestedParameters parameters, int row, double effectVariance)
    {
        double unseen = 1 - Fraction(row);
        return unseen * unseen * effectVariance + unseen * parameters.UnitVariance / sizes[row];
    }
}
