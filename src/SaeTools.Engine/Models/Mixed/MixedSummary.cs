using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>The parts of a mixed fit's summary, from its equations at the maximum.</summary>
internal static class MixedSummary
{
    /// <summary>β̂, and its covariance Σ cⱼcⱼ', where cⱼ are the coefficients that give the column x̃ⱼ.</summary>
    public static Parameter[] Coefficients(MixedEquations equations)
    {
        Basis basis = equations.Structure.Basis;
        double[] fitted = new double[equations.Structure.Rows];
        equations.RegressionPart(fitted);

        // The basis is orthonormal over the observed rows, so a vector's coefficients are its products with it there.
        double[] observed = Array.ConvertAll(equations.Structure.Observations.IsObserved, seen => seen ? 1.0 : 0);
        double[] coefficients = new double[basis.Count];
        int columns = equations.Regression.Columns.Length;
        double[] recipes = new double[basis.Count * columns];
        ColumnKernels.Cross([fitted], observed, basis.Columns, coefficients, basis.Count);
        ColumnKernels.Cross(basis.Columns, observed, equations.Regression.Columns, recipes, columns);

        double[] covariance = new double[basis.Count * basis.Count];
        Span<double> Row(int i) => recipes.AsSpan(i * columns, columns);
        for (int i = 0; i < basis.Count; i++)
        {
            for (int j = 0; j < basis.Count; j++)
                covariance[i * basis.Count + j] = Kernels.Dot(Row(i), Row(j));
        }
        return basis.Parameters(coefficients, covariance, basis.Count);
    }

    /// <summary>The correlation of an effect without variance is unknown.</summary>
    public static Parameter[] Variances(ParameterLayout parameters, double[] point, ParameterErrors errors) =>
        [
            .. parameters
                .All.Where(k => !parameters.IsCurve(k))
                .Select(k => new Parameter(
                    parameters[k].Term,
                    parameters.IsIdle(point, k) ? double.NaN : point[k],
                    errors.StandardErrors[k],
                    parameters[k].IsCorrelation ? ParameterKind.Correlation : ParameterKind.Variance
                )),
        ];

    /// <summary>A curve counts 1 for its line, and s·tr PVₖ for its bends.</summary>
    public static CurveSummary[] Curves(MixedLikelihood likelihood, double[] point)
    {
        MixedEquations equations = likelihood.Equations;
        ParameterLayout parameters = equations.Structure.Parameters;
        List<CurveSummary> curves = [];
        foreach (int k in parameters.All.Where(parameters.IsCurve))
        {
            int effect = parameters[k].Effect;
            SharedEffect spline = equations.Structure.Effects[effect];
            double bends = point[k] * (equations.Inverse.Trace(k) - likelihood.RegressionTrace(k));
            double[] values = new double[equations.Structure.Rows];
            equations.Covariance.AddEffect(effect, equations.Projected, 1, values);
            curves.Add(
                new CurveSummary(spline.Name, nameof(Shape.Spline), 1 + bends)
                {
                    Segments = spline.First.Max() + 1,
                    Variance = point[k],
                    Effect = values,
                }
            );
        }
        return [.. curves];
    }

    /// <summary>
    /// Of y ~ N(θ, V), once the equations have described their prediction and so left the curves out of V.
    /// </summary>
    public static double LogLikelihood(MixedEquations equations, double[] synthetic)
    {
        Observations observations = equations.Structure.Observations;
        double[] residual = new double[synthetic.Length];
        Kernels.AddScaled(observations.Direct, -1, synthetic, residual);
        double squares = equations.Covariance.SolveAndSquare(residual, new Solution(equations.Structure));
        return -(observations.Count * Math.Log(2 * Math.PI) + equations.Covariance.LogDeterminant + squares) / 2;
    }
}
