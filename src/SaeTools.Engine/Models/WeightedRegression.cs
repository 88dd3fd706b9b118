using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>Weighted least squares on fixed columns, in a workspace that is reused.</summary>
internal sealed class WeightedRegression(double[][] columns)
{
    private readonly double[] _gram = new double[columns.Length * columns.Length];

    /// <summary>The factor of X'WX.</summary>
    public Cholesky Factor { get; } = new(columns.Length);

    public double[] Coefficients { get; } = new double[columns.Length];

    public bool TryWeigh(ReadOnlySpan<double> weights)
    {
        ColumnKernels.Cross(columns, weights, columns, _gram, columns.Length);
        return Factor.TryFactor(_gram, columns.Length);
    }

    /// <param name="weights">Those last given to <see cref="TryWeigh"/>.</param>
    public void Fit(double[] response, ReadOnlySpan<double> weights, Span<double> fitted)
    {
        ColumnKernels.Cross(new ReadOnlySpan<double[]>(in response), weights, columns, Coefficients, columns.Length);
        Factor.Solve(Coefficients);
        ColumnKernels.Combine(columns, Coefficients, fitted);
    }

    /// <summary>The fitted values of a single regression.</summary>
    public double[] Fit(double[] response, double[] weights)
    {
        if (!TryWeigh(weights))
            throw new SaeException(
                ErrorId.CollinearCovariates,
                "The weights are so uneven that the covariates cannot be told apart. "
                    + "Check the weights, or use fewer terms."
            );
        double[] fitted = new double[response.Length];
        Fit(response, weights, fitted);
        return fitted;
    }
}
