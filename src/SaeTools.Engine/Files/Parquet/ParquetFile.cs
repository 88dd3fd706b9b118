using Parquet;
using Parquet.Schema;

namespace SaeTools.Engine.Files;

/// <summary>Reads a Parquet file with Parquet.Net, one row group at a time. Lists and maps are left out.</summary>
internal sealed class ParquetFile : ITypedFile
{
    public const string Format = "Parquet file";

    /// <summary>Of the columns that are read from one row group, which must be in memory together.</summary>
    private const long MostValues = 4L * Limits.Cells;

    /// <summary>Those that .NET's decimal always holds.</summary>
    private const int DecimalDigits = 28;

    private readonly ParquetOptions _options = new();
    private readonly FileContent _content;
    private readonly PandasMetadata _pandas;

    /// <summary>For each variable. Null for the index that pandas only describes.</summary>
    private readonly DataField?[] _fields;
    private readonly TimeZoneInfo?[] _zones;

    public ParquetFile(FileContent content, RunContext context)
    {
        byte[] footer = ParquetFooter.Read(content);
        Guarded(() => EndingStream.ParseFooter(footer));
        _content = content;
        using var stream = new EndingStream(content.Open());
        ParquetReader reader = OpenReader(stream);
        if (reader.Metadata!.Schema.Exists(element => element.Precision > DecimalDigits))
        {
            _options.UseBigDecimal = true;
            reader = OpenReader(stream);
        }
        DataField[] all = Guarded(() => reader.Schema.GetDataFields());
        FileErrors.ColumnCount(all.Length);
        _pandas = Guarded(() => new PandasMetadata(reader.CustomMetadata.GetValueOrDefault("pandas")));
        List<DataField?> fields = [.. all.Where(ParquetColumn.IsReadable)];
        if (_pandas.Range is not null)
            fields.Add(null);

        // pandas shows its index first and stores it last.
        _fields = [.. fields.OrderByDescending(field => _pandas.IsKey(NameOf(field)))];
        string[] names = [.. _fields.Select(NameOf)];
        _zones = [.. names.Select(name => _pandas.Zone(name, context))];
        Variables = [.. names.Select(name => new FileVariable(name) { AsDate = _pandas.PeriodWriter(name) })];
        RecordCount = reader.Metadata!.NumRows;
        CheckRowGroups(reader.Metadata, stream.Length);

        context.Note($"Format: Parquet, in {Wording.Count(reader.RowGroupCount, "row group")}.");
        string[] omitted =
        [
            .. all.Where(field => !ParquetColumn.IsReadable(field)).Select(field => field.Path.ToList()[0]).Distinct(),
        ];
        if (omitted.Length > 0)
            context.Warn(
                $"Columns of lists, maps or other values that fit no cell were left out: {Wording.FirstFew(omitted)}."
            );
    }

    public IReadOnlyList<FileVariable> Variables { get; }

    public long? RecordCount { get; }

    public string? Doubt => null;

    public IRecordCursor Open(int[] variables, RunContext context) => new Cursor(this, variables, context);

    /// <summary>The names in the order of the data frame that was written, where pandas has recorded that.</summary>
    public string[] InFrameOrder(string[] names) =>
        [.. names.Where(_pandas.IsKey).Union(_pandas.Names.Intersect(names)).Union(names)];

    /// <summary>A struct's member is named by its path, such as address.city.</summary>
    private string NameOf(DataField? field) =>
        field is null ? _pandas.Range!.Name : string.Join('.', field.Path.ToList());

    private static void CheckRowGroups(Parquet.Meta.FileMetaData metadata, long fileBytes)
    {
        foreach (Parquet.Meta.RowGroup group in metadata.RowGroups)
        {
            if (group.NumRows < 0 || group.Columns.Any(chunk => chunk.MetaData?.TotalCompressedSize > fileBytes))
                throw FileErrors.Damaged(Format, "a row group claims more than the file holds");
        }
        // Some writers leave the file's count at 0.
        if (metadata.NumRows != 0 && metadata.NumRows != metadata.RowGroups.Sum(group => (decimal)group.NumRows))
            throw FileErrors.Damaged(Format, "its row groups do not add up to its count of rows");
    }

    /// <summary>The reader holds nothing but the stream, which stays the caller's to close.</summary>
    private ParquetReader OpenReader(Stream stream) =>
        Guarded(() => ParquetReader.CreateAsync(stream, _options, leaveStreamOpen: true).GetAwaiter().GetResult());

    /// <summary>The library fails alike on damage and on the few valid encodings that it does not know.</summary>
    private static T Guarded<T>(Func<T> step, string part = "its footer")
    {
        try
        {
            return step();
        }
        catch (Exception error) when (FileErrors.IsFromLibrary(error))
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The {Format} is damaged in {part}, or uses a feature there that is not read "
                    + $"({error.Message.TrimEnd('.')}). "
                    + "Download it again, or write it again as pyarrow and DuckDB do by default: "
                    + "in pages of version 1.",
                error
            );
        }
    }

    private sealed class Cursor(ParquetFile file, int[] variables, RunContext context) : IRecordCursor
    {
        private readonly ContentStream _stream = new EndingStream(file._content.Open());
        private readonly ParquetColumn?[] _columns = new ParquetColumn?[file._fields.Length];
        private ParquetReader? _reader;
        private int _nextGroup;
        private long _leftInGroup;
        private long _read;

        public double Fraction => _read / (double)Math.Max(_read, file.RecordCount ?? 0);

        public bool MoveNext()
        {
            _reader ??= file.OpenReader(_stream);
            while (_leftInGroup == 0)
            {
                if (_nextGroup == _reader.RowGroupCount)
                    return false;
                _leftInGroup = Guarded(ReadGroup);
            }
            _leftInGroup--;
            _read++;
            return true;
        }

        public void Copy(int variable, VariableColumn target) => _columns[variable]!.CopyNext(target);

        public void Dispose()
        {
            ReleaseColumns();
            _stream.Dispose();
        }

        /// <returns>Its number of rows.</returns>
        private long ReadGroup()
        {
            ReleaseColumns();
            using ParquetRowGroupReader group = _reader!.OpenRowGroupReader(_nextGroup++);
            if (group.RowCount > MostValues / Math.Max(4, variables.Length))
                throw Limits.Exceeded(
                    "A row group",
                    MostValues,
                    "values",
                    "Write the file again in smaller row groups."
                );
            foreach (int variable in group.RowCount > 0 ? variables : [])
            {
                _columns[variable] = file._fields[variable] is { } field
                    ? ReadColumn(group, field, file._zones[variable])
                    : ParquetColumn.Counting(file._pandas.Range!, firstRow: _read);
            }
            return group.RowCount;
        }

        private ParquetColumn ReadColumn(ParquetRowGroupReader group, DataField field, TimeZoneInfo? zone)
        {
            string column = $"column {Wording.Quote(file.NameOf(field))}";
            Parquet.Meta.ColumnMetaData? chunk = group.GetMetadata(field)?.MetaData;
            if (chunk?.NumValues != group.RowCount)
                throw FileErrors.Damaged(Format, $"{column} is not as long as the others");
            if (chunk.TotalUncompressedSize > 2L * Limits.FileBytes)
                throw FileErrors.TooLarge(2 * Limits.FileBytes);
            try
            {
                return Guarded(() => ParquetColumn.Read(group, field, zone, context.Cancellation), column);
            }
            catch (SaeException error) when (chunk.Codec == Parquet.Meta.CompressionCodec.LZ4)
            {
                // Hadoop frames its blocks under the same name as the plain ones that the library reads.
                throw new SaeException(
                    ErrorId.InvalidFile,
                    $"The {Format} has {column} in Hadoop's form of LZ4, which is not read. "
                        + "Write it again with Snappy, Zstandard or LZ4_RAW.",
                    error
                );
            }
        }

        private void ReleaseColumns()
        {
            foreach (ParquetColumn? column in _columns)
                column?.Dispose();
            Array.Clear(_columns);
        }
    }
}
