using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// How well the model predicts areas that it has not seen. A tenth of the areas at a time lose all their data, in every
/// period, cell and indicator, and the model is fitted again from the start.
/// </summary>
internal sealed class CrossValidation
{
    private const string Check = "CrossValidation";
    private const int Folds = 10;

    private readonly EstimateSet _set;
    private readonly ModelRun _run;
    private readonly ModelProblem _problem;

    /// <summary>For each cell, on the model's scale; NaN where its fold could not be fitted.</summary>
    private readonly double[] _prediction;
    private readonly double[] _mse;

    public CrossValidation(EstimateSet set, ModelRun run, ReplicateOptions options, RunContext context)
    {
        _set = set;
        _run = run;
        _problem = run.Problem!;
        _prediction = [.. Enumerable.Repeat(double.NaN, run.Layout.Cells)];
        _mse = new double[run.Layout.Cells];
        int[] foldOfRow = DealAreas(options.Seed);
        int[] folds = [.. foldOfRow.Where(fold => fold >= 0).Distinct()];
        Workers.Map(
            folds,
            fold => TryPredict(row => foldOfRow[row] == fold, context.WithOwnNotices()),
            options.Threads ?? Environment.ProcessorCount
        );
    }

    public CheckResult Result(int indicator)
    {
        CheckResult Info(double statistic, string advice) =>
            new(_run.Names[indicator], Check, statistic, double.NaN, CheckStatus.Info, advice);

        Observations seen = _run.Indicators[indicator].Observations;
        double[] predicted = _run.Layout.Part(_prediction, indicator).ToArray();
        double[] mse = _run.Layout.Part(_mse, indicator).ToArray();
        int[] rows = [.. seen.Rows.Where(row => double.IsFinite(predicted[row] + mse[row]))];
        if (rows.Length < 2)
            return Info(double.NaN, "The model cannot be fitted without a tenth of its areas.");

        static string Percent(double share) => $"{Wording.Number((long)Math.Round(100 * share))}%";
        double explained = Explained(seen, rows, predicted, mse);
        string prediction = explained switch
        {
            > 0 => $"In areas that are left out, the model explains {Percent(explained)} of the true values' variance.",
            <= 0 => "In areas that are left out, the model predicts no better than the mean of all areas.",
            _ => "The areas differ no more than their sampling errors explain, so there is nothing to predict.",
        };
        string coverage =
            $"Their {Percent(_set.Style.Options.ConfidenceLevel)} intervals, widened by the sampling error, hold "
            + $"{Percent(Coverage(seen, rows, predicted, mse))} of the direct estimates.";
        string lost =
            rows.Length < seen.Count
                ? $" Only {Wording.Number(rows.Length)} of {Wording.Count(seen.Count, "row")} could be left out."
                : "";
        string search = _run.Candidates.Count > 0 ? " The search was not repeated, which flatters both figures." : "";
        return Info(explained, $"{prediction} {coverage}{lost}{search}");
    }

    /// <returns>Each row's fold; −1 in an area without any data.</returns>
    private int[] DealAreas(int seed)
    {
        int[] areaOf = _set.Input.AreaOf;
        int[] sampled =
        [
            .. _problem
                .Indicators.SelectMany(indicator => indicator.Observations.Rows)
                .Select(row => areaOf[row])
                .Distinct(),
        ];
        double[] lots = new double[sampled.Length];
        new NormalStream(seed, 0).Fill(lots);
        Array.Sort(lots, sampled);
        int[] foldOfArea = [.. _set.Input.DistinctAreas.Select(_ => -1)];
        for (int place = 0; place < sampled.Length; place++)
            foldOfArea[sampled[place]] = place % Folds;
        return Array.ConvertAll(areaOf, area => foldOfArea[area]);
    }

    /// <returns>False if the other areas are not enough, as when they lack a factor's level.</returns>
    private bool TryPredict(Func<int, bool> isLeftOut, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        IFittedModel fit;
        try
        {
            fit = ModelPlanner.Fit(_problem.Without(isLeftOut), context);
        }
        catch (SaeException)
        {
            return false;
        }
        foreach (int cell in _set.Cells.Where(cell => isLeftOut(_run.Layout.RowOf(cell))))
            (_prediction[cell], _mse[cell]) = (fit.Prediction.Estimate[cell], fit.Mse[cell]);
        return true;
    }

    /// <summary>
    /// R² = 1 − Σw((y − prediction)² − ψ)/Σw((y − ȳ)² − ψ). A square's variance is 2(τ + ψ)², where τ is the spread of
    /// the direct estimates, so that sets the weights.
    /// </summary>
    private static double Explained(Observations seen, int[] rows, double[] predicted, double[] mse)
    {
        double Mean(Func<int, double> of, Func<int, double> weight) =>
            rows.Sum(row => weight(row) * of(row)) / rows.Sum(weight);
        double Rough(int row) => 1 / (seen.TypicalVariance + mse[row] + seen.SamplingVariance[row]);
        double roughCentre = Mean(row => seen.Direct[row], Rough);
        double spread = Mean(row => Math.Pow(seen.Direct[row] - roughCentre, 2), Rough);

        double Weight(int row) => Math.Pow(spread + seen.SamplingVariance[row], -2);
        double NetError(Func<int, double> prediction) =>
            Mean(row => Math.Pow(seen.Direct[row] - prediction(row), 2) - seen.SamplingVariance[row], Weight);
        double centre = Mean(row => seen.Direct[row], Weight);
        double total = NetError(_ => centre);
        return total > 0 ? Math.Min(1, 1 - NetError(row => predicted[row]) / total) : double.NaN;
    }

    private double Coverage(Observations seen, int[] rows, double[] predicted, double[] mse)
    {
        QuantileResiduals? quantiles = Residuals.QuantilesOf(_run);
        double Residual(int row) =>
            quantiles?.Of(row, predicted[row], mse[row])
            ?? (seen.Direct[row] - predicted[row]) / Math.Sqrt(mse[row] + seen.SamplingVariance[row]);
        return rows.Average(row => Math.Abs(Residual(row)) <= _set.Style.Quantile ? 1.0 : 0);
    }
}
