using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>Fits a run's model to other direct estimates and sampling variances, one set for each indicator.</summary>
internal delegate IFittedModel ModelRefit(IReadOnlyList<Observations> observations, RunContext context);
