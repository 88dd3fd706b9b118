using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>
/// The two ridges that the covariates give. With standard normal coefficients, each has a variance of 1.
/// </summary>
internal sealed class CovariateKernels
{
    public const string LineTerm = "(CovariateVariance)";
    public const string SurfaceTerm = "(SurfaceVariance)";

    /// <summary>What more covariates say beyond so many directions is left to the areas' own effects.</summary>
    private const int MostComponents = 200;

    /// <summary>A direction with a smaller share of a row's variance could take no coefficient that matters.</summary>
    private const double NegligibleShare = 1e-6;

    /// <summary>More columns gained nothing on real areas.</summary>
    private const int SurfaceColumns = 60;

    /// <summary>A surface over few covariates is then already exact to a hundredth of its standard deviation.</summary>
    private const double SurfaceTolerance = 1e-4;

    /// <summary>√3/2: two typical rows then have a correlation of 0.65.</summary>
    private const double SurfaceRoughness = 0.8660254037844386;

    private readonly double[][] _covariates;
    private readonly double[][] _line = [];

    /// <summary>For each of the line's columns, its eigenvalue of X'X.</summary>
    private readonly double[] _eigenvalues = [];

    public CovariateKernels(CovariateSet covariates, RunContext context)
    {
        _covariates = covariates.Columns;
        if (_covariates.Length == 0)
            return;
        (_line, _eigenvalues) = Components(context);
        Ridges = [new Ridge(LineTerm, _line), new Ridge(SurfaceTerm, Surface(covariates, context))];
    }

    /// <summary>The line's, then the surface's; none without a covariate.</summary>
    public Ridge[] Ridges { get; } = [];

    /// <summary>A covariate's coefficient in each of the line's columns c: x'c over c's eigenvalue.</summary>
    public double[] LineCoefficients(int covariate) =>
        [.. _line.Zip(_eigenvalues, (column, eigenvalue) => Kernels.Dot(_covariates[covariate], column) / eigenvalue)];

    /// <summary>
    /// The principal components, each with a variance in proportion to its eigenvalue to the power 3/2. A plain ridge
    /// has the power 1, but what many covariates have in common tends to matter more than that.
    /// </summary>
    private (double[][] Columns, double[] Eigenvalues) Components(RunContext context)
    {
        double[] squares = SquaredLengths(_covariates);
        double[] ColumnOf(int pivot)
        {
            context.Report("Summarising the covariates", 0);
            return Products(_covariates, pivot);
        }
        double[][] factor = PivotedCholesky.Factor(squares, ColumnOf, MostComponents, NegligibleShare * squares.Mean());

        int rank = factor.Length;
        double[] gram = new double[rank * rank];
        ColumnKernels.Cross(factor, Array.ConvertAll(squares, _ => 1.0), factor, gram, rank);
        Evd<double> axes = CreateMatrix.Dense(rank, rank, gram).Evd(Symmetricity.Symmetric);
        double[] eigenvalues = [.. axes.EigenValues.Select(value => value.Real)];
        double[][] columns = new double[rank][];
        for (int k = 0; k < rank; k++)
        {
            // The component has the squared length λ, so this makes it λ^(3/2).
            double stretch = Math.Sqrt(Math.Sqrt(eigenvalues[k]));
            columns[k] = new double[squares.Length];
            ColumnKernels.Combine(factor, [.. stretch * axes.EigenVectors.Column(k)], columns[k]);
        }
        return (WithUnitVariance(columns), eigenvalues);
    }

    /// <summary>
    /// A Matérn 3/2 process over the covariates' normal scores, with the correlation (1 + r)exp(−r). Here r grows with
    /// the root mean squared difference of two rows' scores.
    /// </summary>
    private static double[][] Surface(CovariateSet covariates, RunContext context)
    {
        double[][] scores = [.. covariates.All.Select(x => x.Source.IsCategorical ? x.Values : NormalScores(x.Values))];
        double[] squares = SquaredLengths(scores);
        double dimensions = squares.Mean();
        double[] Correlations(int pivot)
        {
            context.Report("Summarising the covariates", 0.5);
            double[] column = Products(scores, pivot);
            for (int row = 0; row < column.Length; row++)
            {
                double squaredDistance = Math.Max(0, squares[row] + squares[pivot] - 2 * column[row]);
                double r = SurfaceRoughness * Math.Sqrt(squaredDistance / dimensions);
                column[row] = (1 + r) * Math.Exp(-r);
            }
            return column;
        }

        // Ties go to the first row, so a slight lead for the outermost makes the pivots independent of the rows' order.
        double[] diagonal = Array.ConvertAll(squares, square =>
            1 + NegligibleShare * square / squares.Length / dimensions
        );
        double[][] columns = PivotedCholesky.Factor(diagonal, Correlations, SurfaceColumns, SurfaceTolerance);
        return WithUnitVariance(Array.ConvertAll(columns, Centred));
    }

    private static double[] NormalScores(double[] values)
    {
        double[] ranks = values.Ranks(RankDefinition.Average);
        double[] scores = Centred(Array.ConvertAll(ranks, rank => Normal.InvCDF(0, 1, (rank - 0.5) / values.Length)));
        return WithUnitVariance([scores])[0];
    }

    private static double[] Centred(double[] values)
    {
        double mean = values.Mean();
        return Array.ConvertAll(values, value => value - mean);
    }

    private static double[][] WithUnitVariance(double[][] columns)
    {
        double deviation = Math.Sqrt(SquaredLengths(columns).Mean());
        return Array.ConvertAll(columns, column => Array.ConvertAll(column, value => value / deviation));
    }

    /// <summary>The diagonal of XX'.</summary>
    private static double[] SquaredLengths(double[][] columns)
    {
        double[] squares = new double[columns[0].Length];
        foreach (double[] column in columns)
            Kernels.AddProduct(squares, column, column, squares);
        return squares;
    }

    /// <summary>One column of XX'.</summary>
    private static double[] Products(double[][] columns, int row)
    {
        double[] products = new double[columns[0].Length];
        ColumnKernels.Combine(columns, Array.ConvertAll(columns, column => column[row]), products);
        return products;
    }
}
