using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Survey;

/// <summary>φ·direct + (1 − φ)·synthetic.</summary>
public static class CompositeEstimator
{
    public static EstimateSet Estimate(
        EstimateSet set,
        CompositeMethod method,
        double delta,
        TransformKind kind,
        RunContext context
    )
    {
        SurveyRun run = RequireSynthetic(set, method, kind);
        Transform transform = Transform.Of(kind);
        double[] centres = Centres(set, transform, context);
        var weights = new CompositeWeights(set, run.Basis, method, delta, transform, centres);

        // An area that the rule does not apply to keeps these.
        EstimateSet composite = set with
        {
            Origin = run.Composed(method),
            Transform = kind,
            Estimate =
            [
                .. set.Estimate.Zip(centres, (own, centre) =>
                    transform.IsOutside(own) ? transform.Inverse(centre) : own
                ),
            ],
            Mse = [.. set.Mse],
            MseMethod = [.. set.MseMethod],
            Shrinkage = [.. set.Shrinkage],
            Source = [.. set.Source],
        };
        double[] scaled = [.. centres];
        double[] scaledMse = [.. set.Estimate.Zip(set.Mse, transform.ScaledVariance)];
        foreach (int d in weights.Areas)
        {
            scaled[d] = centres[d] + weights.Weight(d) * weights.Gap(d);
            scaledMse[d] = weights.Mse(d);
            (double estimate, double mse) =
                scaledMse[d] > 0
                    ? transform.Moments(scaled[d], scaledMse[d])
                    : (transform.Inverse(scaled[d]), double.NaN);
            Publish(composite, d, estimate, mse, weights.Weight(d));
        }

        double[] errors = run.Basis.Errors.Of(transform, centres, scaled, context);
        foreach (int d in set.Cells.Where(composite.Origin.IsExact))
        {
            Publish(composite, d, set.Direct[d], mse: 0, weight: 1);
            errors[d] = 0;
            scaled[d] = transform.Forward(set.Direct[d]);
            scaledMse[d] = 0;
        }
        Warn(composite, run.Basis, weights, method, context);
        return WithIntervals(composite, transform, scaled, scaledMse, errors);
    }

    private static SurveyRun RequireSynthetic(EstimateSet set, CompositeMethod method, TransformKind kind)
    {
        if (set.Origin is not SurveyRun { IsSynthetic: true } run || set.Adjustments.Count > 0)
            throw SurveyDesign.Contradiction(
                "A composite is made from the rows of Get-SyntheticEstimate. "
                    + "Pipe those in directly, and benchmark afterwards."
            );
        if (kind != TransformKind.None && method != CompositeMethod.JamesStein)
            throw SurveyDesign.Contradiction(
                $"-Transform applies to -Method JamesStein, not to {method}. Change one of them."
            );
        return run;
    }

    private static void Publish(EstimateSet composite, int area, double estimate, double mse, double weight)
    {
        composite.Estimate[area] = estimate;
        composite.Mse[area] = mse;
        composite.MseMethod[area] = double.IsNaN(mse) ? null : composite.Origin.Summary.Method;
        composite.Shrinkage[area] = weight;
        if (weight > 0)
            composite.Source[area] = EstimateSource.Composite;
    }

    /// <param name="scaled">
    /// The estimates on the working scale, as are the MSEs and the expected squared errors.
    /// </param>
    private static EstimateSet WithIntervals(
        EstimateSet composite,
        Transform transform,
        double[] scaled,
        double[] scaledMse,
        double[] errors
    )
    {
        double[] published =
        [
            .. scaled.Zip(errors, (centre, error) => error > 0 ? transform.Moments(centre, error).Variance : error),
        ];
        EstimateSet result = composite with { ExpectedSquaredError = published };
        if (transform.Kind == TransformKind.None)
            return result;
        double Finite(double variance) => double.IsFinite(variance) ? variance : 0;
        return result.WithScale(
            transform,
            scaled,
            [.. scaledMse.Zip(errors, (mse, error) => Math.Max(Finite(mse), Finite(error)))]
        );
    }

    private static void Warn(
        EstimateSet composite,
        CompositeBasis basis,
        CompositeWeights weights,
        CompositeMethod method,
        RunContext context
    )
    {
        if (method == CompositeMethod.SampleSizeDependent && basis.WeightsAverageAboutOne)
            context.Warn(
                "The survey's weights average about 1 or less, so they do not count the population, and "
                    + "SampleSizeDependent gives the direct estimates too little weight. "
                    + "Scale the weights to sum to the population, or use another -Method."
            );
        HashSet<int> blended = [.. weights.Areas];
        bool HasBoth(int d) => !double.IsNaN(composite.Direct[d] + composite.Synthetic[d]);
        context.WarnAreas(
            composite.Input.AreasWhere(d => HasBoth(d) && !blended.Contains(d) && !basis.IsCountedInFull[d]),
            "whose direct estimate has no positive variance",
            "They keep their synthetic estimates."
        );
        context.WarnAreas(
            composite.Input.AreasWhere(d => double.IsNaN(composite.Mse[d]) && !double.IsNaN(composite.Estimate[d])),
            "where the composite's MSE is negative or rests on an unknown one",
            "It is left unknown."
        );
    }

    /// <summary>
    /// The synthetic estimates on the working scale. A linear regression can leave a share's range, and is cut to it.
    /// </summary>
    private static double[] Centres(EstimateSet set, Transform transform, RunContext context)
    {
        int outside = Array.FindIndex(set.Direct, transform.IsOutside);
        if (outside >= 0)
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"The direct estimate of area {Wording.Quote(set.Area(outside))}, "
                    + $"{Wording.Number(set.Direct[outside])}, {transform.DomainComplaint}."
            );
        List<string> beyond = set.Input.AreasWhere(d =>
            transform.IsOutside(set.Synthetic[d]) || transform.IsOnEdge(set.Synthetic[d])
        );
        if (transform.Kind == TransformKind.Arcsin)
        {
            context.WarnAreas(beyond, "with a synthetic estimate outside (0, 1)", "It is cut to that range.");
            return [.. set.Synthetic.Select(share => transform.Forward(Math.Clamp(share, 0, 1)))];
        }
        if (beyond.Count > 0)
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"The synthetic estimate of {Wording.FirstFew(beyond)} is outside what "
                    + $"-Transform {transform.Kind} takes. Use fewer covariates, or no transformation."
            );
        return [.. set.Synthetic.Select(transform.Forward)];
    }
}
