using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>The Fay-Herriot model of several indicators, any of which may be missing in any area.</summary>
internal sealed class MultivariateModel : IFittedModel
{
    private readonly MultivariateDesign _design;
    private readonly FitMethod _method;

    /// <summary>It stays at the maximum.</summary>
    private readonly MultivariateLikelihood _fitted;
    private readonly EffectsInformation _information;

    /// <param name="names">Of the indicators.</param>
    public MultivariateModel(
        MultivariateDesign design,
        IReadOnlyList<string> names,
        FitMethod method,
        RunContext context,
        Optimum? known = null
    )
    {
        _design = design;
        _method = method;
        _fitted = new MultivariateLikelihood(design, method);
        _fitted.Load(design.Direct);
        Optimum = MultivariateSearch.Maximise(_fitted, design, method, context, known);
        _fitted.FindLeverage();
        Prediction = new Prediction(design.Layout);
        new MultivariatePredictor(design, _fitted).Predict(Prediction);

        _information = new EffectsInformation(design, _fitted, method);
        AreaMatrices mse = new MultivariateMse(design, _fitted).SecondOrder(_information, method);
        Mse = new double[design.Layout.Cells];
        mse.CopyVariances(Mse);
        CrossMse = mse[0, 1][..design.Layout.CrossTerms];
        Summary = Summarise(names);
    }

    public Optimum Optimum { get; }

    public Prediction Prediction { get; }

    public double[] Mse { get; }

    public double[] CrossMse { get; }

    public FitSummary Summary { get; }

    public double[] ExpectedSquaredError(RunContext context) =>
        CovariancePosterior.ExpectedSquaredError(_design, _fitted, _information, Prediction.Estimate, context);

    public bool Borrows(int cell)
    {
        int area = _design.Layout.RowOf(cell);
        return Array.Exists(_design.Observations, indicator => indicator.IsObserved[area]);
    }

    public ISimulator CreateSimulator() => new MultivariateSimulator(_design, _method, _fitted, Optimum.Point);

    public void Warn(FitSubject subject, RunContext context)
    {
        if (Summary.OnBoundary)
            context.Warn($"The fit is on the boundary: {BoundaryReason(subject.Names)}");
    }

    private string BoundaryReason(IReadOnlyList<string> names)
    {
        string[] zero =
        [
            .. Summary
                .Parameters.Where(parameter => parameter is { Kind: ParameterKind.Variance, Estimate: 0 })
                .Select(parameter => names[parameter.Indicator]),
        ];
        if (zero.Length > 0)
        {
            return $"the area variance of {Wording.FirstFew(zero)} is estimated as 0, "
                + "so those estimates are the regression's alone and the correlation is undefined.";
        }
        if (names.Count == 2)
        {
            return $"the correlation of the area effects of {Wording.Quote(names[0])} and {Wording.Quote(names[1])} "
                + $"is estimated as {Wording.Number(Summary.Parameters[^1].Estimate)}. "
                + "That is the likelihood's maximum, but each indicator then leans fully on the other.";
        }
        return "the area effects' covariance matrix is singular. "
            + "That is the likelihood's maximum, but an indicator then leans fully on the others.";
    }

    private FitSummary Summarise(IReadOnlyList<string> names)
    {
        int values = _design.Observations.Sum(indicator => indicator.Count);
        Parameter[] parameters =
        [
            .. _design.Parameters(_fitted.Coefficients, _fitted.CoefficientCovariance),
            .. EffectParameters.Of(_design.Packing, _fitted.Effects, _information.Covariance, names),
        ];
        return new FitSummary(
            _method.ToString(),
            Optimum.Steps,
            EffectParameters.IsSingular(_fitted.Effects),
            _fitted.Ordinary - values * Math.Log(2 * Math.PI) / 2,
            parameters.Length,
            values,
            parameters
        );
    }
}
