using System.IO.Compression;

namespace SaeTools.Engine.Files;

/// <summary>Reads the cases of a .sav or .zsav file, and undoes their compression.</summary>
/// <param name="input">At the start of the data.</param>
internal sealed class SpssCases(BinaryInput input, SpssDictionary dictionary, double systemMissing)
{
    private const string What = "its cases";
    private const int SlotBytes = SpssDictionary.SlotBytes;

    // Bytecodes. Those from 1 to 251 are numbers.
    private const byte Padding = 0;
    private const byte EndOfData = 252;
    private const byte Uncompressed = 253;
    private const byte Spaces = 254;
    private const byte Missing = 255;

    /// <summary>Sixteen times what SPSS writes.</summary>
    private const int LargestBlock = 64 << 20;

    private readonly byte[] _codes = new byte[SlotBytes];
    private int _nextCode = SlotBytes;
    private Queue<(long Start, int Packed, int Unpacked)>? _blocks;
    private byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    /// <returns>False at the end of the data.</returns>
    public bool Read(Span<byte> record)
    {
        for (int offset = 0; offset < record.Length; offset += SlotBytes)
        {
            Span<byte> slot = record.Slice(offset, SlotBytes);
            if (!(dictionary.Compression == SpssCompression.None ? TryFill(slot) : TryExpand(slot)))
                return offset == 0 ? false : throw input.Damaged("it ends within a case");
        }
        return true;
    }

    /// <summary>Eight codes stand together, followed by the slots that they could not shorten.</summary>
    private bool TryExpand(Span<byte> slot)
    {
        byte code = Padding;
        while (code == Padding)
        {
            if (_nextCode == _codes.Length && !TryFill(_codes))
                return false;
            _nextCode %= _codes.Length;
            code = _codes[_nextCode++];
        }
        if (code == Uncompressed && !TryFill(slot))
            throw input.Damaged("it ends within a case");
        if (code == Spaces)
            slot.Fill((byte)' ');
        else if (code != Uncompressed)
            input.Order.Write(code == Missing ? systemMissing : code - dictionary.Bias, slot);
        return code != EndOfData;
    }

    private bool TryFill(Span<byte> slot)
    {
        for (int filled = 0; filled < slot.Length; )
        {
            if (_start == _end && !Refill())
                return filled == 0 ? false : throw input.Damaged("it ends within a case");
            int count = Math.Min(slot.Length - filled, _end - _start);
            _buffer.AsSpan(_start, count).CopyTo(slot[filled..]);
            _start += count;
            filled += count;
        }
        return true;
    }

    private bool Refill()
    {
        _start = 0;
        if (dictionary.Compression == SpssCompression.Zlib)
        {
            _blocks ??= ReadBlockList();
            _end = _blocks.TryDequeue(out (long Start, int Packed, int Unpacked) block) ? Inflate(block) : 0;
        }
        else
        {
            _end = (int)Math.Min(_buffer.Length, input.Left);
            input.Fill(_buffer.AsSpan(0, _end), What);
        }
        return _end > 0;
    }

    /// <summary>A header of three offsets leads to a trailer, which lists the blocks.</summary>
    private Queue<(long, int, int)> ReadBlockList()
    {
        const string List = "its list of blocks";
        const int EntryBytes = 24;
        input.Skip(1, sizeof(long), List);
        input.MoveTo(input.Int64(List), List);
        // The bias, a zero and the size of a block.
        input.Skip(1, 2 * sizeof(long) + sizeof(int), List);
        int count = input.Int32(List);
        input.Require(count, EntryBytes, List);
        Queue<(long, int, int)> blocks = [];
        long previousEnd = 0;
        for (int i = 0; i < count; i++)
        {
            input.Skip(1, sizeof(long), List);
            long start = input.Int64(List);
            int unpacked = input.Int32(List);
            int packed = input.Int32(List);
            if (start < previousEnd || unpacked is < 0 or > LargestBlock || unpacked > Limits.Inflation * (long)packed)
                throw input.Damaged("it claims an impossible block");
            if (unpacked > 0)
                blocks.Enqueue((start, packed, unpacked));
            previousEnd = start + packed;
        }
        return blocks;
    }

    private int Inflate((long Start, int Packed, int Unpacked) block)
    {
        input.MoveTo(block.Start, What);
        using var zlib = new ZLibStream(new MemoryStream(input.Bytes(block.Packed, What)), CompressionMode.Decompress);
        // A spare byte makes the stream read on to its checksum.
        if (_buffer.Length <= block.Unpacked)
            _buffer = new byte[block.Unpacked + 1];
        try
        {
            int length = zlib.ReadAtLeast(_buffer, block.Unpacked + 1, throwOnEndOfStream: false);
            return length == block.Unpacked ? length : throw input.Damaged("a block is not as long as it claims");
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw input.Damaged("a block cannot be unpacked");
        }
    }
}
