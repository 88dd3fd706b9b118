using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Data;
using Parquet.Schema;
using Meta = Parquet.Meta;

namespace SaeTools.Engine.Files;

/// <summary>One column of one row group, handed out cell by cell.</summary>
internal abstract class ParquetColumn : IDisposable
{
    /// <summary>A double shows 15 digits. Longer whole numbers are identifiers, and become text.</summary>
    private const long LargestShown = 999_999_999_999_999;

    private static readonly HashSet<Type> Types =
    [
        typeof(bool),
        typeof(sbyte),
        typeof(byte),
        typeof(short),
        typeof(ushort),
        typeof(int),
        typeof(uint),
        typeof(long),
        typeof(ulong),
        typeof(float),
        typeof(double),
        typeof(decimal),
        typeof(BigDecimal),
        typeof(DateTime),
        typeof(Guid),
        typeof(ReadOnlyMemory<char>),
        typeof(ReadOnlyMemory<byte>),
    ];

    public static bool IsReadable(DataField field) => field.MaxRepetitionLevel == 0 && Types.Contains(field.ClrType);

    public static ParquetColumn Counting(RangeIndex index, long firstRow) => new Steps(index, firstRow);

    /// <param name="zone">That in which its moments are written; null to leave them as they are stored.</param>
    public static ParquetColumn Read(
        ParquetRowGroupReader group,
        DataField field,
        TimeZoneInfo? zone,
        CancellationToken cancellation
    )
    {
        Meta.ColumnMetaData chunk = group.GetMetadata(field)!.MetaData!;
        if (field.ClrType == typeof(bool) && IsRunLengthEncoded(chunk))
            throw new NotSupportedException("true and false are stored as runs");
        if (field.ClrType == typeof(int) && HasWideDeltas(chunk))
            throw new NotSupportedException("whole numbers over 2 billion apart are stored as deltas");
        RawColumnData data = group.ReadRawColumnDataBaseAsync(field, cancellation).AsTask().GetAwaiter().GetResult();
        Of<T> With<T>(RawColumnData<T> values, Action<VariableColumn, T> add)
            where T : struct => new(values, field.MaxDefinitionLevel, add);

        DateTime Local(DateTime moment) =>
            zone is null ? moment : TimeZoneInfo.ConvertTimeFromUtc(new DateTime(moment.Ticks, DateTimeKind.Utc), zone);
        string Limited(string cell) =>
            cell.Length <= Limits.CellLength
                ? cell
                : throw Limits.Exceeded(
                    $"A cell of column {Wording.Quote(field.Name)}",
                    Limits.CellLength,
                    "characters",
                    "Write the file again without that column."
                );

        var text = new StoredText(encoding: null);
        var labels = new LabelPool();
        return data switch
        {
            RawColumnData<bool> values => With(values, (target, value) => target.Add(value)),
            RawColumnData<sbyte> values => With(values, (target, value) => target.Add((double)value)),
            RawColumnData<byte> values => With(values, (target, value) => target.Add((double)value)),
            RawColumnData<short> values => With(values, (target, value) => target.Add((double)value)),
            RawColumnData<ushort> values => With(values, (target, value) => target.Add((double)value)),
            RawColumnData<int> values => With(values, (target, value) => target.Add((double)value)),
            RawColumnData<uint> values => With(values, (target, value) => target.Add((double)value)),
            RawColumnData<long> values => With(values, (target, value) => AddWhole(target, value)),
            RawColumnData<ulong> values => With(values, (target, value) => AddWhole(target, value)),
            RawColumnData<float> values => With(values, (target, value) => target.Add(value)),
            RawColumnData<double> values => With(values, (target, value) => target.Add(value)),
            RawColumnData<decimal> values => With(values, AddDecimal),
            RawColumnData<BigDecimal> values => With(values, AddBigDecimal),
            RawColumnData<DateTime> values => With(values, (target, value) => target.Add(DateText.Of(Local(value)))),
            RawColumnData<Guid> values => With(values, (target, value) => target.Add(value.ToString())),
            RawColumnData<ReadOnlyMemory<char>> values => With(values, (target, value) =>
                target.Add(Limited(labels.Get(value.Span)))
            ),
            RawColumnData<ReadOnlyMemory<byte>> values => With(values, (target, value) =>
                target.Add(Limited(text.Decode(value.Span)))
            ),
            _ => throw new NotSupportedException($"column {field.Name} holds {field.ClrType.Name}"),
        };
    }

    public abstract void CopyNext(VariableColumn target);

    public abstract void Dispose();

    /// <summary>
    /// The library reads true as false in this encoding. It is listed for the missing values of any column.
    /// </summary>
    private static bool IsRunLengthEncoded(Meta.ColumnMetaData chunk) =>
        chunk.Encodings.Contains(Meta.Encoding.RLE) && !chunk.Encodings.Contains(Meta.Encoding.PLAIN);

    /// <summary>DuckDB gives the differences of such numbers 33 bits, which the library misreads.</summary>
    private static bool HasWideDeltas(Meta.ColumnMetaData chunk)
    {
        if (!chunk.Encodings.Contains(Meta.Encoding.DELTA_BINARY_PACKED))
            return false;
        if (chunk.Statistics is not { MinValue: { } least, MaxValue: { } most })
            return false;
        long span = (long)BinaryPrimitives.ReadInt32LittleEndian(most) - BinaryPrimitives.ReadInt32LittleEndian(least);
        return span > int.MaxValue;
    }

    private static void AddWhole(VariableColumn target, Int128 value)
    {
        if (Int128.Abs(value) <= LargestShown)
            target.Add((double)(long)value);
        else
            target.Add(value.ToString(CultureInfo.InvariantCulture));
    }

    private static void AddDecimal(VariableColumn target, decimal value)
    {
        if (decimal.IsInteger(value))
            AddWhole(target, (Int128)value);
        else
            target.Add((double)value);
    }

    private static void AddBigDecimal(VariableColumn target, BigDecimal value)
    {
        // The widest type has 76 digits. A damaged file may claim a scale that would fill the memory.
        const int WidestScale = 76;
        if (value.Scale is < 0 or > WidestScale)
            throw FileErrors.Damaged(ParquetFile.Format, "a decimal has an impossible scale");
        (BigInteger whole, BigInteger rest) = BigInteger.DivRem(value.UnscaledValue, BigInteger.Pow(10, value.Scale));
        if (rest.IsZero && BigInteger.Abs(whole) > LargestShown)
            target.Add(whole.ToString(CultureInfo.InvariantCulture));
        else
            target.Add(
                double.Parse(
                    FormattableString.Invariant($"{value.UnscaledValue}E-{value.Scale}"),
                    CultureInfo.InvariantCulture
                )
            );
    }

    private sealed class Steps(RangeIndex index, long row) : ParquetColumn
    {
        public override void CopyNext(VariableColumn target) =>
            AddWhole(target, index.Start + (Int128)index.Step * row++);

        public override void Dispose() { }
    }

    /// <summary>
    /// Only values that are present are stored. A row has one if its definition level is the highest.
    /// </summary>
    private sealed class Of<T>(RawColumnData<T> data, int highestLevel, Action<VariableColumn, T> add) : ParquetColumn
        where T : struct
    {
        private int _row;
        private int _value;

        public override void CopyNext(VariableColumn target)
        {
            if (highestLevel == 0 || data.DefinitionLevels[_row++] == highestLevel)
                add(target, data.Values[_value++]);
            else
                target.AddMissing();
        }

        public override void Dispose() => data.Dispose();
    }
}
