using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Tests;

public class SparseFactorTests
{
    [Fact]
    public void FactorSolveAndSelectedInverseAgreeWithDenseAlgebra() => ForAll(40, draws =>
        {
            int size = 1 + draws.Below(90);
            int[] variables = [.. Enumerable.Range(0, size)];
            int[][] cliques =
            [
                .. Enumerable
                    .Range(0, draws.Below(size))
                    .Select(_ => draws.Choose(variables, Math.Min(size, 2 + draws.Below(5)))),
            ];
            Matrix<double> matrix = CreateMatrix.DenseIdentity<double>(size);
            foreach (int[] clique in cliques)
            {
                Vector<double> row = CreateVector.Dense<double>(size, i => clique.Contains(i) ? draws.Normal() : 0);
                matrix += row.OuterProduct(row);
            }
            AssertAgrees(matrix, new SparsePattern(size, cliques, []), draws);
        });

    [Fact]
    public void AConstraintMakesASingularLaplacianSolvable()
    {
        const int Nodes = 12;
        int[] ring = [.. Enumerable.Range(0, Nodes)];
        Matrix<double> bordered = CreateMatrix.Dense<double>(Nodes + 1, Nodes + 1);
        List<int[]> cliques = [];
        foreach (int node in ring)
        {
            int next = (node + 1) % Nodes;
            bordered[node, node] = 2;
            bordered[node, next] = -1;
            bordered[next, node] = -1;
            bordered[node, Nodes] = 1;
            bordered[Nodes, node] = 1;
            cliques.AddRange([
                [node, next],
                [node, Nodes],
            ]);
        }
        var pattern = new SparsePattern(Nodes + 1, cliques, [new ConstraintSet(ring, [Nodes], [3])]);
        AssertAgrees(bordered, pattern, new Draws(1));
    }

    [Fact]
    public void AMatrixThatIsNotPositiveDefiniteIsRefused()
    {
        var pattern = new SparsePattern(
            2,
            [
                [0, 1],
            ],
            []
        );
        var factor = new SparseFactor(pattern);
        factor.Values[pattern.Slot(0, 0)] = 1;
        factor.Values[pattern.Slot(1, 1)] = 1;
        factor.Values[pattern.Slot(0, 1)] = 2;
        Assert.False(factor.TryFactor(CancellationToken.None));
    }

    [Fact]
    public void AProjectionOnABoxMeetsTheConditionsForAMinimum() => ForAll(200, draws =>
        {
            const int Size = 4;
            Matrix<double> root = CreateMatrix.Dense<double>(Size, Size - 1, (_, _) => draws.Normal());
            Matrix<double> metric = root.TransposeAndMultiply(root) + 1e-6 * CreateMatrix.DenseIdentity<double>(Size);
            double[] least = [0, -1, 0, -1];
            double[] most = [double.PositiveInfinity, 1, double.PositiveInfinity, 1];
            double[] target = draws.Uniforms(Size, -3, 3);
            double[] point = [.. target];
            new BoxProjection(least, most).Project(metric.ToRowMajorArray(), point);

            Vector<double> pull = metric * (CreateVector.Dense(target) - CreateVector.Dense(point));
            for (int i = 0; i < Size; i++)
            {
                Assert.InRange(point[i], least[i], most[i]);
                Assert.True(point[i] == least[i] || pull[i] > -1e-9);
                Assert.True(point[i] == most[i] || pull[i] < 1e-9);
            }
        });

    private static void AssertAgrees(Matrix<double> matrix, SparsePattern pattern, Draws draws)
    {
        (int Row, int Column, double Value)[] entries = [.. matrix.EnumerateIndexed().Where(entry => entry.Item3 != 0)];
        var factor = new SparseFactor(pattern);
        foreach ((int row, int column, double value) in entries)
            factor.Values[pattern.Slot(row, column)] = value;
        Assert.True(factor.TryFactor(CancellationToken.None));
        Assert.Equal(Math.Log(Math.Abs(matrix.Determinant())), factor.LogDeterminant, 1e-9);

        double[] vector = draws.Uniforms(pattern.Size);
        Vector<double> solution = matrix.Solve(CreateVector.DenseOfArray(vector));
        factor.Solve(vector);
        Close(solution, vector, 1e-9);

        var selected = new SelectedInverse(factor);
        selected.Compute(CancellationToken.None);
        Matrix<double> inverse = matrix.Inverse();
        Close(
            entries.Select(entry => inverse[entry.Row, entry.Column]),
            entries.Select(entry => selected.Values[pattern.Slot(entry.Row, entry.Column)]),
            1e-9
        );
    }
}
