using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// Design columns made orthonormal over the observed rows, so that no fit depends on their units or origins.
/// Gram-Schmidt, twice over, also carries the change to the rows that are only predicted.
/// </summary>
internal sealed class Basis
{
    /// <summary>
    /// A column is collinear if the earlier ones leave less than this share of it. It is judged after centring, so
    /// that a covariate near 1e9 is as good as any.
    /// </summary>
    private const double LeastShareLeft = 1e-10;

    /// <summary>A smaller share of the column as it was given is rounding.</summary>
    private const double Rounding = 1e-13;

    /// <summary>An earlier column is named as a cause of collinearity if it makes up more than this share.</summary>
    private const double NamedShare = 1e-7;

    /// <summary>The second pass removes what rounding left in the first.</summary>
    private const int Passes = 2;

    private readonly IReadOnlyList<DesignColumn> _source;

    /// <summary>Row j holds column j of the basis as a combination of the design's.</summary>
    private readonly double[][] _recipes;

    /// <summary>The length of each of the design's columns, over the observed rows.</summary>
    private readonly double[] _lengths;

    /// <param name="rows">What the observed rows are, for the message if they are too few.</param>
    public Basis(IReadOnlyList<DesignColumn> source, bool[] observed, string rows)
    {
        int count = observed.AsSpan().Count(true);
        if (count <= source.Count)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"The model has {Wording.Count(source.Count, "coefficient")}, so it needs at least "
                    + $"{source.Count + 1} {rows}, but there are {count}. Use fewer terms or more data."
            );
        }
        _source = source;
        _recipes = new double[source.Count][];
        _lengths = new double[source.Count];
        Columns = new double[source.Count][];

        double[] mask = Array.ConvertAll(observed, seen => seen ? 1.0 : 0);
        double[] observedPart = new double[mask.Length];
        for (int j = 0; j < source.Count; j++)
            AddColumn(j, mask, observedPart);
    }

    public double[][] Columns { get; }

    public int Count => Columns.Length;

    public static Basis Of(Design design, Observations observations, IReadOnlyList<DesignColumn>? columns = null) =>
        new(
            columns ?? design.Columns,
            observations.IsObserved,
            $"areas with a direct estimate of {Wording.Quote(design.Formula.Response)}"
        );

    /// <summary>One row of the design's values, as a row of the basis.</summary>
    public void Express(ReadOnlySpan<double> designRow, Span<double> basisRow)
    {
        for (int j = 0; j < Count; j++)
            basisRow[j] = Kernels.Dot(_recipes[j], designRow);
    }

    /// <summary>
    /// The coefficients of the design's own columns, from those of the basis and their covariance matrix.
    /// </summary>
    public Parameter[] Parameters(
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<double> covariance,
        int stride,
        int indicator = 0
    )
    {
        var parameters = new Parameter[Count];
        for (int i = 0; i < Count; i++)
        {
            double[] weights = [.. _recipes.Select(recipe => recipe[i])];
            double variance = Kernels.Form(covariance, stride, weights);
            parameters[i] = new Parameter(
                _source[i].Name,
                Kernels.Dot(weights, coefficients),
                Math.Sqrt(variance),
                Indicator: indicator
            );
        }
        return parameters;
    }

    /// <summary>Takes the earlier columns out of the design's column j, and scales the rest to length 1.</summary>
    /// <param name="mask">1 in the observed rows, and 0 elsewhere.</param>
    /// <param name="observedPart">A workspace for the column times the mask.</param>
    private void AddColumn(int j, double[] mask, double[] observedPart)
    {
        double[] column = [.. _source[j].Values];
        double[] recipe = new double[Count];
        recipe[j] = 1;
        Kernels.Multiply(mask, column, observedPart);
        _lengths[j] = Length(observedPart);

        double centredLength = _lengths[j];
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int k = 0; k < j; k++)
            {
                double overlap = Kernels.Dot(observedPart, Columns[k]);
                Kernels.AddScaled(column, -overlap, Columns[k], column);
                Kernels.AddScaled(recipe, -overlap, _recipes[k], recipe);
                Kernels.Multiply(mask, column, observedPart);
                // The first column is the intercept.
                if (pass == 0 && k == 0)
                    centredLength = Length(observedPart);
            }
        }

        double lengthLeft = Length(observedPart);
        double least = Math.Max(LeastShareLeft * centredLength, Rounding * _lengths[j]);
        if (!(lengthLeft > least) || double.IsInfinity(lengthLeft))
            throw Collinear(j, recipe);
        for (int i = 0; i < column.Length; i++)
            column[i] /= lengthLeft;
        for (int i = 0; i <= j; i++)
            recipe[i] /= lengthLeft;
        Columns[j] = column;
        _recipes[j] = recipe;
    }

    private static double Length(double[] column) => Math.Sqrt(Kernels.Dot(column, column));

    private SaeException Collinear(int j, double[] recipe)
    {
        string Label(int i) => _source[i].Shape == Shape.Linear ? _source[i].Name : _source[i].Term!.Text;
        bool IsCause(int i) => Math.Abs(recipe[i]) * _lengths[i] > NamedShare * _lengths[j];
        string[] others = [.. Enumerable.Range(0, j).Where(IsCause).Select(Label)];
        string problem = others switch
        {
            [] => "is 0",
            ["(Intercept)"] => "is constant, like the '(Intercept)',",
            _ => $"follows exactly from {Wording.FirstFew(others, 10)}",
        };
        return new SaeException(
            ErrorId.CollinearCovariates,
            $"The term {Wording.Quote(Label(j))} {problem} in the observed rows, so its effect cannot be told apart. "
                + "Leave out one of the terms."
        );
    }
}
