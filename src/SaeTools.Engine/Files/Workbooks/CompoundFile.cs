using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>
/// Takes the workbook's records out of an .xls file, which is a small file system ([MS-CFB]). ExcelDataReader can do so
/// too, but allocates what the header claims, and does not lend the records to <see cref="XlsSuperscripts"/>.
/// </summary>
internal sealed class CompoundFile
{
    private const int HeaderBytes = 512;
    private const int EntryBytes = 128;
    private const int MiniSectorBytes = 64;

    /// <summary>Shorter streams are kept in mini sectors, within the root's stream.</summary>
    private const int MiniStreamLimit = 4_096;

    // Offsets in the header.
    private const int SectorShiftAt = 30;
    private const int TableSectorCountAt = 44;
    private const int DirectoryAt = 48;
    private const int MiniTableAt = 60;
    private const int FurtherListAt = 68;
    private const int FirstListAt = 76;

    // Within an entry of the directory.
    private const int NameBytes = 64;
    private const int FirstSectorAt = 116;
    private const int LengthAt = 120;

    private readonly byte[] _file;
    private readonly int _sectorBytes;

    /// <summary>For each sector, the next of its stream; negative after the last.</summary>
    private readonly int[] _next;

    private CompoundFile(byte[] file)
    {
        _file = file.Length >= HeaderBytes ? file : throw Damaged("it ends within its header");
        int shift = file[SectorShiftAt];
        _sectorBytes = shift is 9 or 12 ? 1 << shift : throw Damaged("its sectors have an unknown size");
        _next = ReadAllocationTable();
    }

    private ReadOnlySpan<byte> Sectors => _file.AsSpan(Math.Min(_sectorBytes, _file.Length));

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Excel 2 to 4 wrote the bare records, which start with a short BOF record.</summary>
    public static bool StartsBare(ReadOnlySpan<byte> bytes) =>
        bytes is [0x09, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, _, _, 0x10 or 0x05, 0, ..];

    public static byte[] WorkbookStream(byte[] file) => Starts(file) ? new CompoundFile(file).FindWorkbook() : file;

    private byte[] FindWorkbook()
    {
        byte[][] entries =
        [
            .. Chain(Sectors, _sectorBytes, _next, Int(_file, DirectoryAt))
                .Chunk(EntryBytes)
                .Where(entry => entry.Length == EntryBytes),
        ];
        byte[]? Entry(string name) =>
            Array.Find(entries, entry =>
                Encoding
                    .Unicode.GetString(entry, 0, NameBytes)
                    .StartsWith(name + '\0', StringComparison.OrdinalIgnoreCase)
            );

        if (Entry("EncryptedPackage") is not null)
            throw FileErrors.Locked("workbook");
        byte[] workbook = Entry("Workbook")
            ?? Entry("Book")
            ?? throw new SaeException(
                ErrorId.InvalidFile,
                "The file is an Office document, but holds no workbook. Copy its table into one, or save it as CSV."
            );
        int length = Int(workbook, LengthAt);
        byte[] stream = length >= MiniStreamLimit ? StreamOf(workbook) : MiniStreamOf(workbook, root: entries[0]);
        return length >= 0 && length <= stream.Length ? stream[..length] : throw Damaged("it ends early");
    }

    private byte[] StreamOf(byte[] entry) => Chain(Sectors, _sectorBytes, _next, Int(entry, FirstSectorAt));

    private byte[] MiniStreamOf(byte[] entry, byte[] root)
    {
        int[] next = Integers(Chain(Sectors, _sectorBytes, _next, Int(_file, MiniTableAt)));
        return Chain(StreamOf(root), MiniSectorBytes, next, Int(entry, FirstSectorAt));
    }

    /// <summary>
    /// The header lists the table's first 109 sectors. Further lists each end with the sector of the next.
    /// </summary>
    private int[] ReadAllocationTable()
    {
        int count = Int(_file, TableSectorCountAt);
        if (count < 0 || count > _file.Length / _sectorBytes)
            throw Damaged("it claims more sectors than it holds");
        List<int> listed = [.. Integers(_file.AsSpan(FirstListAt..HeaderBytes))];
        for (int list = Int(_file, FurtherListAt); listed.Count < count; )
        {
            int[] further = Integers(Sector(Sectors, _sectorBytes, list));
            if (further.Length < 2)
                throw Damaged("it ends early");
            listed.AddRange(further[..^1]);
            list = further[^1];
        }
        List<int> table = [];
        foreach (int sector in listed.Take(count).Where(sector => sector >= 0))
            table.AddRange(Integers(Sector(Sectors, _sectorBytes, sector)));
        return [.. table];
    }

    private static byte[] Chain(ReadOnlySpan<byte> sectors, int size, int[] next, int first)
    {
        using var stream = new MemoryStream();
        for (int sector = first; sector >= 0; sector = sector < next.Length ? next[sector] : -1)
        {
            stream.Write(Sector(sectors, size, sector));
            if (stream.Length > sectors.Length)
                throw Damaged("its sectors run in a circle");
        }
        return stream.ToArray();
    }

    /// <summary>Some writers do not fill the last one.</summary>
    private static ReadOnlySpan<byte> Sector(ReadOnlySpan<byte> sectors, int size, int index)
    {
        long start = (long)index * size;
        return start >= 0 && start < sectors.Length
            ? sectors.Slice((int)start, (int)Math.Min(size, sectors.Length - start))
            : throw Damaged("it ends early");
    }

    private static int Int(ReadOnlySpan<byte> bytes, int offset) => ByteOrder.LittleEndian.Int32(bytes[offset..]);

    private static int[] Integers(ReadOnlySpan<byte> bytes)
    {
        int[] values = new int[bytes.Length / sizeof(int)];
        for (int i = 0; i < values.Length; i++)
            values[i] = Int(bytes, i * sizeof(int));
        return values;
    }

    private static SaeException Damaged(string fault) => FileErrors.Damaged(".xls workbook", fault);
}
