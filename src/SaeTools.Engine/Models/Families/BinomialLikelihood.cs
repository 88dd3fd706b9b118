using SaeTools.Engine.Models.Binomial;

namespace SaeTools.Engine.Models.Families;

/// <summary>The cases among n trials whose chance has the logit η. Only a bounded row needs a whole n.</summary>
internal sealed class BinomialLikelihood(RowData data) : CountLikelihood(data)
{
    /// <summary>The logit of all rows together, with half a case of each kind added.</summary>
    public override (double Mean, double Variance) Overall
    {
        get
        {
            double cases = ForEachRow(Data, TypicalCases).Sum();
            double others = Data.Size.Sum() - cases;
            return (Math.Log((cases + 0.5) / (Math.Max(0, others) + 0.5)), 1);
        }
    }

    public override double Information(int row)
    {
        double cases = TypicalCases(row);
        return cases * (1 - cases / Data.Size[row]) + EdgeInformation;
    }

    protected override double LargestCount(int row) => Data.Size[row];

    protected override double MeanCount(int row, double eta) => Data.Size[row] / (1 + Math.Exp(-eta));

    protected override double NextOverThis(int row, double count) => (Data.Size[row] - count) / (count + 1);

    protected override double LogConstant(int row, double count) => BinomialDraw.LogChoose(Data.Size[row], count);

    /// <summary>count · η − n log(1 + exp η), written so that the exponential cannot overflow.</summary>
    protected override double LogKernel(int row, double eta, double count)
    {
        double logOnePlusExp = Math.Max(eta, 0) + Math.Log(1 + Math.Exp(-Math.Abs(eta)));
        return count * eta - Data.Size[row] * logOnePlusExp;
    }

    private double TypicalCases(int row) => Math.Clamp(Data.Typical(row), 0, Data.Size[row]);
}
