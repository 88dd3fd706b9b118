using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;

namespace SaeTools.Engine.Tests;

/// <summary>The sparse equations against metafor's full matrices. Expected/make-mixed.R writes its answers.</summary>
public class MixedOracleTests
{
    private const string Bills = "energy ~ education + age65";

    /// <summary>As a share of a standard error. metafor climbs without derivatives.</summary>
    private const double PeakTolerance = 1e-4;

    /// <summary>metafor searches a variance's logarithm, so it only nears 0. The others are about 20,000.</summary>
    private const double NearZero = 0.01;

    [Theory]
    [InlineData("groups")]
    [InlineData("bym")]
    [InlineData("bym_ml")]
    [InlineData("sar")]
    [InlineData("periods")]
    [InlineData("space_time")]
    public void Parameters_and_estimates_are_those_of_metafor(string model)
    {
        EstimateSet set = FitOf(model);

        Table expected = Load("metafor-mixed-parameters.csv");
        int[] rows =
        [
            .. Enumerable.Range(0, expected.RowCount).Where(row => model.Equals(expected.Cells("Model")[row])),
        ];
        Assert.Equal(rows.Length, set.Origin.Summary.Parameters.Count);
        foreach (int row in rows)
        {
            Parameter ours = set.Origin.Summary.Parameters.Single(one => one.Term.Equals(expected.Cells("Term")[row]));
            double tolerance = ours.Estimate == 0 ? NearZero : PeakTolerance * ours.StandardError;
            Assert.Equal(expected.Numbers("Estimate")[row], ours.Estimate, tolerance);
            if (expected.Numbers("se")[row] is > 0 and double standardError)
                Assert.Equal(standardError, ours.StandardError, PeakTolerance * standardError);
        }

        double[] estimates = Load("metafor-mixed-estimates.csv").Numbers(model);
        IEnumerable<int> sampled = set.Cells.Where(cell => !double.IsNaN(set.Direct[cell]));
        Close(estimates, sampled.Take(estimates.Length).Select(cell => set.Estimate[cell]), 1e-6);
    }

    private static EstimateSet FitOf(string model)
    {
        var map = new DependenceOptions { Neighbors = NeighborSource.OfRecords(Load("neighbors.csv")) };
        var byYear = new ModelOptions { Period = "year" };
        (string formula, ModelOptions options, DependenceOptions dependence) = model switch
        {
            "groups" => ($"{Bills} + (1 | region)", new ModelOptions(), new DependenceOptions()),
            "bym" => (Bills, new ModelOptions(), map),
            "bym_ml" => (Bills, new ModelOptions { Method = FitMethod.ML }, map),
            "sar" => (Bills, new ModelOptions(), map with { Spatial = SpatialModel.SAR }),
            "periods" => (Bills, byYear, new DependenceOptions { SamplingAutocorrelation = 0.3 }),
            _ => (Bills, byYear, map),
        };
        Table table = options.Period is null ? Load("energy.csv") : PartlySampledYears();
        return UnivariateEstimator.FayHerriot(table, Formula.Parse(formula), options, new RunContext(), dependence);
    }

    private static Table PartlySampledYears()
    {
        const int RowsInR = 200;
        Table years = Load("energy-years.csv");
        double[] bills = [.. years.Numbers("energy").Select((bill, row) => row < RowsInR ? bill : double.NaN)];
        return years.With(new Column("energy", bills));
    }
}
