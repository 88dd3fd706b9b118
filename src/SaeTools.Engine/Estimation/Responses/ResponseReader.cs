using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Takes one indicator's direct estimates to the model's scale, and says which of them cannot be used.
/// </summary>
internal sealed class ResponseReader
{
    private const string Predicted = "They are predicted from the model alone";

    /// <summary>Below so many cases, or non-cases, a share's logit is far from normal.</summary>
    private const double FewCases = 5;

    /// <summary>The share of areas with few cases from which they bias the fit.</summary>
    private const double ManyAreas = 0.2;

    private readonly AreaTable _table;
    private readonly ModelOptions _options;
    private readonly RunContext _context;
    private readonly Transform _transform;
    private readonly string _name;
    private readonly double[] _direct;

    /// <param name="direct">The column's numbers, if they have been read.</param>
    public ResponseReader(
        AreaTable table,
        string column,
        ModelOptions options,
        RunContext context,
        double[]? direct = null
    )
    {
        if (options is { SampleSize: not null, ModelScale.IsShare: false })
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-SampleSize gives the sampling error of a share. Add -Transform Arcsin or Logit, or leave it out."
            );
        }
        _table = table;
        _options = options;
        _context = context;
        _transform = options.ModelScale;
        _name = table.Table.Require(column).Name;
        _direct = direct ?? table.Numbers(_name, context);
        int outside = Array.FindIndex(_direct, _transform.IsOutside);
        if (outside >= 0)
            throw table.Invalid(_name, outside, _transform.DomainComplaint);
    }

    public Response Read(int indicator)
    {
        SamplingVariances? variances = Variances(indicator);
        if (_options.SampleSize is { } sizes)
            return FromSampleSizes(variances, SampleSizeColumns.Require(_table, sizes[indicator], _context));
        return FromVariances(variances ?? throw SamplingVariances.NotFound(_name));
    }

    /// <returns>Null if the table has none.</returns>
    public SamplingVariances? Variances(int indicator) =>
        SamplingVariances.Read(_table, _name, _direct, indicator, _options, _context);

    private Response FromVariances(SamplingVariances variances)
    {
        double[] variance = variances.Values;
        var response = new Response(_name, _direct, variance, new double[_direct.Length], new double[_direct.Length])
        {
            ZeroIsExact = variances.ZeroIsExact(_options),
        };
        List<string> onEdge = [];
        List<string> withoutVariance = [];
        List<string> withZeroVariance = [];
        for (int row = 0; row < _direct.Length; row++)
        {
            double deltaVariance = _transform.ScaledVariance(_direct[row], variance[row]);
            response.ScaledVariance[row] = variance[row] > 0 ? variances.Scaled?[row] ?? deltaVariance : deltaVariance;
            response.Scaled[row] = double.NaN;
            if (double.IsNaN(_direct[row]))
                continue;
            if (response.IsExact(row) && _transform.IsOnEdge(_direct[row]))
                continue;

            if (_transform.IsOnEdge(_direct[row]))
                onEdge.Add(_table.RowName(row));
            else if (double.IsNaN(variance[row]))
                withoutVariance.Add(_table.RowName(row));
            else if (variance[row] == 0 && !response.ZeroIsExact)
                withZeroVariance.Add(_table.RowName(row));
            else
                response.Scaled[row] = _transform.Forward(_direct[row]);
        }
        WarnOfUnused(onEdge, withoutVariance, withZeroVariance);
        if (_transform.Kind == TransformKind.Logit)
            WarnOfFewCases(response);
        return response;
    }

    private void WarnOfUnused(List<string> onEdge, List<string> withoutVariance, List<string> withZeroVariance)
    {
        string quoted = Wording.Quote(_name);
        string edgeMend = _transform.Kind == TransformKind.Log ? "" : "; with -SampleSize, a fit can use them";
        _context.WarnAreas(
            onEdge,
            $"with {quoted} on the edge of what -Transform {_transform.Kind} takes",
            $"{Predicted}{edgeMend}."
        );
        _context.WarnAreas(
            withoutVariance,
            $"with a value of {quoted} but no variance",
            $"{Predicted}; Add-SmoothedVariance can supply one."
        );
        _context.WarnAreas(
            withZeroVariance,
            $"with a variance of 0 for {quoted}",
            $"That usually means a tiny sample. {Predicted}; "
                + "use -ZeroVariance Exact if they are exact, or Add-SmoothedVariance."
        );
    }

    private void WarnOfFewCases(Response response)
    {
        bool HasFewCases(int row)
        {
            double whole = _transform.Whole;
            double share = _direct[row] / whole;
            double impliedSize = share * (1 - share) * whole * whole / response.Variance[row];
            return _transform.IsOnEdge(_direct[row]) || impliedSize * Math.Min(share, 1 - share) < FewCases;
        }
        List<string> few = _table.AreasWhere(row => !response.IsExact(row) && HasFewCases(row));
        if (few.Count < ManyAreas * _direct.Count(double.IsFinite))
            return;
        _context.WarnAreas(
            few,
            $"where {Wording.Quote(_name)} rests on too few cases for a logit",
            "The estimates are then biased and their intervals too short. Use the binomial model: "
                + "Invoke-FayHerriot -Family Binomial, with -SampleSize if you have it."
        );
    }

    public Response FromSampleSizes(SamplingVariances? variances, double[] sizes)
    {
        double[] variance = variances?.Values
            ?? [.. _direct.Zip(sizes, (y, n) => n > 0 ? y * (_transform.Whole - y) / n : double.NaN)];
        var response = new Response(_name, _direct, variance, new double[sizes.Length], new double[sizes.Length])
        {
            ZeroIsExact = variances?.ZeroIsExact(_options) ?? false,
            SampleSize = sizes,
        };
        bool isArcsine = _transform.Kind == TransformKind.Arcsin;
        for (int row = 0; row < sizes.Length; row++)
        {
            bool isUsable = sizes[row] > 0 || response.IsExact(row);
            double scaled = isArcsine ? _transform.Forward(_direct[row]) : _direct[row];
            response.Scaled[row] = isUsable ? scaled : double.NaN;
            // 1/4n is an arcsine's variance, and the most that a share can have.
            response.ScaledVariance[row] = response.IsExact(row) ? 0 : 1 / (4 * sizes[row]);
        }
        string orVariance = _options.SampleSize is null ? " or variance" : "";
        _context.WarnAreas(
            _table.AreasWhere(row => !double.IsNaN(_direct[row]) && double.IsNaN(response.Scaled[row])),
            $"with a value of {Wording.Quote(_name)} but no sample size{orVariance}",
            $"{Predicted}."
        );
        return response;
    }
}
