using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// A covariate's square and cube less what the design explains, orthonormal on the scale of the standardised
/// residuals. A power that the design holds is left out.
/// </summary>
internal sealed record PolynomialContrast(DesignColumn Column, List<double[]> Directions)
{
    /// <summary>A power with less than this share of its squares left beside the design is already in it.</summary>
    private const double Explained = 1e-12;

    /// <param name="beyondDesign">
    /// Takes a power in those rows to what the design leaves of it, and to the whole power's squares, on that scale.
    /// </param>
    public static PolynomialContrast Of(
        DesignColumn column,
        int[] rows,
        Func<double[], (double[] Left, double Squares)> beyondDesign
    )
    {
        double mean = rows.Average(row => column.Values[row]);
        double range = rows.Max(row => Math.Abs(column.Values[row] - mean));
        List<double[]> directions = [];
        for (int power = 2; power <= 3; power++)
        {
            double[] raised = Array.ConvertAll(rows, row => Math.Pow((column.Values[row] - mean) / range, power));
            (double[] direction, double squares) = beyondDesign(raised);
            RemoveParts(direction, directions);
            double squaresLeft = Kernels.Dot(direction, direction);
            if (squaresLeft > Explained * squares)
                directions.Add(Array.ConvertAll(direction, value => value / Math.Sqrt(squaresLeft)));
        }
        return new PolynomialContrast(column, directions);
    }

    /// <summary>Gram-Schmidt: takes from the vector its parts along orthonormal ones.</summary>
    public static void RemoveParts(double[] vector, IEnumerable<double[]> orthonormal)
    {
        foreach (double[] known in orthonormal)
            Kernels.AddScaled(vector, -Kernels.Dot(vector, known), known, vector);
    }

    /// <summary>The score statistic for adding these directions to the model.</summary>
    public double Score(double[] z)
    {
        double score = 0;
        foreach (double[] direction in Directions)
            score += Math.Pow(Kernels.Dot(z, direction), 2);
        return score;
    }
}
