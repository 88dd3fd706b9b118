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
        if (complete.AsSpan().Contains(false))
            WarnOfGaps(formula, response, covariates, complete, context);
        Design design = DesignBuilder.Build(formula, covariates, observations.IsObserved, context);
        return new Indicator(response, design, observations);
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

        int withEstimate = response.Direct.Count(double.IsFinite);
        int withVariance = response.ScaledVariance.Count(variance => variance > 0);
        int withCovariates = complete.AsSpan().Count(true);
        throw new SaeException(
            ErrorId.TooFewAreas,
            $"A fit needs areas with a direct estimate of {Wording.Quote(response.Name)}, a positive variance and "
                + $"every covariate, and there are {observations.Count}. Of {Wording.Count(scaled.Length, "row")}, "
                + $"{withEstimate} have an estimate, {withVariance} a positive variance and {withCovariates} every "
                + "covariate. Check those columns."
        );
    }

    /// <summary>Whether the direct estimate was taken as exact.</summary>
    public bool IsExact(int row) => Response.IsExact(row) && Design.CanPredict[row];

    /// <summary>The rows in which both are observed.</summary>
    public IEnumerable<int> RowsShared(Indicator other) =>
        Observations.Rows.Where(row => other.Observations.IsObserved[row]);

    private static void WarnOfGaps(
        Formula formula,
        Response response,
        Covariates covariates,
        bool[] complete,
        RunContext context
    )
    {
        int[] incomplete = [.. Enumerable.Range(0, complete.Length).Where(row => !complete[row])];
        string[] lacking =
        [
            .. formula
                .Variables.Select(variable => covariates[variable])
                .Where(covariate => !incomplete.All(covariate.Has))
                .Select(covariate => covariate.Name)
                .Distinct(),
        ];
        context.WarnAreas(
            [.. incomplete.Select(covariates.Table.RowName)],
            $"without {Wording.FirstFew(lacking)}",
            $"They keep their rows, with no estimate of {Wording.Quote(response.Name)}."
        );
    }
}
