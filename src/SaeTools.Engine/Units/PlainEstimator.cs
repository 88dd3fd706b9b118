using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>
/// The textbook model of a simple random sample: normal, with one effect for each area. Its MSE is Prasad and Rao's.
/// </summary>
internal sealed class PlainEstimator
{
    private readonly SurveyUnits _survey;
    private readonly NestedErrorOptions _options;
    private readonly RunContext _context;
    private readonly WelfareScale _scale;
    private readonly NestedErrorModel _model;

    public PlainEstimator(SurveyUnits survey, NestedErrorOptions options, RunContext context)
    {
        _survey = survey;
        _options = options;
        _context = context;
        _scale = new WelfareScale(options.IsLog, options.Shift ?? 0, survey.Lines.FirstOrDefault(double.NaN));
        double[] scaled = Array.ConvertAll(survey.Values, _scale.Forward);
        _model = new NestedErrorModel(survey.Sample(), scaled, isRestricted: options.Method != FitMethod.ML, context);
    }

    /// <summary>Whether this model is all that the formula and the options ask for.</summary>
    public static bool Suffices(Formulas.Formula formula, NestedErrorOptions options)
    {
        bool hasDesign = (options.Weight ?? options.Stratum ?? options.Cluster) is not null;
        bool hasMoreEffects = formula.Groups.Count > 0 || options.Neighbors is not null || options.By.Count > 0;
        bool IsPlain(Figure figure) =>
            figure is { Statistic: UnitStatistic.Mean or UnitStatistic.Headcount or UnitStatistic.PovertyGap, Line: 0 };
        bool hasPlainFigures = options.Figures.LineColumn is null && options.Figures.Figures.All(IsPlain);
        bool choosesMore = options.IsBinomial || options.Automatic || options.EstimatesShift;
        return hasPlainFigures && !hasDesign && !hasMoreEffects && !choosesMore;
    }

    public NestedErrorRun FromMeans(PopulationTable population)
    {
        // The areas stand below the records.
        int first = _survey.Records.RowCount;
        double[] MeansOf(int row) => Array.ConvertAll(_model.Units.Basis.Columns, column => column[first + row]);
        double[][] means = [.. Enumerable.Range(0, population.Sizes.Length).Select(MeansOf)];
        return Run(new AreaMeans(SampleOf(population.Domains), means, population.Sizes), population.Domains, null);
    }

    public NestedErrorRun FromCensus(UnitGroups groups)
    {
        CensusSummary summary = _options.Summary ?? Read(new CensusReader(_survey, groups, _options, _context));
        UnitDomains domains = UnitDomains.OfCensus(summary.Outline, _survey, groups, _context);
        SampleFigures sample = SampleOf(domains);
        CensusArea[] census = [.. sample.AreaOfRow.Select(area => new CensusArea(area, _model.Parameters, _scale))];
        for (int row = 0; row < summary.Outline.Rows.RowCount; row++)
            census[row].Restore(summary.Bins.Of(row), summary.Sums.Of(row));
        return Run(new CensusTargets(sample, census), domains, summary);
    }

    /// <summary>
    /// An area's effect is needed as its units go by, before all keys are known: equal names pair first.
    /// </summary>
    private CensusSummary Read(CensusReader reader)
    {
        Dictionary<string, int> exact = _survey
            .Areas.Select((name, area) => (name, area))
            .ToDictionary(StringComparer.Ordinal);
        var sums = new CensusAreas(_model, _scale, (_, name) =>
            exact.GetValueOrDefault(name, NestedParameters.Unsampled)
        );
        CensusOutline outline = reader.Outline(sums);

        Column key = outline.Rows.Columns[0];
        int[] partners = KeyMatcher.Match(
            [.. Enumerable.Range(0, key.Count).Select(row => key.Text(row)!)],
            _survey.Areas
        );
        if (!partners.SequenceEqual(sums.Areas.Select(area => area.Area)))
        {
            sums = new CensusAreas(_model, _scale, (area, _) => partners[area]);
            reader.ReadAgain(sums);
        }
        return sums.Summary(outline);
    }

    private SampleFigures SampleOf(UnitDomains domains)
    {
        int[] areaOfRow = [.. Enumerable.Repeat(NestedParameters.Unsampled, domains.Table.RowCount)];
        for (int area = 0; area < domains.AreaOfSampled.Length; area++)
            areaOfRow[domains.AreaOfSampled[area]] = area;
        return new SampleFigures(_model.Units, areaOfRow, _scale, [.. _survey.Figures.Select(one => one.Statistic)]);
    }

    private NestedErrorRun Run(IAreaTargets targets, UnitDomains domains, CensusSummary? summary) =>
        new(new NestedErrorFit(_model, targets), _survey, domains)
        {
            Options = _options with { Census = null, Summary = summary },
            Misfits = Misfits(),
            AreaDegrees = _model.Units.AreaDegrees,
        };

    private FigureMisfit[] Misfits()
    {
        NestedParameters fit = _model.Parameters;
        double[] centres = new double[_survey.Values.Length];
        ColumnKernels.Combine(_model.Units.Columns, fit.Coefficients, centres);
        UnitMixture Like(int record)
        {
            int area = _survey.AreaOf[record];
            double variance = fit.UnitVariance + fit.EffectVariance(area);
            return new([new UnitBin(1, 1, 0, 0, double.NaN)], centres[record] + fit.Effect(area), Stretch: 1, variance);
        }
        var figures = new UnitFigures(_survey.Figures, _scale, _survey.Lines);
        return new SurveyMisfit(_survey, figures, Like).Measure(Math.Sqrt(fit.UnitVariance));
    }
}
