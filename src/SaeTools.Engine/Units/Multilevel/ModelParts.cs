using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multilevel;
using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Units;

/// <summary>Fits one set of terms and effects to the survey's values, or to which of them are 0.</summary>
/// <param name="areaOf">Each used record's area.</param>
internal sealed class ModelParts(
    SurveyUnits survey,
    int[] areaOf,
    CoefficientColumns columns,
    RandomEffects effects,
    NestedErrorOptions options,
    RunContext context
)
{
    /// <summary>What the fits so far decided, each with its reason.</summary>
    public List<string> Choices { get; } = [];

    private VarianceRule Rule =>
        options switch
        {
            { Automatic: true } => VarianceRule.PosteriorMode,
            { Method: FitMethod.ML } => VarianceRule.Likelihood,
            _ => VarianceRule.RestrictedLikelihood,
        };

    public (MultilevelModel Model, WelfareScale Scale) OfAmounts()
    {
        double[] weights =
        [
            .. survey.Sampling.Weights.Zip(survey.Values, (weight, y) => survey.IsSplitOff(y) ? 0 : weight),
        ];
        (MultilevelSearch search, CoefficientRidge? ridge) = Prepare(weights);
        bool hasIntercept = survey.Formula.HasIntercept;
        double shift = options.EstimatesShift
            ? new ShiftSearch(search, survey.Values, hasIntercept).Find(survey.LowestLine)
            : options.Shift ?? 0;
        if (options.EstimatesShift)
            Choices.Add($"The logarithm is of the value plus {Wording.Number(shift, 4)}, which fits the records best.");
        var scale = new WelfareScale(options.IsLog, shift, line: double.NaN);
        search.Load(survey.OnScale(scale), hasIntercept);
        return (Fit(search, ridge, search.Run), scale);
    }

    public (MultilevelModel Model, WelfareScale Scale) OfOutcomes() =>
        (Logistic(survey.Values), new WelfareScale(isLog: false, shift: 0, line: double.NaN));

    public MultilevelModel OfZeros()
    {
        string zeros = Wording.Count(survey.Values.Count(survey.IsSplitOff), "record");
        Choices.Add(
            $"{Wording.Quote(survey.Name)} is 0 in {zeros}, so a second, logistic model gives the chance of that."
        );
        return Logistic(Array.ConvertAll(survey.Values, value => value == 0 ? 1.0 : 0));
    }

    private MultilevelModel Logistic(double[] outcomes)
    {
        (MultilevelSearch search, CoefficientRidge? ridge) = Prepare(survey.Sampling.Weights);
        var records = new LogisticRecords(search, outcomes);
        return Fit(search, ridge, () => records.Run(context));
    }

    private (MultilevelSearch Search, CoefficientRidge? Ridge) Prepare(double[] weights)
    {
        var equations = new MultilevelEquations(
            effects.Records(columns.Columns),
            new LevelWeights(weights, areaOf, survey.Sampling.Clusters),
            effects.Components,
            effects.OfRows,
            context.Cancellation
        );
        var search = new MultilevelSearch(equations, Rule);
        return (search, options.Automatic ? new CoefficientRidge(search, columns) : null);
    }

    private MultilevelModel Fit(MultilevelSearch search, CoefficientRidge? ridge, Action fitVariances)
    {
        fitVariances();
        ridge?.FreeStrongCovariates(fitVariances);
        if (ridge?.FreeNames is { Length: > 0 } strong)
            Choices.Add($"{Wording.FirstFew(strong)} stood out from the other covariates, and went unshrunk.");
        return new MultilevelModel(search, context.Cancellation);
    }
}
