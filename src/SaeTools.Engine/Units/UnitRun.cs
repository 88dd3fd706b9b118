using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multilevel;
using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Units;

/// <summary>A unit-level model with its survey records. The fit's vectors are already on the published scale.</summary>
internal abstract class UnitRun(IFittedModel fit, SurveyUnits survey, UnitDomains domains, DirectCells direct)
    : ModelRun(fit, IndicatorsOf(survey, domains, direct), Transform.Of(TransformKind.None))
{
    public SurveyUnits Survey => survey;

    public UnitDomains Domains => domains;

    public override Family? Family => Options.Family ?? Models.Family.Normal;

    /// <summary>With what was read of the census and the map in their place, so that they repeat the fit.</summary>
    public required NestedErrorOptions Options { get; init; }

    /// <summary>One for each indicator.</summary>
    public required FigureMisfit[] Misfits { get; init; }

    /// <summary>The degrees of freedom of the area variance.</summary>
    public required int AreaDegrees { get; init; }

    private static Indicator[] IndicatorsOf(SurveyUnits survey, UnitDomains domains, DirectCells direct)
    {
        // The covariates belong to the records, so the areas' own design is the intercept alone.
        var layout = new CellLayout(domains.Table.RowCount, survey.Figures.Length);
        double[] ones = [.. Enumerable.Repeat(1.0, layout.Rows)];
        var design = new Design(survey.Formula, [new DesignColumn("(Intercept)", null, ones)], domains.CanPredict);
        Indicator Of(Figure figure, int k)
        {
            double[] estimates = [.. layout.Part(direct.Estimates, k)];
            double[] variances = [.. layout.Part(direct.Variances, k)];
            double[] pooled = [.. layout.Part(direct.Pooled, k)];
            var response = new Response(survey.Name + figure.Suffix, estimates, variances, estimates, pooled);
            return new Indicator(response, design, new Observations(estimates, pooled));
        }
        return [.. survey.Figures.Select(Of)];
    }
}

internal sealed class NestedErrorRun(NestedErrorFit fit, SurveyUnits survey, UnitDomains domains)
    : UnitRun(fit, survey, domains, DirectCells.OfPlainSample(fit.Targets, survey.Values))
{
    public NestedErrorModel Model => fit.Model;

    public IAreaTargets Targets => fit.Targets;
}

internal sealed class MultilevelRun(MultilevelFit fit, SurveyUnits survey, UnitDomains domains, DirectCells direct)
    : UnitRun(fit, survey, domains, direct)
{
    public WelfareScale Scale => fit.Figures.Scale;

    public MultilevelModel Model => fit.Population.Model;
}
