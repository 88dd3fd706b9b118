using System.Runtime.CompilerServices;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>The errors of all cells of one model's set.</summary>
/// <param name="excessError">The standard deviation of the further error that widens each cell.</param>
internal sealed class FitErrors(EstimateSet set, int seed, double[] excessError) : IErrorDraw
{
    /// <summary>Any bits: they give the excess error a stream that is not the fit's.</summary>
    private const int AllowanceBits = 0x5BD1E995;

    private readonly PublishedReplicate _replicate = new(set, (ModelRun)set.Origin);
    private readonly double[] _extra = new double[excessError.Length];

    public double[] Error { get; } = new double[excessError.Length];

    public double[] WideError { get; } = new double[excessError.Length];

    public bool TryDraw(int replicate)
    {
        var stream = new NormalStream(seed, replicate);
        if (!_replicate.TryDraw(ref stream))
            return false;
        _replicate.Errors(Error);

        _replicate.DrawExcessError(new NormalStream(seed ^ AllowanceBits, replicate), _extra);
        Kernels.Multiply(_extra, excessError, _extra);
        _replicate.MoveTruth(_extra);
        _replicate.Errors(WideError);
        return true;
    }
}

/// <summary>The errors of a list of rows, gathered from those of their sets.</summary>
internal sealed class RowErrors : IErrorDraw
{
    private readonly (IErrorDraw Draw, int[] Positions, int[] Cells)[] _sets;

    public RowErrors(IReadOnlyList<SetCell> rows, Func<EstimateSet, IErrorDraw> drawOf)
    {
        _sets =
        [
            .. from i in Enumerable.Range(0, rows.Count)
            group i by rows[i].Set into set
            select (drawOf(set.Key), set.ToArray(), set.Select(i => rows[i].Cell).ToArray()),
        ];
        Error = new double[rows.Count];
        WideError = new double[rows.Count];
    }

    public double[] Error { get; }

    public double[] WideError { get; }

    public bool TryDraw(int replicate)
    {
        foreach ((IErrorDraw draw, int[] positions, int[] cells) in _sets)
        {
            if (!draw.TryDraw(replicate))
                return false;
            Gather(draw.Error, cells, Error, positions);
            Gather(draw.WideError, cells, WideError, positions);
        }
        return true;
    }

    [MethodImpl(Kernels.Hot)]
    private static void Gather(double[] source, int[] cells, double[] target, int[] positions)
    {
        for (int i = 0; i < cells.Length; i++)
            target[positions[i]] = source[cells[i]];
    }
}

/// <summary>The errors of weighted sums of rows.</summary>
internal sealed class SumErrors(IErrorDraw rows, WeightedSum[] sums) : IErrorDraw
{
    public double[] Error { get; } = new double[sums.Length];

    public double[] WideError { get; } = new double[sums.Length];

    public bool TryDraw(int replicate)
    {
        if (!rows.TryDraw(replicate))
            return false;
        for (int i = 0; i < sums.Length; i++)
        {
            Error[i] = sums[i].Of(rows.Error);
            WideError[i] = sums[i].Of(rows.WideError);
        }
        return true;
    }
}
