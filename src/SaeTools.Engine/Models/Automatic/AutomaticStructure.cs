using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Models.Mixed;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>Assembles the automatic model's effects and ridges, with a prior and a start for each variance.</summary>
internal sealed class AutomaticStructure
{
    public const string GapTerm = "(GapVariance)";

    /// <summary>A prior of this shape has no weight at 0, yet little beside any data.</summary>
    private const double UsualShape = 0.5;

    /// <summary>In inverse total variances. An area's own effect or a main effect may be all of the total.</summary>
    private const double WideRate = 0.5;

    /// <summary>The parts that compete to explain the areas are each expected to be a small share of it.</summary>
    private const double UsualRate = 3;

    /// <summary>
    /// The surface, the neighbours and the groups often explain little, so they can come nearer to 0.
    /// </summary>
    private const double OptionalShape = 0.25;

    /// <summary>And small areas may vary no more than large ones.</summary>
    private const double SizeShape = 0.05;

    /// <summary>In total variances: a loose covariate's prior allows ten times all the spread that there is.</summary>
    private const double LooseVariance = 100;

    private const double StartCorrelation = 0.5;

    /// <summary>
    /// The gaps' loadings are already the expected standard deviations, so their variance is about 1.
    /// </summary>
    private static readonly VariancePrior GapPrior = new(2, 2);

    private readonly Design _design;
    private readonly Dependence _dependence;
    private readonly AutomaticProblem _problem;
    private readonly Observations _start;

    /// <summary>A row's weight in the total variance. A working estimate that says little can lie anywhere.</summary>
    private readonly double[] _weights;

    /// <summary>The variance of the direct estimates on the link's scale.</summary>
    private readonly double _total;

    /// <param name="start">The working data before any fit.</param>
    public AutomaticStructure(
        Design design,
        Dependence dependence,
        AutomaticProblem problem,
        RowData data,
        Observations start
    )
    {
        _design = design;
        _dependence = dependence;
        _problem = problem;
        _start = start;
        _weights = Array.ConvertAll(start.Precision, precision => precision / (1 + precision * start.TypicalVariance));
        _total = Math.Max(Covariance(start.Direct, start.Direct), start.TypicalVariance);
        Sizes = new SizeVariance(problem.Sizes, data);
    }

    public SizeVariance Sizes { get; }

    public MixedStructure Build(int sizePower)
    {
        SharedEffect[] mainEffects = [.. _problem.MainEffects.Select(OfGroup)];
        SharedEffect[] effects =
        [
            .. _dependence.AreaEffects,
            .. mainEffects,
            .. _design.Groups.Select(OfGroup),
            .. _dependence.Spatial is { } spatial ? new[] { spatial } : [],
            .. sizePower > 0 ? new[] { OwnEffect(SizeVariance.Term, Sizes.Factors(sizePower)) } : [],
            .. GapVariances() is { } gaps ? new[] { OwnEffect(GapTerm, gaps) } : [],
        ];

        // SAR's effect is the area's own too.
        HashSet<string> optional =
        [
            CovariateKernels.SurfaceTerm,
            .. _design.Groups.Select(group => OfGroup(group).VarianceTerm),
            .. _dependence.Spatial is { Precision.HasCorrelation: false } smooth ? new[] { smooth.VarianceTerm } : [],
        ];
        VariancePrior PriorOf(string term) =>
            term switch
            {
                GapTerm => GapPrior,
                SizeVariance.Term => new VariancePrior(SizeShape, UsualRate / _total),
                CovariateKernels.LineTerm => new VariancePrior(UsualShape, UsualRate / _total),
                _ when optional.Contains(term) => new VariancePrior(OptionalShape, UsualRate / _total),
                _ => new VariancePrior(UsualShape, WideRate / _total),
            };
        IReadOnlyList<StandardCovariate> covariates = _problem.Covariates.All;
        var regularisation = new Regularisation(_problem.Kernels.Ridges, PriorOf, LooseVariance * _total)
        {
            Covariates = _problem.Covariates.Columns,
            Included = [.. Enumerable.Range(0, covariates.Count).Where(j => covariates[j].IsIncluded)],
        };
        return new MixedStructure(Basis.Of(_design, _start), _start, _dependence, effects, regularisation);
    }

    /// <summary>Half of the total is taken for sampling error, and the parts share the rest.</summary>
    public double StartOf(MixedStructure structure, int parameter)
    {
        ParameterLayout parameters = structure.Parameters;
        if (parameter == parameters.Autocorrelation)
        {
            double perStep = Math.Pow(StartCorrelation, 1.0 / Math.Max(1, structure.ShortestGap));
            return Math.Min(perStep, ParameterLayout.MostCorrelation);
        }
        if (parameters[parameter].IsCorrelation)
            return StartCorrelation;
        return parameters[parameter].Term == GapTerm ? 1 : _total / (2 * parameters.Count);
    }

    private static SharedEffect OfGroup(DesignGroup group) => SharedEffect.OfGroup(group.Name, group.Levels);

    /// <summary>An effect that each area, or each cell, has to itself, with those multiples of one variance.</summary>
    private SharedEffect OwnEffect(string term, double[] factors) =>
        SharedEffect.OfGroup(term, _dependence.Blocks.AreaOfRow) with
        {
            Loadings = Array.ConvertAll(factors, Math.Sqrt),
            VarianceTerm = term,
        };

    /// <summary>
    /// What each row's filled covariates may miss of its value: the unknown share of what each explains alone, and at
    /// least of an equal part. Null without gaps.
    /// </summary>
    private double[]? GapVariances()
    {
        IReadOnlyList<StandardCovariate> covariates = _problem.Covariates.All;
        double[] variances = new double[_weights.Length];
        foreach (StandardCovariate covariate in covariates.Where(covariate => covariate.Gaps.Length > 0))
        {
            double[] x = covariate.Values;
            double alone = Math.Pow(Covariance(x, _start.Direct), 2) / Covariance(x, x);
            double explained = double.MaxNumber(alone, _total / (2 * covariates.Count));
            foreach (int row in covariate.Gaps)
                variances[row] = Math.Min(_total, variances[row] + covariate.UnknownShare * explained);
        }
        return Array.Exists(variances, variance => variance > 0) ? variances : null;
    }

    private double Covariance(double[] a, double[] b)
    {
        double Mean(Func<int, double> of) => _start.Rows.Sum(row => _weights[row] * of(row)) / _weights.Sum();
        double meanA = Mean(row => a[row]);
        double meanB = Mean(row => b[row]);
        return Mean(row => (a[row] - meanA) * (b[row] - meanB));
    }
}
