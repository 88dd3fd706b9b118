using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// Reads a folder of Parquet files as one table, as Spark, Arrow and DuckDB write it. A subfolder such as year=2024
/// gives a column.
/// </summary>
internal sealed class ParquetFolder : ITypedFile
{
    /// <summary>Stops a link that leads back to its own folder.</summary>
    private const int MostLevels = 16;

    private const string NoValue = "__HIVE_DEFAULT_PARTITION__";

    private readonly List<Part> _parts = [];
    private readonly string[] _names;

    /// <summary>The folders' columns whose values are all plain numbers.</summary>
    private readonly HashSet<string> _numeric;

    public ParquetFolder(string path, RunContext context)
    {
        List<string> passedOver = [];
        AddParts(new DirectoryInfo(path), "", [], passedOver, context);
        if (_parts is not [Part first, ..])
            throw new SaeException(
                ErrorId.InvalidFile,
                "This is a folder without Parquet files. Name one file in it, or several with a wildcard, as in *.csv."
            );
        if (_parts.Find(part => !part.Names.ToHashSet().SetEquals(first.Names)) is { } odd)
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The files {Wording.Quote(first.Path)} and {Wording.Quote(odd.Path)} have different columns, so they "
                    + "are not parts of one table. Name one of them."
            );
        if (passedOver.Count > 0)
            context.Warn(
                $"Subfolders that are not named like year=2024 were left out: {Wording.FirstFew(passedOver)}."
            );

        bool IsNumeric(string name) =>
            _parts.TrueForAll(part =>
                part.Values.GetValueOrDefault(name) is not { } text || NumberOf(text) is not null
            );
        _numeric = [.. first.Values.Keys.Where(IsNumeric)];
        _names = first.File.InFrameOrder(first.Names);
        Variables =
        [
            .. _names.Select(name => first.Variable(name) is >= 0 and var own ? first.File.Variables[own] : new(name)),
        ];
        RecordCount = (long)Math.Min(long.MaxValue, _parts.Sum(part => (decimal)(part.File.RecordCount ?? 0)));
        context.Note($"Format: a folder of {Wording.Count(_parts.Count, "Parquet file")}.");
    }

    public IReadOnlyList<FileVariable> Variables { get; }

    public long? RecordCount { get; }

    public string? Doubt => null;

    public IRecordCursor Open(int[] variables, RunContext context) => new Cursor(this, variables, context);

    private static double? NumberOf(string text) =>
        NumberText.Read(text) is { Kind: CellKind.Number, LooksLikeCode: false, WithPoint: not double.NaN } cell
            ? cell.WithPoint
            : null;

    /// <summary>Writers leave such files as _SUCCESS and .crc beside the data. Hive's have no extension.</summary>
    private static bool MayBeData(FileSystemInfo entry) =>
        entry.Name is not ['_' or '.', ..]
        && (entry is DirectoryInfo || entry.Extension.ToUpperInvariant() is "" or ".PARQUET" or ".PARQ" or ".PQ");

    /// <summary>Shorter names come first, so that month=10 follows month=9.</summary>
    private static FileSystemInfo[] Entries(DirectoryInfo folder)
    {
        try
        {
            IEnumerable<FileSystemInfo> entries = folder.EnumerateFileSystemInfos().Where(MayBeData);
            return [.. entries.OrderBy(entry => entry.Name.Length).ThenBy(entry => entry.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw FileBytes.Unreadable(error);
        }
    }

    private void AddParts(
        DirectoryInfo folder,
        string prefix,
        Dictionary<string, string?> values,
        List<string> passedOver,
        RunContext context
    )
    {
        foreach (FileSystemInfo entry in Entries(folder))
        {
            context.Report(RecordBatch.Activity, double.NaN);
            string path = prefix + entry.Name;
            if (entry is not DirectoryInfo inner)
            {
                if (FileErrors.Naming(path, () => OpenPart(entry, context)) is { } file)
                    _parts.Add(new Part(path, file, values));
            }
            else if (entry.Name.Split('=', 2) is [{ Length: > 0 } key, string value] && values.Count < MostLevels)
            {
                Dictionary<string, string?> deeper = new(values);
                if (deeper.TryAdd(Uri.UnescapeDataString(key), value is NoValue ? null : Uri.UnescapeDataString(value)))
                    AddParts(inner, path + "/", deeper, passedOver, context);
                else
                    passedOver.Add(path);
            }
            else
            {
                passedOver.Add(path);
            }
        }
    }

    /// <summary>Null for a file such as README. The parts are alike, so only the first gives notices.</summary>
    private ParquetFile? OpenPart(FileSystemInfo file, RunContext context)
    {
        const int Opening = 1_024;
        FileContent content = FileContent.Of(file.FullName);
        if (file.Extension == "" && !ParquetFooter.Starts(content.Start(Opening)))
            return null;
        return new ParquetFile(content, _parts.Count == 0 ? context : context.WithOwnNotices());
    }

    /// <param name="Values">Those that its folders give to all its rows.</param>
    private sealed record Part(string Path, ParquetFile File, Dictionary<string, string?> Values)
    {
        public string[] Names { get; } = [.. File.Variables.Select(variable => variable.Name).Union(Values.Keys)];

        /// <summary>Its index among the file's own; -1 if a folder gives it.</summary>
        public int Variable(string name) => Array.IndexOf(Names, name, 0, Math.Min(Names.Length, File.Variables.Count));
    }

    private sealed class Cursor(ParquetFolder folder, int[] variables, RunContext context) : IRecordCursor
    {
        private IRecordCursor? _rows;
        private int[] _own = [];
        private int _next;

        public double Fraction => (_next - 1 + (_rows?.Fraction ?? 1)) / folder._parts.Count;

        private Part Current => folder._parts[_next - 1];

        public bool MoveNext()
        {
            while (_rows is null || !FileErrors.Naming(Current.Path, _rows.MoveNext))
            {
                Dispose();
                if (_next == folder._parts.Count)
                    return false;
                _next++;
                _own = [.. folder._names.Select(Current.Variable)];
                _rows = Current.File.Open(
                    [.. variables.Select(variable => _own[variable]).Where(own => own >= 0)],
                    context
                );
            }
            return true;
        }

        public void Copy(int variable, VariableColumn target)
        {
            string name = folder._names[variable];
            if (_own[variable] >= 0)
                _rows!.Copy(_own[variable], target);
            else if (folder._numeric.Contains(name) && Current.Values[name] is { } number)
                target.Add(NumberOf(number)!.Value);
            else
                target.Add(Current.Values[name]);
        }

        public void Dispose()
        {
            _rows?.Dispose();
            _rows = null;
        }
    }
}
