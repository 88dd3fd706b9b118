namespace SaeTools.Engine.Numerics;

/// <summary>
/// Nearest points of the sets that variances live in, in the metric of a positive definite matrix. Refits call these,
/// so they allocate nothing.
/// </summary>
internal static class Cones
{
    /// <summary>Descent converges long before; this only ends a cycle of rounding errors.</summary>
    private const int MostSweeps = 1_000;

    /// <summary>
    /// A sweep whose squared length is this share of the first one's changes only the last three digits.
    /// </summary>
    private const double NegligibleSweep = 1e-26;

    /// <summary>Bisection ends below the last bit of the root, or at the absolute width where the root is 0.</summary>
    private const double RelativeWidth = 1e-17;
    private const double AbsoluteWidth = 1e-30;

    /// <summary>Jacobi's method converges quadratically, so six sweeps diagonalise a 3×3 matrix to rounding.</summary>
    private const int JacobiSweeps = 6;

    /// <summary>σ₁²σ₂² − σ₁₂² as a quadratic form.</summary>
    private static readonly double[] Determinant = [0, 0.5, 0, 0.5, 0, 0, 0, 0, -1];

    /// <summary>Onto x ≥ 0, by coordinate descent.</summary>
    public static void ProjectOnOrthant(ReadOnlySpan<double> metric, Span<double> point)
    {
        Span<double> shift = stackalloc double[point.Length];
        double firstSweep = Sweep(metric, point, shift);
        double lastSweep = firstSweep;
        for (int sweeps = 1; sweeps < MostSweeps && lastSweep > NegligibleSweep * firstSweep; sweeps++)
            lastSweep = Sweep(metric, point, shift);
        Kernels.AddScaled(point, 1, shift, point);
    }

    /// <summary>Onto the (σ₁², σ₂², σ₁₂) that make a positive semi-definite matrix.</summary>
    public static void ProjectOnCovariances(ReadOnlySpan<double> metric, Span<double> point)
    {
        if (point[0] >= 0 && point[1] >= 0 && point[0] * point[1] >= point[2] * point[2])
            return;

        // On axes that are orthonormal in the metric and diagonalise the determinant, the cone is z₂ ≥ √(a₀z₀² +
        // a₁z₁²).
        Span<double> first = stackalloc double[3];
        Span<double> second = stackalloc double[3];
        Span<double> up = stackalloc double[3];
        FindAxes(metric, first, second, up);
        double z0 = Form(metric, first, point);
        double z1 = Form(metric, second, point);
        double height = Form(metric, up, point);
        double a0 = Math.Abs(Form(Determinant, first, first) / Form(Determinant, up, up));
        double a1 = Math.Abs(Form(Determinant, second, second) / Form(Determinant, up, up));

        // With Lagrange multiplier m = t/(1 − t), zᵢ becomes zᵢ/(1 + m·aᵢ), and (1 − m) times the new height is the
        // old.
        (double X, double Y, double Radius) At(double t)
        {
            double x = z0 / (1 - t + t * a0);
            double y = z1 / (1 - t + t * a1);
            return (x, y, Math.Sqrt(a0 * x * x + a1 * y * y));
        }

        point.Clear();
        bool isNearestToApex = !(At(1).Radius > -height);
        if (isNearestToApex)
            return;
        double low = 0;
        for (double width = 0.5; width > RelativeWidth * low + AbsoluteWidth; width /= 2)
        {
            double middle = low + width;
            if ((1 - 2 * middle) * At(middle).Radius > height)
                low = middle;
        }
        (double along0, double along1, double radius) = At(low);
        for (int i = 0; i < 3; i++)
            point[i] = (1 - low) * (along0 * first[i] + along1 * second[i] + radius * up[i]);
        MakeRankOne(metric, point);
    }

    /// <summary>
    /// Gives each coordinate its best feasible shift in turn, and returns the squared lengths of the moves.
    /// </summary>
    private static double Sweep(ReadOnlySpan<double> metric, ReadOnlySpan<double> point, Span<double> shift)
    {
        int size = point.Length;
        double moved = 0;
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> row = metric.Slice(i * size, size);
            double unbounded = shift[i] - Kernels.Dot(shift, row) / row[i];
            double best = Math.Max(-point[i], unbounded);
            moved += (best - shift[i]) * (best - shift[i]) * row[i];
            shift[i] = best;
        }
        return moved;
    }

    /// <summary>
    /// A point on the cone's surface has rank one. This makes it so to the last bit, from its larger variance.
    /// </summary>
    private static void MakeRankOne(ReadOnlySpan<double> metric, Span<double> point)
    {
        int larger = point[0] * point[0] * metric[0] >= point[1] * point[1] * metric[4] ? 0 : 1;
        int smaller = 1 - larger;
        point[larger] = Math.Max(0, point[larger]);
        if (point[larger] > 0)
        {
            point[smaller] = point[2] * point[2] / point[larger];
        }
        else
        {
            point[smaller] = 0;
            point[2] = 0;
        }
    }

    /// <summary>Gram-Schmidt, then Jacobi's rotations. The last axis is the one that points into the cone.</summary>
    private static void FindAxes(ReadOnlySpan<double> metric, Span<double> first, Span<double> second, Span<double> up)
    {
        first[0] = 1;
        Normalise(metric, first);

        second[1] = 1;
        RemovePart(metric, second, first);
        Normalise(metric, second);

        up[2] = 1;
        RemovePart(metric, up, first);
        RemovePart(metric, up, second);
        Normalise(metric, up);

        for (int sweep = 0; sweep < JacobiSweeps; sweep++)
        {
            Rotate(first, second);
            Rotate(first, up);
            Rotate(second, up);
        }
        if (up[0] < 0)
            Scale(up, -1);
    }

    private static void RemovePart(ReadOnlySpan<double> metric, Span<double> axis, ReadOnlySpan<double> along) =>
        Kernels.AddScaled(axis, -Form(metric, axis, along), along, axis);

    private static void Normalise(ReadOnlySpan<double> metric, Span<double> axis) =>
        Scale(axis, 1 / Math.Sqrt(Form(metric, axis, axis)));

    /// <summary>Turns two axes until the determinant has no cross term in them, and is larger on the second.</summary>
    private static void Rotate(Span<double> a, Span<double> b)
    {
        double difference = Form(Determinant, b, b) - Form(Determinant, a, a);
        double cross = 2 * Form(Determinant, a, b);
        (double sine, double cosine) = HalfAngle(difference, cross);
        for (int i = 0; i < 3; i++)
        {
            double turned = cosine * a[i] - sine * b[i];
            b[i] = sine * a[i] + cosine * b[i];
            a[i] = turned;
        }
    }

    /// <summary>Of half the angle of (x, y), without cancellation.</summary>
    private static (double Sine, double Cosine) HalfAngle(double x, double y)
    {
        double length = double.Hypot(x, y);
        if (length == 0)
            return (0, 1);
        double larger = Math.Sqrt((1 + Math.Abs(x) / length) / 2);
        double smaller = y / (2 * length * larger);
        return x >= 0 ? (smaller, larger) : (larger, smaller);
    }

    /// <summary>a' · matrix · b, in three dimensions.</summary>
    private static double Form(ReadOnlySpan<double> matrix, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < 3; i++)
            sum += a[i] * (matrix[3 * i] * b[0] + matrix[3 * i + 1] * b[1] + matrix[3 * i + 2] * b[2]);
        return sum;
    }

    private static void Scale(Span<double> axis, double factor)
    {
        for (int i = 0; i < 3; i++)
            axis[i] *= factor;
    }
}
