using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multilevel;
using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Units;

/// <summary>
/// The model of a real survey: weights, clusters, further effects and 0/1 responses. A census is read twice: for its
/// areas and their means, which the fit needs, and then for the units' fitted predictors.
/// </summary>
internal sealed class MultilevelEstimator
{
    private readonly SurveyUnits _survey;
    private readonly UnitDomains _domains;
    private readonly NestedErrorOptions _options;
    private readonly RunContext _context;

    /// <summary>Each used record's area, among the population's.</summary>
    private readonly int[] _areaOf;

    private readonly NeighborGraph? _graph;
    private readonly CoefficientColumns _columns;
    private readonly int _areaDegrees;
    private readonly RandomEffects _effects;
    private readonly WelfareScale _scale;
    private readonly MultilevelModel _model;
    private readonly ZeroModel? _zeros;
    private readonly string[] _choices;

    private MultilevelEstimator(
        SurveyUnits survey,
        UnitGroups groups,
        UnitDomains domains,
        NestedErrorOptions options,
        RunContext context
    )
    {
        _survey = survey;
        _domains = domains;
        _options = options;
        _context = context;
        _areaOf = Array.ConvertAll(survey.AreaOf, sampled => domains.AreaOfSampled[sampled]);
        _graph = options.Neighbors?.Over(domains.Areas, context);
        (_columns, _areaDegrees) = Coefficients();
        _effects = new RandomEffects(_columns.Count, _areaOf, domains, groups, _graph, context);
        WarnOfConfoundedLevels();

        var parts = new ModelParts(survey, _areaOf, _columns, _effects, options, context);
        (_model, _scale) = options.IsBinomial ? parts.OfOutcomes() : parts.OfAmounts();
        _zeros = survey.SplitsZeros ? new ZeroModel(parts.OfZeros(), _model, _areaOf) : null;
        _choices = options.Automatic ? [_columns.Describe(), .. parts.Choices] : [];
    }

    public static MultilevelRun FromMeans(PopulationTable population, NestedErrorOptions options, RunContext context)
    {
        UnitDomains domains = population.Domains;
        var estimator = new MultilevelEstimator(population.Survey, population.Groups, domains, options, context);
        CensusOutline outline = domains.Outline with { Units = population.Sizes };
        UnitBin[] BinsOf(double size, int row) => domains.CanPredict[row] ? [new(1, 1 / size, 0, 0, double.NaN)] : [];
        double[] NoSlopes(double _, int row) =>
            new double[outline.Means.Of(row).Length + outline.Levels.Shares.Of(row).Length];
        var summary = new CensusSummary(
            outline,
            RaggedRows.From(population.Sizes.Select(BinsOf).Select(CensusBins.Stored)),
            RaggedRows.From(population.Sizes.Select(NoSlopes))
        );
        return estimator.Apply(summary);
    }

    public static MultilevelRun FromCensus(
        SurveyUnits survey,
        UnitGroups groups,
        NestedErrorOptions options,
        RunContext context
    )
    {
        CensusReader? reader = options.Summary is null ? new CensusReader(survey, groups, options, context) : null;
        CensusOutline outline = options.Summary?.Outline ?? reader!.Outline();
        UnitDomains domains = UnitDomains.OfCensus(outline, survey, groups, context);
        var estimator = new MultilevelEstimator(survey, groups, domains, options, context);
        return estimator.Apply(options.Summary ?? estimator.Summarise(reader!));
    }

    private (CoefficientColumns Columns, int AreaDegrees) Coefficients()
    {
        if (!_options.Automatic)
        {
            UnitSample sample = _survey.Sample();
            return (CoefficientColumns.Orthogonal(_survey, sample.Basis), sample.AreaDegrees);
        }
        if (!_survey.Formula.HasIntercept)
        {
            const string Message =
                "-Automatic shrinks every coefficient but the intercept. Take '- 1' out of the formula.";
            throw new SaeException(ErrorId.InvalidFormula, Message);
        }
        if (_survey.Areas.Length < 2)
            throw new SaeException(ErrorId.TooFewAreas, "The area variance needs two sampled areas. Check -Area.");
        return (CoefficientColumns.WithAreaMeans(_survey, _areaOf, _domains.AreaMeans()), _survey.Areas.Length - 1);
    }

    private CensusSummary Summarise(CensusReader reader)
    {
        double[] unknowns = _model.Fit.Mean;
        var bins = new CensusBins(
            _domains.Outline,
            _columns.Coefficients(unknowns)[.._survey.Design.Columns.Count],
            (group, level) => unknowns[_effects.UnknownOf(group, level)],
            _model.Resolution,
            _scale
        );
        reader.ReadAgain(bins);
        return bins.Summary;
    }

    private MultilevelRun Apply(CensusSummary summary)
    {
        var figures = new UnitFigures(_survey.Figures, _scale, _survey.Lines, _options.IsBinomial);
        RowUnits[] rows = new RowPopulations(_survey, _domains, summary, _columns, _effects).All(area =>
            _graph?.Neighbors(area).Length > 0
        );
        AreaSpreads spreads = Spreads(rows);
        UnitMixture Like(int record) =>
            spreads.Like(record, _survey.OwnLines[record]) with
            {
                ZeroShare = _zeros?.ChanceOf(record) ?? 0,
            };
        FigureMisfit[] misfits = new SurveyMisfit(_survey, figures, Like).Measure(_model.Resolution);

        DirectCells direct = DirectCells.OfDesign(_survey, _domains, _options, _context);
        var population = new UnitPopulation(_model, figures, rows, spreads, _zeros);
        var fit = new MultilevelFit(population, misfits, _context.Cancellation)
        {
            DirectVariance = direct.OwnOrPooled,
            Summary = Summary(),
        };
        return new MultilevelRun(fit, _survey, _domains, direct)
        {
            Options = _options with
            {
                Census = null,
                Summary = _options.Population is null ? summary : null,
                Neighbors = _graph is null ? null : NeighborSource.OfGraph(_graph),
            },
            Misfits = misfits,
            AreaDegrees = _areaDegrees,
        };
    }

    private AreaSpreads Spreads(RowUnits[] rows)
    {
        double[] weights = _domains.Outline.Weights;
        double[] ofRows = [.. rows.Take(weights.Length).Select(row => row.Combine(row.Level, _model.Fit.Mean))];
        double[] levels = LevelWeights.Means(ofRows, weights, _domains.Table.AreaOf, _domains.Areas.Length);
        levels = [.. levels.Zip(_domains.AreaMeans(), (level, known) => known is null ? double.NaN : level)];
        double[] OnScale(double line) =>
            Array.ConvertAll(_survey.OwnLines, own => _scale.Forward(double.IsNaN(line) ? own : line));
        var records = new FittedRecords(_survey.OnScale(_scale), _areaOf, Array.ConvertAll(_survey.Lines, OnScale));
        return new AreaSpreads(_model, records, levels, usesOwn: _options.Automatic);
    }

    /// <summary>Only an ordinary likelihood can compare models, so no other is given.</summary>
    private FitSummary Summary()
    {
        Parameter[] shift = _options.EstimatesShift ? [new Parameter("(Shift)", _scale.Shift, double.NaN)] : [];
        IEnumerable<Parameter> Of(MultilevelModel model) => _columns.Parameters(model).Concat(model.Variances());
        IEnumerable<Parameter> ofZeros = _zeros is null ? [] : Of(_zeros.Model);
        Parameter[] parameters =
        [
            .. Of(_model),
            .. shift,
            .. ofZeros.Select(one => one with { Term = $"zero: {one.Term}" }),
        ];
        return new FitSummary(
            _options.Automatic ? "Automatic" : _options.Method.ToString(),
            _model.Steps,
            OnBoundary: _model.IsZero(0) && _graph is null,
            _options is { Weight: null, Automatic: false, EstimatesShift: false } ? _model.LogLikelihood : double.NaN,
            _options.Automatic ? parameters.Count(one => one.Kind == ParameterKind.Variance) + 1 : parameters.Length,
            _survey.Values.Length,
            parameters
        )
        {
            Choices = _choices,
        };
    }

    private void WarnOfConfoundedLevels()
    {
        if (_survey.Sampling.Clusters?.Max() + 1 != _survey.Areas.Length)
            return;
        _context.Warn(
            "No area has two clusters, so the survey cannot tell the areas' variance from the clusters'. "
                + "The estimates share it between them, and their errors allow for any other share. "
                + "Check -Cluster, or use larger areas."
        );
    }
}
