using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>One response with its design: all that a model needs, and all that its rows refer back to.</summary>
internal sealed record Indicator(Response Response, Design Design, Observations Observations)
{
    public static Indicator Prepare(Formula formula, Response response, Covariates covariates, RunContext context)
    {
        bool[] complete = covariates.Complete([formula]);
        Observations observations = Observe(response, complete);
        string[] lacking =
        [
            .. formula
                .Terms.SelectMany(term => term.Variables)
                .Select(variable => covariates[variable])
                .Where(covariate =>
                    Enumerable.Range(0, complete.Length).Any(row => !complete[row] && !covariate.Has(row))
                )
                .Select(covariate => covariate.Name)
                .Distinct(),
        ];
        context.WarnAreas(
            covariates.Table.AreasWhere(row => !complete[row]),
            $"without {Wording.FirstFew(lacking)}",
            $"They keep their rows, with no estimate of {Wording.Quote(response.Name)}."
        );
        return new Indicator(
            response,
            DesignBuilder.Build(formula, covariates, observations.IsObserved, context),
            observations
        );
    }

    /// <summary>The usable direct estimates of the areas that have their covariates.</summary>
    public static Observations Observe(Response response, bool[] complete)
    {
        double[] scaled = [.. response.Scaled];
        for (int row = 0; row < scaled.Length; row++)
            scaled[row] = complete[row] ? scaled[row] : double.NaN;
        var observations = new Observations(scaled, response.ScaledVariance);
        if (observations.Count >= 2)
            return observations;
        throw new SaeException(
            ErrorId.TooFewAreas,
            $"A fit needs areas with a direct estimate of {Wording.Quote(response.Name)}, a positive variance and every covariate, and there are {observations.Count}. "
                + $"Of {Wording.Count(scaled.Length, "row")}, {response.Direct.Count(double.IsFinite)} have an estimate, {response.ScaledVariance.Count(v => v > 0)} a positive variance and {complete.AsSpan().Count(true)} every covariate. Check those columns."
        );
    }

    /// <summary>Whether the direct estimate was taken as exact.</summary>
    public bool IsExact(int row) => Response.IsExact(row) && Design.CanPredict[row];
}
