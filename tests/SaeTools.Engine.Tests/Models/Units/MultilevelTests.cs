using SaeTools.Engine.Files;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Tests;

public sealed class MultilevelTests
{
    private static readonly ClusteredHouseholds Land = new(60, new Draws(1));

    [Theory]
    [InlineData(FitMethod.REML)]
    [InlineData(FitMethod.ML)]
    public void ClustersAndCrossedGroupsAreLme4s(FitMethod method)
    {
        var options = new NestedErrorOptions
        {
            Method = method,
            Cluster = "cluster",
            Transform = TransformKind.Log,
        };
        FitSummary summary = OfSample("income ~ unemployed + (1 | region) + (1 | education:age65)", options);

        Table expected = Load("lme4-multilevel.csv");
        foreach ((double theirs, Parameter ours) in expected.Numbers($"{method}").Zip(summary.Parameters))
            Assert.Equal(theirs, ours.Estimate, 1e-3 * ours.StandardError);
        if (method == FitMethod.ML)
            Assert.Equal(expected.Numbers("ML")[^1], summary.LogLikelihood, 1e-5);
        else
            Close(expected.Numbers("REML_se")[..2], summary.Parameters.Take(2).Select(p => p.StandardError), 1e-3);
    }

    [Fact]
    public void TheLogisticModelIsCloseToLme4sQuadrature()
    {
        var options = new NestedErrorOptions { Method = FitMethod.ML, Family = Family.Binomial };
        FitSummary summary = OfSample("poor ~ education + age65 + unemployed", options);

        foreach ((double theirs, Parameter ours) in Load("lme4-logistic.csv").Numbers("ML").Zip(summary.Parameters))
            Assert.Equal(theirs, ours.Estimate, 0.1 * ours.StandardError);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TwoCasesInASurveyGiveAboutTheirShare(bool isAutomatic)
    {
        double[] cases = [.. Land.Survey.Numbers("x").Select((_, row) => row is 5 or 300 ? 1.0 : 0)];
        NestedErrorOptions options = Land.ByDesign with
        {
            Weight = null,
            Family = Family.Binomial,
            Automatic = isAutomatic,
        };

        EstimateSet set = Estimate(Land.Survey.With(new Column("rare", cases)), "rare ~ kind", options);

        Assert.InRange(set.Estimate.Average() / cases.Average(), 0.7, 1.5);
        Assert.All(set.Cells, cell => Assert.InRange(set.Bound(cell, 1) / set.Estimate[cell], 3, 40.1));
    }

    [Fact]
    public void AQuantileAmongZerosStaysInItsRange()
    {
        var land = new ClusteredHouseholds(30, new Draws(1), hasZeros: true);

        EstimateSet set = land.Fit(
            "income ~ x",
            land.ForIncomes with
            {
                Automatic = true,
                Figures = new() { Statistics = [], Quantiles = [0.06] },
            }
        );

        Assert.Contains(set.Cells, cell => set.Bound(cell, -1) == 0);
        Assert.All(set.Cells, cell =>
            Assert.InRange(set.Estimate[cell], Math.Max(0, set.Bound(cell, -1)), set.Bound(cell, 1))
        );
        Assert.All(set.Cells, cell => Assert.True(set.Bound(cell, -1) >= 0));
    }

    [Fact]
    public void EqualWeightsGiveThePlainModel()
    {
        var households = new Households(120, 0.06, new Draws(2));
        Table survey = households.Survey.With(new Column("w", [.. Enumerable.Repeat(7.0, households.Survey.RowCount)]));
        EstimateSet plain = households.Fit("income ~ x", households.ByCensus);
        EstimateSet weighted = Estimate(survey, "income ~ x", households.ByCensus with { Weight = "w" });

        Close(plain.Parameters(), weighted.Parameters(), 1e-4);
        Close(plain.Estimate, weighted.Estimate, 2e-3);
        Close(plain.Direct, weighted.Direct, 1e-12);
        // It also allows for areas that differ in their spread.
        Assert.InRange(weighted.Mse.Zip(plain.Mse, (ours, theirs) => ours / theirs).Average(), 1, 1.4);
    }

    [Fact]
    public void WeightsRemoveTheBiasOfAnInformativeSample()
    {
        double Bias(NestedErrorOptions options)
        {
            EstimateSet set = Land.Fit("income ~ x", options with { Figures = new() });
            return set.Estimate.Sum() / Land.Truth(set).Sum() - 1;
        }

        Assert.InRange(Bias(Land.ForIncomes with { Weight = null }), 0.12, 0.3);
        Assert.InRange(Bias(Land.ForIncomes), -0.05, 0.07);
    }

    [Fact]
    public void TheAreasMeansGiveWhatACensusDoes()
    {
        ILookup<object?, int> rows = Enumerable
            .Range(0, Land.Census.RowCount)
            .ToLookup(row => Land.Census.Require("Area")[row]);
        double[] x = Land.Census.Numbers("x");
        Table means = TableOf(("x", [.. rows.Select(area => area.Average(row => x[row]))]))
            .With(Column.Of("region", rows.Select(area => Land.Census.Require("region")[area.First()])));

        EstimateSet byMeans = Land.Fit(
            "y ~ x + (1 | region)",
            Land.ByDesign with
            {
                Census = null,
                Population = means,
            }
        );

        Close(Land.Fit("y ~ x + (1 | region)", Land.ByDesign).Estimate, byMeans.Estimate, 1e-7);
    }

    [Fact]
    public void CountsStandForTheirUnits()
    {
        IGrouping<(object?, object?), int>[] cells =
        [
            .. Enumerable
                .Range(0, Land.Census.RowCount)
                .GroupBy(row => (Land.Census.Require("Area")[row], Land.Census.Require("kind")[row])),
        ];
        Column Labels(string name) => Column.Of(name, cells.Select(cell => Land.Census.Require(name)[cell.First()]));
        var counts = new Table(
            [Labels("Area"), Labels("kind"), new Column("n", [.. cells.Select(cell => (double)cell.Count())])],
            cells.Length
        );
        NestedErrorOptions options = Land.ForIncomes with { Cluster = null };

        EstimateSet ofUnits = Land.Fit("income ~ kind", options);
        EstimateSet ofCells = Land.Fit(
            "income ~ kind",
            options with
            {
                Census = RecordSource.Of(counts),
                CensusCount = "n",
            }
        );

        Close(ofUnits.Estimate, ofCells.Estimate, 1e-9);
        Close(ofUnits.Mse, ofCells.Mse, 1e-6);
    }

    [Fact]
    public void EachLineGivesWhatItGivesAlone()
    {
        static Table WithLines(Table table) =>
            table.With(
                new Column("line", [.. table.Cells("region").Select(region => Equals(region, "R0") ? 9e3 : 15e3)])
            );
        var headcount = new FigureOptions { Statistics = [UnitStatistic.Headcount] };
        NestedErrorOptions options = Land.ForIncomes with { Census = RecordSource.Of(WithLines(Land.Census)) };

        EstimateSet both = Land.Fit("income ~ x", options with { Figures = headcount with { Lines = [9e3, 15e3] } });
        EstimateSet own = Estimate(
            WithLines(Land.Survey),
            "income ~ x",
            options with
            {
                Figures = headcount with { LineColumn = "line" },
            }
        );

        Assert.Equal(["income_headcount_9000", "income_headcount_15000"], both.Origin.Names);
        int[] cells = [.. own.Cells.Select(row => both.Layout.Cell(row < 10 ? 0 : 1, row))];
        Close(cells.Select(cell => both.Estimate[cell]), own.Estimate, 1e-9);
        Close(cells.Select(cell => both.Direct[cell]), own.Direct, 1e-12);
    }

    [Fact]
    public void TheShiftIsFoundByLikelihood()
    {
        var large = new ClusteredHouseholds(240, new Draws(3), isInformative: false);
        Table survey = large.Survey.With(
            new Column("less", large.Survey.Numbers("income").Map(income => income - 6_000))
        );

        EstimateSet set = Estimate(
            survey,
            "less ~ x",
            large.ByDesign with
            {
                Transform = TransformKind.Log,
                AutomaticShift = true,
            }
        );

        Assert.InRange(
            set.Origin.Summary.Parameters.Single(parameter => parameter.Term == "(Shift)").Estimate,
            5_400,
            6_600
        );
    }

    [Fact]
    public void AutomaticTakesManyIdleAndCollinearCovariates()
    {
        var draws = new Draws(4);
        string[] names = [.. Enumerable.Range(0, 40).Select(j => $"z{j}")];
        Table Widened(Table table) =>
            names.Aggregate(table, (wider, name) => wider.With(new Column(name, draws.Uniforms(table.RowCount))));
        NestedErrorOptions options = Land.ForIncomes with { Figures = new(), Automatic = true };
        double Error(EstimateSet set) =>
            set.Estimate.Zip(Land.Truth(set), (estimate, truth) => Math.Pow(Math.Log(estimate / truth), 2)).Sum();

        EstimateSet wide = Estimate(
            Widened(Land.Survey),
            $"income ~ x + I(2 * z0) + {string.Join(" + ", names)}",
            options with
            {
                Census = RecordSource.Of(Widened(Land.Census)),
            }
        );

        Assert.InRange(Error(wide) / Error(Land.Fit("income ~ x", options)), 0.8, 1.2);
    }

    [Fact]
    public void NeighboursTellOfUnsampledAreas()
    {
        double Wave(int area) => Math.Sin(area / 4.0);
        double[] waves = [.. Land.Survey.Cells("Area").Select(area => Wave(int.Parse(((string)area!)[1..], null)))];
        Table survey = Land.Survey.With(
            new Column("wavy", [.. Land.Survey.Numbers("y").Zip(waves, (y, wave) => y + wave)])
        );
        var chain = NeighborSource.OfGraph(
            new NeighborGraph(60, Enumerable.Range(1, 59).Select(area => new NeighborPair(area - 1, area)))
        );
        EstimateSet flat = Land.Fit("y ~ x", Land.ByDesign);
        int[] unsampled = [.. flat.Cells.Where(area => flat.Source[area] == EstimateSource.Synthetic)];
        double Error(EstimateSet set) =>
            unsampled.Average(area => Math.Pow(set.Estimate[area] - flat.Estimate[area] - Wave(area), 2));

        EstimateSet alone = Estimate(survey, "wavy ~ x", Land.ByDesign);
        EstimateSet spatial = Estimate(survey, "wavy ~ x", Land.ByDesign with { Neighbors = chain });

        Assert.InRange(Error(spatial) / Error(alone), 0, 0.2);
        Assert.All(unsampled, area => Assert.Equal(EstimateSource.Borrowed, spatial.Source[area]));
    }

    [Theory]
    [InlineData("w", 0, ErrorId.InvalidNumber, "row 3 (area 'A0'): '0' is no weight")]
    [InlineData("w", double.NaN, ErrorId.InvalidNumber, "is no weight")]
    [InlineData("cluster", double.NaN, ErrorId.InvalidArgument, "Column 'cluster', row 3")]
    [InlineData("poor", 2, ErrorId.InvalidNumber, "'2' is not 0, 1, true or false")]
    public void ABadCellIsNamed(string column, double value, ErrorId id, string naming) =>
        Refuses(id, naming, () =>
            Estimate(Changed(column, 2, value), "poor ~ x", Land.ByDesign with { Family = Family.Binomial })
        );

    [Fact]
    public void DoubtfulInputIsPointedOut()
    {
        var context = new RunContext();
        Table survey = Changed("cluster", Land.Survey.RowCount - 1, Land.Survey.Numbers("cluster")[0]);

        NestedErrorEstimator.Estimate(survey, Formula.Parse("poor ~ x"), Land.ByDesign, context);

        string warnings = context.Warnings();
        Assert.Contains("lies in more than one area", warnings);
        Assert.Contains("Use -Family Binomial", warnings);
    }

    private static Table Changed(string column, int row, double value)
    {
        double[] values = [.. Land.Survey.Numbers(column)];
        values[row] = value;
        return new Table(
            [.. Land.Survey.Columns.Where(other => other.Name != column), new(column, values)],
            values.Length
        );
    }

    private static EstimateSet Estimate(Table survey, string formula, NestedErrorOptions options) =>
        NestedErrorEstimator.Estimate(survey, Formula.Parse(formula), options, new RunContext());

    private static FitSummary OfSample(string formula, NestedErrorOptions options)
    {
        IRecordSource survey = RecordSource.Open(DataPath("survey.csv"), new ImportOptions(), new RunContext());
        options = options with { Area = "district", Census = survey };
        return NestedErrorEstimator.Estimate(survey, Formula.Parse(formula), options, new RunContext()).Origin.Summary;
    }
}
