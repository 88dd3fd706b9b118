using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>Reads a survey's weights and replicate weights, and judges them once all are seen.</summary>
internal sealed class SurveyWeights(string? column, ReplicateWeights? replicates)
{
    /// <summary>Normalised weights average 1; those of a part of the survey, about 1.</summary>
    private const double AboutOne = 1.1;

    /// <summary>Rounded to three decimals, normalised weights average no more than this.</summary>
    private const double One = 1.001;

    private double _sum;
    private long _weighted;
    private long _negative;
    private string? _firstNegative;
    private bool _someAreBelowOne;

    public bool AverageAboutOne => _sum <= AboutOne * _weighted;

    /// <summary>If so, even the weights above 1 do not count people.</summary>
    public bool AreNormalised => _sum <= One * _weighted || (AverageAboutOne && _someAreBelowOne);

    /// <param name="isInside">Whether a record is in the subpopulation. One outside it needs no weight.</param>
    public double[] Read(AreaTable table, bool[] isInside, RunContext context)
    {
        const string Mend =
            "is no weight. Fill it in; a weight of 0 keeps the record in the design and out of the estimates";
        double[] weights = column is null ? Ones(table.RowCount) : Require(table, column, isInside, Mend, context);
        for (int row = 0; row < weights.Length; row++)
        {
            _sum += weights[row];
            _weighted += weights[row] != 0 ? 1 : 0;
            _someAreBelowOne |= weights[row] is > 0 and < 1;
            if (weights[row] < 0)
            {
                _negative++;
                _firstNegative ??= table.Place(row);
            }
        }
        return weights;
    }

    /// <param name="weights">The same records' own, from <see cref="Read"/>.</param>
    public double[][] ReadReplicates(AreaTable table, double[] weights, bool[] isInside, RunContext context)
    {
        if (replicates is null)
            return [];
        const string Mend =
            "is no weight, yet -ReplicateWeight takes in its column. Fill it in, or narrow the wildcard";
        double[][] columns = [.. replicates.Columns.Select(name => Require(table, name, isInside, Mend, context))];
        replicates.Add(weights, columns);
        return columns;
    }

    public void Warn(RunContext context)
    {
        if (_negative > 0)
            context.Warn(
                $"Column {Wording.Quote(column)} has a negative weight in {Wording.Number(_negative)} of its records, "
                    + $"first in {_firstNegative}. They are used, since calibration can give them; "
                    + "if they are codes for a missing weight, correct them."
            );
        replicates?.Warn(context);
    }

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    private static double[] Require(AreaTable table, string name, bool[] isInside, string mend, RunContext context)
    {
        double[] weights = table.Numbers(name, context);
        for (int row = 0; row < weights.Length; row++)
        {
            if (!double.IsNaN(weights[row]))
                continue;
            if (isInside[row])
                throw table.Invalid(name, row, mend);
            weights[row] = 0;
        }
        return weights;
    }
}
