namespace SaeTools.Engine.Numerics;

/// <summary>
/// The nearest point of a box in the metric of a positive definite matrix, by the active-set method. Unlike coordinate
/// descent it is exact where two parameters can hardly be told apart. It allocates nothing.
/// </summary>
internal sealed class BoxProjection(double[] least, double[] most)
{
    private const int None = -1;

    private readonly int _size = least.Length;
    private readonly Cholesky _factor = new(least.Length);
    private readonly double[] _freeMetric = new double[least.Length * least.Length];
    private readonly double[] _target = new double[least.Length];
    private readonly double[] _pull = new double[least.Length];
    private readonly double[] _step = new double[least.Length];
    private readonly bool[] _isHeld = new bool[least.Length];

    /// <summary>Each round holds or frees one coordinate, and only rounding can make them cycle.</summary>
    private int MostRounds => 10 * _size;

    public void Project(ReadOnlySpan<double> metric, Span<double> point)
    {
        point.CopyTo(_target);
        for (int i = 0; i < _size; i++)
        {
            point[i] = Math.Clamp(point[i], least[i], most[i]);
            _isHeld[i] = point[i] != _target[i];
        }
        for (int round = 0; round < MostRounds && TryAim(metric, point); round++)
        {
            int blocked = Advance(point);
            int changed = blocked != None ? blocked : PulledInwards(metric, point);
            if (changed == None)
                return;
            _isHeld[changed] = !_isHeld[changed];
        }
    }

    /// <summary>metric · (target − point).</summary>
    private void MeasurePull(ReadOnlySpan<double> metric, ReadOnlySpan<double> point)
    {
        Span<double> offset = stackalloc double[_size];
        Kernels.AddScaled(_target, -1, point, offset);
        for (int i = 0; i < _size; i++)
            _pull[i] = Kernels.Dot(offset, metric[(i * _size)..]);
    }

    /// <summary>The step to the nearest point that leaves the held coordinates as they are.</summary>
    private bool TryAim(ReadOnlySpan<double> metric, ReadOnlySpan<double> point)
    {
        MeasurePull(metric, point);
        for (int i = 0; i < _size; i++)
        {
            _step[i] = _isHeld[i] ? 0 : _pull[i];
            for (int j = 0; j < _size; j++)
            {
                bool isCut = i != j && (_isHeld[i] || _isHeld[j]);
                _freeMetric[i * _size + j] = isCut ? 0 : metric[i * _size + j];
            }
        }
        if (!_factor.TryFactor(_freeMetric, _size))
            return false;
        _factor.Solve(_step);
        return true;
    }

    /// <returns>The coordinate whose bound cut the step short, if any.</returns>
    private int Advance(Span<double> point)
    {
        int blocked = None;
        double fraction = 1;
        for (int i = 0; i < _size; i++)
        {
            double room = (BoundAhead(i) - point[i]) / _step[i];
            if (_step[i] != 0 && room < fraction)
            {
                fraction = room;
                blocked = i;
            }
        }
        for (int i = 0; i < _size; i++)
            point[i] = i == blocked ? BoundAhead(i) : Math.Clamp(point[i] + fraction * _step[i], least[i], most[i]);
        return blocked;
    }

    private double BoundAhead(int i) => _step[i] < 0 ? least[i] : most[i];

    /// <returns>A held coordinate that would come nearer by leaving its bound, if any.</returns>
    private int PulledInwards(ReadOnlySpan<double> metric, ReadOnlySpan<double> point)
    {
        MeasurePull(metric, point);
        for (int i = 0; i < _size; i++)
        {
            bool isInwards = point[i] == least[i] ? _pull[i] > 0 : _pull[i] < 0;
            if (_isHeld[i] && isInwards)
                return i;
        }
        return None;
    }
}
