using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>What an automatic fit decided, and what its estimates rest on.</summary>
/// <param name="equations">Solved at the fit.</param>
internal sealed class AutomaticSummary(MixedEquations equations, AutomaticProblem problem, Decisions decisions)
{
    private const string Covariates = "Covariates";
    private const string Surface = "Curves and interactions";
    private const string Own = "Own effects";

    private readonly RidgeRegression _ridges = equations.Regression.Ridges!;
    private readonly IReadOnlyList<StandardCovariate> _covariates = problem.Covariates.All;

    private int LineColumns => problem.Kernels.Ridges.FirstOrDefault()?.Columns.Length ?? 0;

    public FitSummary Extend(FitSummary summary)
    {
        double[] fitted =
        [
            .. Enumerable.Range(0, _ridges.Size).Select(j => _ridges.Coefficient(j, equations.Projected)),
        ];
        CovariateEffect[] effects = [.. Enumerable.Range(0, _covariates.Count).Select(j => EffectOf(j, fitted))];
        IEnumerable<Parameter> loose = _ridges
            .Loose.Select(j => effects[j])
            .Select(effect => new Parameter(effect.Covariate, effect.Coefficient, effect.StandardError));
        return summary with
        {
            Method = "Automatic",
            Parameters = [summary.Parameters[0], .. loose, .. summary.Parameters.Skip(1)],
            Choices = [.. problem.Choices, .. StrongChoice(), SizeChoice()],
            Parts = Parts(fitted),
            Covariates = [.. effects.OrderByDescending(effect => effect.Importance)],
        };
    }

    /// <summary>
    /// A covariate's slope is its part in each of the line's columns, and its loose coefficient if any.
    /// </summary>
    private CovariateEffect EffectOf(int covariate, double[] fitted)
    {
        double[] weights = new double[_ridges.Size];
        problem.Kernels.LineCoefficients(covariate).CopyTo(weights, 0);
        int place = _ridges.Loose.IndexOf(covariate);
        if (place >= 0)
            weights[_ridges.FirstLoose + place] = 1;
        double slope = Kernels.Dot(weights, fitted);

        double[] ofStandard = [.. weights.Zip(_ridges.Deviations, (weight, deviation) => weight * deviation)];
        double error = Math.Sqrt(Kernels.Form(_ridges.Covariance, _ridges.Size, ofStandard));
        (var source, double[] values, double unit, _) = _covariates[covariate];
        double importance = Math.Abs(slope) * values.PopulationStandardDeviation();
        return new CovariateEffect(source.Name, importance, slope / unit, error / unit, IsShrunk: place < 0);
    }

    /// <summary>The variance of each part's fitted values over the rows, as a share of those variances' sum.</summary>
    private ModelPart[] Parts(double[] fitted)
    {
        MixedStructure structure = equations.Structure;
        Dictionary<string, double[]> parts = [];
        double[] Part(string name) =>
            parts.TryGetValue(name, out double[]? part) ? part : parts[name] = new double[structure.Rows];

        for (int j = 0; j < _ridges.Size; j++)
        {
            if (_ridges.Source(j) is not { } column)
                continue;
            double[] part = Part(j >= LineColumns && j < _ridges.FirstLoose ? Surface : Covariates);
            Kernels.AddScaled(part, fitted[j], column, part);
        }
        structure.Blocks.Multiply(equations.Covariance.WithinArea.Effects, equations.Projected.Weighted, Part(Own));
        for (int k = 0; k < structure.Effects.Length; k++)
            equations.Covariance.AddEffect(k, equations.Projected, 1, Part(NameOf(structure.Effects[k])));

        double total = parts.Values.Sum(values => values.PopulationVariance());
        return
        [
            .. parts
                .Select(part => new ModelPart(part.Key, part.Value.PopulationVariance() / total))
                .OrderByDescending(part => part.Share),
        ];
    }

    private string NameOf(SharedEffect effect)
    {
        if (effect.Kind == EffectKind.Spatial)
            return "Neighbours";
        bool isOwn =
            effect.VarianceTerm is SizeVariance.Term or AutomaticStructure.GapTerm
            || equations.Structure.Dependence.AreaEffects.Contains(effect);
        return isOwn ? Own : $"(1 | {effect.Name})";
    }

    private IEnumerable<string> StrongChoice()
    {
        if (_covariates.Count == 0)
            yield break;
        string[] strong = [.. decisions.Strong.Select(j => _covariates[j].Source.Name)];
        yield return strong.Length == 0
            ? "No covariate is set apart as strong, since none stands out from what the others' common variance allows."
            : $"The coefficients of {Wording.FirstFew(strong)} are not shrunk, since they stand out from the others.";
    }

    private string SizeChoice()
    {
        string size = problem.Sizes is null ? "the precision" : "-Size";
        return decisions.SizePower switch
        {
            0 => "All areas have the same own variance, since nothing shows that small ones vary more.",
            1 when problem.Sizes is not null =>
                "Part of an area's own variance is in inverse proportion to -Size, as for any mean over its people.",
            _ => $"Part of an area's own variance goes with {size} to the power -{decisions.SizePower}, "
                + "since small areas vary clearly more.",
        };
    }
}
