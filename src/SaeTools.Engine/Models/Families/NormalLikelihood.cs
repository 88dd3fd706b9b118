using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>A direct estimate that is normal about η, on the model's scale.</summary>
internal sealed class NormalLikelihood(RowData data) : RowLikelihood(data)
{
    private readonly double[] _constants = ForEachRow(data, row => Math.Log(data.Size[row] / (2 * Math.PI)) / 2);

    /// <summary>The mean and the spread of the values, which is never less than the best one's own error.</summary>
    public override (double Mean, double Variance) Overall
    {
        get
        {
            double[] values = [.. Enumerable.Range(0, Data.Rows).Where(Data.HasData).Select(Data.Typical)];
            double mean = values.Average();
            double spread = values.Average(value => (value - mean) * (value - mean));
            return (mean, Math.Max(spread, 1 / Data.Size.Max()));
        }
    }

    public override double Information(int row) => Data.Size[row];

    public override double LogChance(int row, double eta, double least, double most)
    {
        double inverseError = Math.Sqrt(Data.Size[row]);
        return StandardNormal.LogChance((least - eta) * inverseError, (most - eta) * inverseError);
    }

    protected override double LogDensityOfValue(int row, double eta)
    {
        double error = Data.Value[row] - eta;
        return _constants[row] - Data.Size[row] * error * error / 2;
    }
}
