using System.Text;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Reads the rows of an SQLite database's tables, by its published file format. SQLite itself would bring native code
/// for every platform, and run it on files from anywhere, where a map needs only one pass over a table.
/// </summary>
internal sealed class SqliteFile
{
    public const string Format = "GeoPackage";

    private const int HeaderBytes = 100;
    private const int InteriorPage = 5;
    private const int LeafPage = 13;

    private readonly byte[] _bytes;
    private readonly int _pageBytes;

    /// <summary>A page's size less what extensions reserve at its end.</summary>
    private readonly int _usableBytes;
    private readonly Encoding _encoding;

    public SqliteFile(byte[] bytes)
    {
        const int LeastUsable = 480;
        _bytes = bytes.Length >= HeaderBytes ? bytes : throw Damaged("its header is incomplete");
        int size = (int)Unsigned(bytes, 16, 2);
        _pageBytes = size == 1 ? 1 << 16 : size;
        _usableBytes = _pageBytes - bytes[20];
        if (!int.IsPow2(_pageBytes) || _usableBytes < LeastUsable)
            throw Damaged("its header gives an impossible size of page");
        _encoding = Unsigned(bytes, 56, 4) switch
        {
            2 => Encoding.Unicode,
            3 => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith("SQLite format 3\0"u8);

    public static SaeException Damaged(string fault) => FileErrors.Damaged(Format, fault);

    /// <summary>A table's rows in order. A value is null, a long, a double, a string or an array of bytes.</summary>
    /// <param name="rootPage">From 1, which is the table of all tables.</param>
    public IEnumerable<(long RowId, List<object?> Values)> Rows(long rootPage)
    {
        // No page belongs to a table twice, so a file whose pages form a loop is refused.
        HashSet<long> seen = [];
        var waiting = new Stack<long>([rootPage]);
        while (waiting.TryPop(out long number))
        {
            byte[] page = Page(number, seen);
            int header = number == 1 ? HeaderBytes : 0;
            int cellCount = (int)Unsigned(page, header + 3, 2);
            int CellAt(int pointers, int cell) => (int)Unsigned(page, header + pointers + 2 * cell, 2);
            if (page[header] == LeafPage)
            {
                for (int cell = 0; cell < cellCount; cell++)
                    yield return Row(page, CellAt(pointers: 8, cell), seen);
                continue;
            }
            if (page[header] != InteriorPage || waiting.Count > _bytes.Length / _pageBytes)
                throw Damaged($"page {number} is no part of a table");
            waiting.Push(Unsigned(page, header + 8, 4));
            for (int cell = cellCount - 1; cell >= 0; cell--)
                waiting.Push(Unsigned(page, CellAt(pointers: 12, cell), 4));
        }
    }

    private byte[] Page(long number, HashSet<long> seen) =>
        seen.Add(number)
            ? Slice(_bytes, (number - 1) * _pageBytes, _usableBytes).ToArray()
            : throw Damaged($"page {number} is used twice");

    /// <summary>A cell has its size, its row's number, the start of its content, and the page of the rest.</summary>
    private (long, List<object?>) Row(byte[] page, int at, HashSet<long> seen)
    {
        long size = Varint(page, ref at);
        long rowId = Varint(page, ref at);
        if (size < 0 || size > _bytes.Length)
            throw Damaged("a row claims more than the file holds");
        byte[] content = new byte[size];
        int filled = BytesInCell((int)size);
        Slice(page, at, filled).CopyTo(content);
        for (int link = at + filled; filled < size; link = 0)
        {
            page = Page(Unsigned(page, link, 4), seen);
            int count = Math.Min(_usableBytes - 4, content.Length - filled);
            page.AsSpan(4, count).CopyTo(content.AsSpan(filled));
            filled += count;
        }
        return (rowId, Values(content));
    }

    /// <summary>The format's rule for how much of a row stays in its leaf.</summary>
    private int BytesInCell(int size)
    {
        int most = _usableBytes - 35;
        int least = (_usableBytes - 12) * 32 / 255 - 23;
        int fitting = least + (size - least) % (_usableBytes - 4);
        if (size <= most)
            return size;
        return fitting <= most ? fitting : least;
    }

    /// <summary>A record has the length of its header, a type for each value, and then the values.</summary>
    private List<object?> Values(byte[] record)
    {
        int at = 0;
        long headerEnd = Varint(record, ref at);
        List<object?> values = [];
        for (long next = headerEnd; at < headerEnd; FileErrors.ColumnCount(values.Count))
        {
            long type = Varint(record, ref at);
            long length = type switch
            {
                5 => 6,
                6 or 7 => 8,
                8 or 9 => 0,
                >= 12 => (type - 12) / 2,
                _ => type,
            };
            values.Add(Value(type, Slice(record, next, length)));
            next += length;
        }
        return values;
    }

    private object? Value(long type, ReadOnlySpan<byte> bytes)
    {
        int spareBits = 64 - 8 * bytes.Length;
        return type switch
        {
            >= 1 and <= 6 => (ByteOrder.BigEndian.Unsigned(bytes) << spareBits) >> spareBits,
            7 => ByteOrder.BigEndian.Double(bytes),
            8 or 9 => type - 8,
            >= 12 => type % 2 == 0 ? bytes.ToArray() : _encoding.GetString(bytes),
            _ => null,
        };
    }

    /// <summary>Seven bits to a byte while its top bit is set, and all eight of a ninth.</summary>
    private static long Varint(byte[] bytes, ref int at)
    {
        long value = 0;
        for (int i = 0; i < 8; i++)
        {
            long next = Unsigned(bytes, at++, 1);
            value = (value << 7) | (next & 0x7F);
            if (next < 0x80)
                return value;
        }
        return (value << 8) | Unsigned(bytes, at++, 1);
    }

    private static long Unsigned(byte[] bytes, int at, int size) =>
        ByteOrder.BigEndian.Unsigned(Slice(bytes, at, size));

    private static ReadOnlySpan<byte> Slice(byte[] bytes, long start, long length) =>
        start >= 0 && length >= 0 && start <= bytes.Length && length <= bytes.Length - start
            ? bytes.AsSpan((int)start, (int)length)
            : throw Damaged("it points past the end of the file, of a page or of a row");
}
