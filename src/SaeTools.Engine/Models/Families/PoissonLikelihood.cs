using MathNet.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>A count with mean exposure · exp(η).</summary>
internal sealed class PoissonLikelihood(RowData data) : CountLikelihood(data)
{
    /// <summary>The rate of all rows together, with half a case added. Rates seldom differ by more than e².</summary>
    public override (double Mean, double Variance) Overall =>
        (Math.Log((ForEachRow(Data, Data.Typical).Sum() + 0.5) / Data.Size.Sum()), 1);

    public override double Information(int row) => Data.Typical(row) + EdgeInformation;

    protected override double LargestCount(int row) => double.PositiveInfinity;

    protected override double MeanCount(int row, double eta) => Data.Size[row] * Math.Exp(eta);

    protected override double NextOverThis(int row, double count) => Data.Size[row] / (count + 1);

    protected override double LogConstant(int row, double count) =>
        count * Math.Log(Data.Size[row]) - SpecialFunctions.GammaLn(count + 1);

    protected override double LogKernel(int row, double eta, double count) => count * eta - MeanCount(row, eta);
}
