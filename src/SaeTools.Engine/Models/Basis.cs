using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// Design columns made orthonormal over the observed rows, so that no fit depends on their units or origins.
/// Gram-Schmidt, twice over, also carries the change to the rows that are only predicted.
/// </summary>
internal sealed class Basis
{
    private readonly IReadOnlyList<DesignColumn> _source;

    /// <summary>Row j holds column j of the basis as a combination of the design's.</summary>
    private readonly double[][] _recipes;

    /// <param name="rows">What the observed rows are, for the message if they are too few.</param>
    public Basis(IReadOnlyList<DesignColumn> source, bool[] observed, string rows)
    {
        int count = observed.AsSpan().Count(true);
        if (count <= source.Count)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"The model has {Wording.Count(source.Count, "coefficient")}, so it needs at least {source.Count + 1} {rows}, but there are {count}. Use fewer terms or more data."
            );
        }
        (_source, _recipes, Columns) = (source, new double[source.Count][], new double[source.Count][]);
        double[] mask = Array.ConvertAll(observed, seen => seen ? 1.0 : 0),
            masked = new double[mask.Length],
            sizes = new double[source.Count];
        double Norm(double[] column)
        {
            Kernels.Multiply(mask, column, masked);
            return Math.Sqrt(Kernels.Dot(masked, masked));
        }

        for (int j = 0; j < source.Count; j++)
        {
            double[] column = Columns[j] = [.. source[j].Values],
                recipe = _recipes[j] = new double[source.Count];
            recipe[j] = 1;
            double centred = sizes[j] = Norm(column),
                left = centred;
            for (int pass = 0; pass < 2 * j; pass++)
            {
                int k = pass % j;
                double overlap = Kernels.Dot(masked, Columns[k]);
                Kernels.AddScaled(column, -overlap, Columns[k], column);
                Kernels.AddScaled(recipe, -overlap, _recipes[k], recipe);
                left = Norm(column);
                centred = pass == 0 ? left : centred;
            }
            // Judged after centring, a covariate near 1e9 is as good as any; the second bound is rounding's.
            if (!(left > Math.Max(1e-10 * centred, 1e-13 * sizes[j])) || double.IsInfinity(left))
                throw Collinear(j, recipe, sizes);
            for (int i = 0; i < column.Length; i++)
                column[i] /= left;
            for (int i = 0; i <= j; i++)
                recipe[i] /= left;
        }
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

    /// <summary>The coefficients of the design's own columns, from those of the basis and their covariance matrix.</summary>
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
            double variance = 0;
            for (int j = 0; j < Count; j++)
                variance += weights[j] * Kernels.Dot(weights, covariance[(j * stride)..]);
            parameters[i] = new Parameter(
                _source[i].Name,
                Kernels.Dot(weights, coefficients),
                Math.Sqrt(variance),
                Indicator: indicator
            );
        }
        return parameters;
    }

    private SaeException Collinear(int j, double[] recipe, double[] sizes)
    {
        string Label(int i) => _source[i].Shape == Shape.Linear ? _source[i].Name : _source[i].Term!.Text;
        string[] others =
        [
            .. Enumerable.Range(0, j).Where(i => Math.Abs(recipe[i]) * sizes[i] > 1e-7 * sizes[j]).Select(Label),
        ];
        string problem = others switch
        {
            [] => "is 0",
            ["(Intercept)"] => "is constant, like the '(Intercept)',",
            _ => $"follows exactly from {Wording.FirstFew(others, 10)}",
        };
        return new SaeException(
            ErrorId.CollinearCovariates,
            $"The term {Wording.Quote(Label(j))} {problem} in the observed rows, so its effect cannot be told apart. Leave out one of the terms."
        );
    }
}
