using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Survey;

/// <summary>φ·direct + (1 − φ)·synthetic, with the weight φ by one of four rules.</summary>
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
        if (set.Origin is not SurveyRun { Summary.Method: SurveyRun.SyntheticMethod } run || set.Adjustments.Count > 0)
            throw new SaeException(
                ErrorId.InvalidArgument,
                "A composite is made from the rows of Get-SyntheticEstimate. Pipe those in directly, and benchmark afterwards."
            );
        if (kind != TransformKind.None && method != CompositeMethod.JamesStein)
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-Transform applies to -Method JamesStein, not to {method}. Change one of them."
            );

        Transform transform = Transform.Of(kind);
        double[] centre = Centres(set, transform, context);
        double[] gap =
        [
            .. set.Direct.Select((y, d) => transform.IsOnEdge(y) ? double.NaN : transform.Forward(y) - centre[d]),
        ];
        double[] psi = [.. set.Direct.Select((y, d) => transform.ScaledVariance(y, set.DirectVariance[d]))];
        bool IsUsable(int d) => !double.IsNaN(gap[d]) && (method == CompositeMethod.SampleSizeDependent || psi[d] > 0);
        int[] usable = [.. Enumerable.Range(0, gap.Length).Where(IsUsable)];
        context.WarnAreas(
            set.Input.AreasWhere(d => !double.IsNaN(set.Direct[d] + set.Synthetic[d]) && !IsUsable(d)),
            "whose direct estimate has no positive variance",
            "They keep their synthetic estimates."
        );

        double[] estimate = [.. set.Estimate],
            mse = [.. set.Mse],
            shrinkage = [.. set.Shrinkage],
            scaled = [.. centre],
            scaledMse = [.. mse.Select((value, d) => transform.ScaledVariance(estimate[d], value))];
        Func<int, double> weight = Weight(method, set, run, delta, usable, gap, psi);
        double distance = usable.Sum(d => gap[d] * gap[d] / psi[d]);
        foreach (int d in usable)
        {
            double phi = shrinkage[d] = Math.Clamp(double.MaxNumber(0, weight(d)), 0, 1);
            scaled[d] = centre[d] + phi * gap[d];
            scaledMse[d] =
                method == CompositeMethod.JamesStein
                    ? SteinMse(phi, gap[d], psi[d], distance)
                    : (phi > 0 ? phi * phi * (psi[d] > 0 ? psi[d] : double.NaN) : 0)
                        + (phi < 1 ? (1 - phi) * (1 - phi) * set.Mse[d] : 0);
            (estimate[d], mse[d]) =
                scaledMse[d] > 0
                    ? transform.Moments(scaled[d], scaledMse[d])
                    : (transform.Inverse(scaled[d]), double.NaN);
        }
        for (int d = 0; d < estimate.Length; d++)
            estimate[d] = transform.IsOutside(estimate[d]) ? transform.Inverse(centre[d]) : estimate[d];
        context.WarnAreas(
            set.Input.AreasWhere(d => double.IsNaN(mse[d]) && !double.IsNaN(estimate[d])),
            "where the composite's MSE is negative or rests on an unknown one",
            "It is left unknown."
        );

        EstimateSet composite = set with
        {
            Origin = run.Composed(method),
            Estimate = estimate,
            Mse = mse,
            MseMethod =
            [
                .. mse.Select(
                    (value, d) =>
                        double.IsNaN(value) ? null
                        : IsUsable(d) ? method.ToString()
                        : set.MseMethod[d]
                ),
            ],
            Shrinkage = shrinkage,
            Source = [.. set.Source.Select((source, d) => shrinkage[d] > 0 ? EstimateSource.Composite : source)],
            Transform = kind,
        };
        if (kind == TransformKind.None)
            return composite;
        return composite.WithScale(
            transform,
            scaled,
            [.. scaledMse.Select(value => double.IsFinite(value) ? value : 0)]
        );
    }

    /// <summary>The synthetic estimates on the working scale. A linear regression can leave a share's range, so there they are cut to it.</summary>
    private static double[] Centres(EstimateSet set, Transform transform, RunContext context)
    {
        int outside = Array.FindIndex(set.Direct, transform.IsOutside);
        if (outside >= 0)
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"The direct estimate of area {Wording.Quote(set.Area(outside))}, {Wording.Number(set.Direct[outside])}, {transform.DomainComplaint}."
            );
        List<string> beyond = set.Input.AreasWhere(d =>
            transform.IsOutside(set.Synthetic[d]) || transform.IsOnEdge(set.Synthetic[d])
        );
        if (beyond.Count > 0 && transform.Kind != TransformKind.Arcsin)
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"The synthetic estimate of {Wording.FirstFew(beyond)} is outside what -Transform {transform.Kind} takes. Use fewer covariates, or no transformation."
            );
        context.WarnAreas(beyond, "with a synthetic estimate outside (0, 1)", "It is cut to that range.");
        return
        [
            .. set.Synthetic.Select(value =>
                transform.Forward(transform.Kind == TransformKind.Arcsin ? Math.Clamp(value, 0, 1) : value)
            ),
        ];
    }

    private static Func<int, double> Weight(
        CompositeMethod method,
        EstimateSet set,
        SurveyRun run,
        double delta,
        int[] usable,
        double[] gap,
        double[] psi
    )
    {
        if (method == CompositeMethod.SampleSizeDependent)
        {
            double[] sizes = run.Sizes
                ?? throw new SaeException(
                    ErrorId.InvalidArgument,
                    "-Method SampleSizeDependent compares each area's weights with its population. Give Get-SyntheticEstimate both -Weight and -PopulationSize, or use another -Method."
                );
            string[] without = [.. usable.Where(d => double.IsNaN(sizes[d])).Select(set.Area)];
            return without.Length == 0
                ? d => run.WeightSums[d] / (delta * sizes[d])
                : throw new SaeException(
                    ErrorId.InvalidNumber,
                    $"-Population gives no size for {Wording.FirstFew(without)}. Fill it in, or use another -Method."
                );
        }
        int least = method == CompositeMethod.JamesStein ? 3 : 1;
        if (usable.Length < least)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"-Method {method} needs {Wording.Count(least, "area")} whose direct estimate has a positive variance, and there are {usable.Length}. Use SampleSizeDependent."
            );
        if (method == CompositeMethod.Optimal)
            return d => 1 - psi[d] / (gap[d] * gap[d]);
        double common =
            method == CompositeMethod.CommonWeight
                ? 1 - usable.Sum(d => psi[d]) / usable.Sum(d => gap[d] * gap[d])
                : 1 - (usable.Length - 2) / usable.Sum(d => gap[d] * gap[d] / psi[d]);
        return _ => common;
    }

    /// <summary>Stein's unbiased estimate: ψ − 2ψc(1 − 2g²/(ψS)) + c²g², with c = 1 − φ = (m − 2)/S; g² − ψ once φ is cut to 0.</summary>
    private static double SteinMse(double phi, double gap, double psi, double distance) =>
        phi > 0
            ? psi - 2 * psi * (1 - phi) * (1 - 2 * gap * gap / (psi * distance)) + (1 - phi) * (1 - phi) * gap * gap
            : gap * gap - psi;
}
