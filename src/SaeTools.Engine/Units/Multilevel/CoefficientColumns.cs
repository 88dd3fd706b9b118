using MathNet.Numerics.Statistics;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multilevel;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Units;

/// <summary>
/// The matrix X of a multilevel model. Its columns are combinations of the given ones, with a mean square of 1: the
/// design's, and after them any areas' means of those. With an intercept, the first is 1.
/// </summary>
internal sealed class CoefficientColumns
{
    /// <summary>A standard deviation below this share of the column's size is round-off.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>Fewer sampled areas tell next to nothing of the coefficients of their means.</summary>
    private const int FewestAreasForMeans = 10;

    private readonly string[] _names;

    /// <summary>Each of X's columns as a combination of the given ones.</summary>
    private readonly double[][] _recipes;

    /// <summary>For each area, the given columns beyond the design's; none at all without such columns.</summary>
    private readonly double[][] _areaMeans;

    private CoefficientColumns(string[] names, double[][] recipes, double[][] columns, double[][] areaMeans)
    {
        _names = names;
        _recipes = recipes;
        _areaMeans = areaMeans;
        Columns = columns;
    }

    /// <summary>Over the used records.</summary>
    public double[][] Columns { get; }

    public int Count => Columns.Length;

    public IReadOnlyList<string> Names => _names;

    /// <summary>The columns to shrink that vary within areas.</summary>
    public int[] OfUnits { get; private init; } = [];

    /// <summary>The columns to shrink that describe areas.</summary>
    public int[] OfAreas { get; private init; } = [];

    /// <summary>The design's columns, made orthogonal.</summary>
    public static CoefficientColumns Orthogonal(SurveyUnits survey, Basis basis)
    {
        double length = Math.Sqrt(survey.Rows.Length);
        double[][] recipes = Array.ConvertAll(basis.Columns, _ => new double[basis.Count]);
        for (int given = 0; given < basis.Count; given++)
        {
            double[] unit = new double[basis.Count];
            double[] expressed = new double[basis.Count];
            unit[given] = length;
            basis.Express(unit, expressed);
            for (int j = 0; j < basis.Count; j++)
                recipes[j][given] = expressed[j];
        }
        double[][] columns = [.. basis.Columns.Select(all => Array.ConvertAll(survey.Rows, row => length * all[row]))];
        return new CoefficientColumns([.. survey.Design.Columns.Select(column => column.Name)], recipes, columns, []);
    }

    /// <summary>
    /// The design's columns, and the population's mean in each area of those that vary within areas, standardised.
    /// </summary>
    /// <param name="survey">Its formula has an intercept.</param>
    /// <param name="areaOf">Each used record's area.</param>
    /// <param name="populationMeans">For each area; null for one that the population lacks.</param>
    public static CoefficientColumns WithAreaMeans(SurveyUnits survey, int[] areaOf, double[]?[] populationMeans)
    {
        IReadOnlyList<DesignColumn> design = survey.Design.Columns;
        List<double[]> given = [.. design.Select(column => Array.ConvertAll(survey.Rows, row => column.Values[row]))];
        ILookup<int, int> records = Enumerable.Range(0, areaOf.Length).ToLookup(record => areaOf[record]);
        bool Varies(int j) => records.Any(area => area.Any(record => given[j][record] != given[j][area.First()]));
        int[] ofUnits = [.. Enumerable.Range(0, design.Count).Where(Varies)];

        // A sampled area that the population lacks has only its records to go by.
        double[] weights = survey.Sampling.Weights;
        double SampleMean(int area, int j) =>
            records[area].Sum(i => weights[i] * given[j][i])
            / records[area].Select(i => weights[i]).DefaultIfEmpty(1).Sum();
        int[] averaged = survey.Areas.Length >= FewestAreasForMeans ? ofUnits : [];
        double[] MeansOf(double[]? known, int area) =>
            Array.ConvertAll(averaged, j => known?[j] ?? SampleMean(area, j));
        double[][] means = [.. populationMeans.Select(MeansOf)];
        given.AddRange(averaged.Select((_, k) => Array.ConvertAll(areaOf, area => means[area][k])).ToArray());

        double[][] recipes = [.. given.Select(_ => new double[given.Count])];
        double[][] columns = [.. given.Select((values, j) => Standardise(values, j, recipes[j]))];
        string[] names = [.. design.Select(column => column.Name), .. averaged.Select(j => $"mean({design[j].Name})")];
        return new CoefficientColumns(names, recipes, columns, means)
        {
            OfUnits = ofUnits,
            OfAreas = [.. Enumerable.Range(0, given.Count).Skip(1).Except(ofUnits)],
        };
    }

    /// <summary>What <see cref="WithAreaMeans"/> did, in a sentence.</summary>
    public string Describe()
    {
        const string Shrunk = "The coefficients are shrunk towards 0, so that weak covariates do no harm.";
        return _areaMeans[0].Length == 0
            ? Shrunk
            : $"Each area's mean of {Wording.Count(_areaMeans[0].Length, "covariate")} is added, since where "
                + $"a unit lives may matter beside what it is. {Shrunk}";
    }

    /// <summary>A row of X, from the design's row for a unit of that area.</summary>
    public double[] Express(ReadOnlySpan<double> design, int area) =>
        Combine([.. design, .. _areaMeans.Length > 0 ? _areaMeans[area] : []]);

    /// <summary>The same for a difference between units of one area.</summary>
    public double[] ExpressDifference(ReadOnlySpan<double> design) =>
        Combine([.. design, .. new double[Count - design.Length]]);

    /// <summary>The given columns' coefficients.</summary>
    public double[] Coefficients(double[] unknowns) =>
        [.. Enumerable.Range(0, Count).Select(given => Kernels.Dot(Loadings(given), unknowns))];

    public IEnumerable<Parameter> Parameters(MultilevelModel model)
    {
        double[] covariance = model.Layout.Block(model.Covariance, []);
        Parameter Of(double estimate, int given) =>
            new(_names[given], estimate, Math.Sqrt(Kernels.Form(covariance, Count, Loadings(given))));
        return Coefficients(model.Fit.Mean).Select(Of);
    }

    /// <summary>Writes the column's recipe. One that is constant becomes 0, unless it is the intercept.</summary>
    private static double[] Standardise(double[] values, int j, double[] recipe)
    {
        double centre = j > 0 ? values.Mean() : 0;
        double deviation = values.Select(value => value - centre).RootMeanSquare();
        double factor = deviation > RoundOff * Math.Abs(centre) ? 1 / deviation : 0;
        recipe[0] = -factor * centre;
        recipe[j] = factor;
        return Array.ConvertAll(values, value => factor * (value - centre));
    }

    private double[] Combine(double[] given) => Array.ConvertAll(_recipes, recipe => Kernels.Dot(recipe, given));

    private double[] Loadings(int given) => Array.ConvertAll(_recipes, recipe => recipe[given]);
}
