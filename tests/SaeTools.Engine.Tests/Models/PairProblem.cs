using MathNet.Numerics.LinearAlgebra;

namespace SaeTools.Engine.Tests;

/// <summary>Two indicators with gaps, each on one covariate, and their likelihood written plainly.</summary>
internal sealed record PairProblem(double[][] Y, double[][] V, double[] Covariance, double[][] X)
{
    public int Areas => Covariance.Length;

    public Table Table =>
        TableOf(
            ("a", Y[0]),
            ("a_var", V[0]),
            ("b", Y[1]),
            ("b_var", V[1]),
            ("a_b_cov", Covariance),
            ("x", X[0]),
            ("z", X[1])
        );

    /// <summary>The first four areas have both indicators, so that the model is identified.</summary>
    public static PairProblem Draw(
        Draws draws,
        int areas,
        double missing,
        double correlation,
        double variance1,
        double variance2
    )
    {
        double[][] Two(double low, double high) => [draws.Uniforms(areas, low, high), draws.Uniforms(areas, low, high)];
        var p = new PairProblem(Two(0, 0), Two(0.2, 2.5), new double[areas], Two(0, 1));
        for (int d = 0; d < areas; d++)
        {
            double sampling = draws.Uniform(-0.5, 0.7);
            ((double u1, double u2), (double e1, double e2)) = (
                draws.Pair(variance1, variance2, correlation),
                draws.Pair(p.V[0][d], p.V[1][d], sampling)
            );
            p.Covariance[d] = sampling * Math.Sqrt(p.V[0][d] * p.V[1][d]);
            p.Y[0][d] = d > 3 && draws.Chance(missing) ? double.NaN : 10 + 2 * p.X[0][d] + u1 + e1;
            p.Y[1][d] = d > 3 && draws.Chance(missing) ? double.NaN : 5 - p.X[1][d] + u2 + e2;
        }
        return p;
    }

    /// <summary>Twice the log-likelihood, up to a constant.</summary>
    public double Likelihood(double s1, double s2, double s12, bool isRestricted)
    {
        double[,] gram = new double[4, 4];
        double[] moment = new double[4];
        double total = 0;
        for (int d = 0; d < Areas; d++)
        {
            (bool has1, bool has2) = (!double.IsNaN(Y[0][d]), !double.IsNaN(Y[1][d]));
            double a = has1 ? s1 + V[0][d] : 1,
                b = has2 ? s2 + V[1][d] : 1,
                c = has1 && has2 ? s12 + Covariance[d] : 0,
                determinant = a * b - c * c;
            ReadOnlySpan<double> w =
                [has1 ? b / determinant : 0, -c / determinant, -c / determinant, has2 ? a / determinant : 0],
                y = [has1 ? Y[0][d] : 0, has2 ? Y[1][d] : 0],
                x = [1, X[0][d], 1, X[1][d]];
            total -= Math.Log(determinant) + w[0] * y[0] * y[0] + 2 * w[1] * y[0] * y[1] + w[3] * y[1] * y[1];
            for (int i = 0; i < 4; i++)
            {
                moment[i] += x[i] * (w[i / 2 * 2] * y[0] + w[i / 2 * 2 + 1] * y[1]);
                for (int j = 0; j < 4; j++)
                    gram[i, j] += x[i] * w[i / 2 * 2 + j / 2] * x[j];
            }
        }
        var factor = CreateMatrix.DenseOfArray(gram).Cholesky();
        return total
            + CreateVector.Dense(moment) * factor.Solve(CreateVector.Dense(moment))
            - (isRestricted ? factor.DeterminantLn : 0);
    }
}
