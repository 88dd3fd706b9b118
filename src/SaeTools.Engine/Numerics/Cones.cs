namespace SaeTools.Engine.Numerics;

/// <summary>Nearest points of the sets that variances live in, in the metric of a positive definite matrix.</summary>
internal static class Cones
{
    /// <summary>σ₁²σ₂² − σ₁₂² as a quadratic form.</summary>
    private static readonly double[] Determinant = [0, 0.5, 0, 0.5, 0, 0, 0, 0, -1];

    /// <summary>Onto x ≥ 0, by coordinate descent.</summary>
    public static void ProjectOnOrthant(ReadOnlySpan<double> metric, Span<double> point)
    {
        int size = point.Length;
        Span<double> shift = stackalloc double[size];
        double moved = 1,
            first = 0;
        for (int sweep = 0; sweep < 1_000 && moved > 1e-26 * first; sweep++)
        {
            moved = 0;
            for (int i = 0; i < size; i++)
            {
                double best = Math.Max(
                    -point[i],
                    shift[i] - Kernels.Dot(shift, metric[(i * size)..]) / metric[i * size + i]
                );
                moved += (best - shift[i]) * (best - shift[i]) * metric[i * size + i];
                shift[i] = best;
            }
            first = sweep == 0 ? moved : first;
        }
        Kernels.AddScaled(point, 1, shift, point);
    }

    /// <summary>Onto the (σ₁², σ₂², σ₁₂) that make a positive semi-definite matrix. Refits call this, so it allocates nothing.</summary>
    public static void ProjectOnCovariances(ReadOnlySpan<double> metric, Span<double> point)
    {
        if (point[0] >= 0 && point[1] >= 0 && point[0] * point[1] >= point[2] * point[2])
            return;

        // On axes that are orthonormal in the metric and diagonalise the determinant, the cone is z₂ ≥ √(a₀z₀² + a₁z₁²).
        Span<double> axes = stackalloc double[9];
        FindAxes(metric, axes);
        Span<double> first = axes[..3],
            second = axes[3..6],
            up = axes[6..];
        double z0 = Form(metric, first, point),
            z1 = Form(metric, second, point),
            height = Form(metric, up, point);
        double a0 = Math.Abs(Form(Determinant, first, first) / Form(Determinant, up, up)),
            a1 = Math.Abs(Form(Determinant, second, second) / Form(Determinant, up, up));

        // With Lagrange multiplier m = t/(1 − t), zᵢ becomes zᵢ/(1 + m·aᵢ), and (1 − m) times the new height is the old.
        (double X, double Y, double Radius) At(double t)
        {
            double x = z0 / (1 - t + t * a0),
                y = z1 / (1 - t + t * a1);
            return (x, y, Math.Sqrt(a0 * x * x + a1 * y * y));
        }
        point.Clear();
        if (!(At(1).Radius > -height))
            return;
        double low = 0;
        for (double width = 0.5; width > 1e-17 * low + 1e-30; width /= 2)
            low += (1 - 2 * (low + width)) * At(low + width).Radius > height ? width : 0;
        (double along0, double along1, double radius) = At(low);
        for (int i = 0; i < 3; i++)
            point[i] = (1 - low) * (along0 * first[i] + along1 * second[i] + radius * up[i]);

        // The result has rank one; make it so to the last bit, from the larger of its variances.
        int larger = point[0] * point[0] * metric[0] >= point[1] * point[1] * metric[4] ? 0 : 1;
        point[larger] = Math.Max(0, point[larger]);
        point[2] = point[larger] > 0 ? point[2] : 0;
        point[1 - larger] = point[larger] > 0 ? point[2] * point[2] / point[larger] : 0;
    }

    /// <summary>Gram-Schmidt, then Jacobi's rotations. The last axis is the one that points into the cone.</summary>
    private static void FindAxes(ReadOnlySpan<double> metric, Span<double> axes)
    {
        for (int i = 0; i < 3; i++)
        {
            Span<double> axis = axes.Slice(3 * i, 3);
            axis[i] = 1;
            for (int j = 0; j < i; j++)
                Kernels.AddScaled(axis, -Form(metric, axis, axes[(3 * j)..]), axes[(3 * j)..], axis);
            Scale(axis, 1 / Math.Sqrt(Form(metric, axis, axis)));
        }
        for (int turn = 0; turn < 18; turn++)
        {
            Span<double> a = axes.Slice(turn % 3 == 2 ? 3 : 0, 3),
                b = axes.Slice(turn % 3 == 0 ? 3 : 6, 3);
            // Each rotation leaves the later axis with the larger value.
            (double sine, double cosine) = Rotation(
                Form(Determinant, b, b) - Form(Determinant, a, a),
                2 * Form(Determinant, a, b)
            );
            for (int i = 0; i < 3; i++)
                (a[i], b[i]) = (cosine * a[i] - sine * b[i], sine * a[i] + cosine * b[i]);
        }
        Scale(axes[6..], axes[6] < 0 ? -1 : 1);
    }

    /// <summary>By half the angle of (x, y), without cancellation.</summary>
    private static (double Sine, double Cosine) Rotation(double x, double y)
    {
        double length = double.Hypot(x, y),
            larger = Math.Sqrt((1 + Math.Abs(x) / length) / 2),
            smaller = y / (2 * length * larger);
        return length == 0 ? (0, 1)
            : x >= 0 ? (smaller, larger)
            : (larger, smaller);
    }

    private static double Form(ReadOnlySpan<double> matrix, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < 3; i++)
            sum += a[i] * (matrix[3 * i] * b[0] + matrix[3 * i + 1] * b[1] + matrix[3 * i + 2] * b[2]);
        return sum;
    }

    private static void Scale(Span<double> axis, double factor) =>
        (axis[0], axis[1], axis[2]) = (factor * axis[0], factor * axis[1], factor * axis[2]);
}
