using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Units;

/// <summary>A unit-level model with its survey records. The fit's vectors are already on the published scale.</summary>
internal sealed class NestedErrorRun(NestedErrorFit fit, IReadOnlyList<Indicator> indicators, SurveyUnits survey)
    : ModelRun(fit, indicators, Transform.Of(TransformKind.None))
{
    public NestedErrorModel Model => fit.Model;

    public IAreaTargets Targets => fit.Targets;

    public SurveyUnits Survey => survey;
}
