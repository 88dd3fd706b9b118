namespace SaeTools.Engine.Models.Families;

/// <summary>What the families of counts share: the chance of a range is a sum over its counts.</summary>
internal abstract class CountLikelihood(RowData data) : RowLikelihood(data)
{
    /// <summary>A term below this share of the sum changes no digit of it.</summary>
    private const double Negligible = 1e-17;

    /// <summary>A range that reaches so many standard deviations each way, and as many counts, is certain.</summary>
    private const double CertainReach = 12;

    /// <summary>Starts at the likeliest count of the range and works outwards, so that nothing underflows.</summary>
    public sealed override double LogChance(int row, double eta, double least, double most)
    {
        double first = Math.Max(0, Math.Ceiling(least));
        double last = Math.Min(LargestCount(row), Math.Floor(most));
        if (first > last)
            return double.NegativeInfinity;
        double mean = MeanCount(row, eta);
        double reach = CertainReach * (Math.Sqrt(mean) + 1);
        bool holdsAllBelow = first == 0 || first < mean - reach;
        bool holdsAllAbove = last == LargestCount(row) || last > mean + reach;
        if (holdsAllBelow && holdsAllAbove)
            return 0;

        double likeliest = Math.Clamp(Math.Floor(mean), first, last);
        double rate = Math.Exp(eta);
        double sum = 1;
        double term = 1;
        for (double count = likeliest; count < last && term > Negligible * sum; count++)
        {
            term *= rate * NextOverThis(row, count);
            sum += term;
        }
        term = 1;
        for (double count = likeliest; count > first && term > Negligible * sum; count--)
        {
            term /= rate * NextOverThis(row, count - 1);
            sum += term;
        }
        return LogConstant(row, likeliest) + LogKernel(row, eta, likeliest) + Math.Log(sum);
    }

    public sealed override bool IsOpenBelow(int row) =>
        Data.IsBounded(row) ? Data.Least[row] <= 0 : Data.Value[row] == 0;

    public sealed override bool IsOpenAbove(int row) =>
        Data.IsBounded(row) ? Data.Most[row] >= LargestCount(row) : Data.Value[row] >= LargestCount(row);

    protected sealed override double LogDensityOfValue(int row, double eta) =>
        Constants[row] + LogKernel(row, eta, Data.Value[row]);

    protected abstract double LargestCount(int row);

    protected abstract double MeanCount(int row, double eta);

    /// <summary>P(count + 1)/P(count), without its factor exp(η).</summary>
    protected abstract double NextOverThis(int row, double count);

    /// <summary>The part of log P(count) that does not depend on η.</summary>
    protected abstract double LogConstant(int row, double count);

    /// <summary>The part that does.</summary>
    protected abstract double LogKernel(int row, double eta, double count);

    private double[] Constants => field ??= ForEachRow(Data, row => LogConstant(row, Data.Value[row]));
}
