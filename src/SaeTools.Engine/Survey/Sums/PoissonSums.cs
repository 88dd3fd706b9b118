namespace SaeTools.Engine.Survey;

/// <summary>
/// The variance from weights alone, Σw(w − 1)z², as if each record was drawn on its own with chance 1/w.
/// </summary>
internal sealed class PoissonSums(int termCount) : DesignSums
{
    private readonly double[][] _products = [.. Enumerable.Range(0, termCount).Select(_ => new double[termCount])];

    public override void Add(ReadOnlySpan<double> terms, SurveyBatch batch, int row)
    {
        double weight = batch.Weights[row];
        for (int i = 0; i < termCount; i++)
        {
            double scaled = weight * (weight - 1) * terms[i];
            for (int j = 0; j < termCount; j++)
                _products[i][j] += scaled * terms[j];
        }
    }

    public override double Covariance(Linearised a, Linearised b) => a.Product(b, _products);
}
