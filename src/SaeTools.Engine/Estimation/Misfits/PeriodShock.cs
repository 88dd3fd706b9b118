using MathNet.Numerics.Distributions;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Tests whether all areas move together in one period. The statistic is the largest t value of a period's summed
/// scores. They are measured against the spread within periods, since the fit absorbs a shock into its variances.
/// </summary>
internal sealed class PeriodShock : Misfit
{
    private readonly RowScores _scores;
    private readonly Periods _periods;

    /// <summary>By each period's step, how far its rows lie from their predictions.</summary>
    private readonly Dictionary<int, double> _shifts;
    private readonly string _worst = "";

    public PeriodShock(RowScores scores, Periods periods)
    {
        _scores = scores;
        _periods = periods;
        int[] all = [.. Enumerable.Range(0, scores.Count)];
        int[][] byPeriod = [.. all.GroupBy(StepOf, (_, members) => members.ToArray())];
        double Information(int[] members) => members.Sum(i => scores.Information[i]);
        double Score(int[] members) => members.Sum(i => scores.Score[i]);
        _shifts = byPeriod.ToDictionary(
            members => StepOf(members[0]),
            members => Score(members) / Information(members)
        );

        // Satterthwaite's count of the rows, whose informations differ.
        double effectiveRows = Math.Pow(Information(all), 2) / all.Sum(i => Math.Pow(scores.Information[i], 2));
        double degrees = effectiveRows - byPeriod.Length;
        double squares = all.Sum(i => Math.Pow(scores.Score[i] - scores.Information[i] * _shifts[StepOf(i)], 2));
        double dispersion = squares / Information(all) * effectiveRows / degrees;
        if (!(degrees >= 1 && dispersion > 0))
        {
            Obstacle = "There are too few areas to tell a common move from their own.";
            return;
        }

        double TValue(int[] members) => Score(members) / Math.Sqrt(dispersion * Information(members));
        int[] worst = byPeriod.MaxBy(members => Math.Abs(TValue(members)))!;
        _worst = periods.Label(scores.Rows[worst[0]]);
        Statistic = TValue(worst);
        PValue = Math.Min(1, byPeriod.Length * 2 * StudentT.CDF(0, 1, degrees, -Math.Abs(Statistic)));
    }

    public override string Name => "PeriodShock";

    public override string Problem =>
        $"In {_worst} the areas' {_scores.Name} lies {(Statistic > 0 ? "above" : "below")} the model all together, "
        + "and no term allows for that, so changes are understated and sums look too sure";

    public override string Step => $"add (1 | {ColumnReference.Quoted(_periods.Column.Name)}) to the formula";

    public override IEnumerable<double> Shifts() =>
        _scores.Rows.Select((_, i) => _scores.InRmses(_scores.Reliance(i) * _shifts[StepOf(i)], i));

    private int StepOf(int i) => _periods.Step[_scores.Rows[i]];
}
