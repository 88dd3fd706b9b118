using System.Buffers.Binary;
using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>
/// Reads a binary file in either byte order. Every size that the file claims is held against what is left of it.
/// </summary>
/// <param name="content">Seekable.</param>
/// <param name="format">Such as "Stata file", for errors.</param>
internal sealed class BinaryInput(FileContent content, string format) : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly BufferedStream _stream = new(content.Open(), BufferBytes);
    private long? _length;
    private long _position;

    public ByteOrder Order { get; set; }

    public long Position => _position;

    public long Length => _length ??= _stream.Length;

    public long Left => Length - _position;

    public double Fraction => (double)_position / Length;

    public SaeException Damaged(string fault) => FileErrors.Damaged(format, $"{fault} (near byte {_position})");

    /// <summary>Checks that so many items of that size can follow.</summary>
    public void Require(long count, long size, string what)
    {
        if (count < 0 || size < 0)
            throw Damaged($"it gives {what} a negative size");
        if (size > 0 && count > Left / size)
            throw Damaged($"it ends before the end of {what}");
    }

    public void MoveTo(long position, string what)
    {
        if (position < 0 || position > Length)
            throw Damaged($"it ends before {what}");
        _stream.Position = _position = position;
    }

    public void Skip(long count, long size, string what)
    {
        Require(count, size, what);
        MoveTo(_position + count * size, what);
    }

    public void Fill(Span<byte> target, string what)
    {
        if (_stream.ReadAtLeast(target, target.Length, throwOnEndOfStream: false) < target.Length)
            throw Damaged($"it ends before the end of {what}");
        _position += target.Length;
    }

    public byte[] Bytes(long count, string what)
    {
        Require(count, 1, what);
        byte[] bytes = count <= Limits.FileBytes ? new byte[count] : throw FileErrors.TooLarge(Limits.FileBytes);
        Fill(bytes, what);
        return bytes;
    }

    /// <summary>An unsigned whole number of 1 to 8 bytes; negative only if it is past 2⁶³.</summary>
    public long Unsigned(int size, string what)
    {
        Span<byte> bytes = stackalloc byte[size];
        Fill(bytes, what);
        return Order.Unsigned(bytes);
    }

    public int Int32(string what) => (int)Unsigned(sizeof(int), what);

    public long Int64(string what) => Unsigned(sizeof(long), what);

    /// <summary>Passes the ASCII text if it comes next.</summary>
    public bool TryPass(string text)
    {
        if (Left < text.Length)
            return false;
        if (Ascii.Equals(Bytes(text.Length, text), text))
            return true;
        MoveTo(_position - text.Length, text);
        return false;
    }

    public void Pass(string text)
    {
        if (!TryPass(text))
            throw Damaged(Left < text.Length ? $"it ends before {text}" : $"{text} is missing");
    }

    public void Dispose() => _stream.Dispose();
}

/// <summary>Reads numbers from the start of a span.</summary>
internal readonly record struct ByteOrder(bool IsBigEndian)
{
    public static ByteOrder BigEndian => new(IsBigEndian: true);

    public static ByteOrder LittleEndian => new(IsBigEndian: false);

    public short Int16(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadInt16BigEndian(bytes) : BinaryPrimitives.ReadInt16LittleEndian(bytes);

    public int Int32(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);

    public float Single(ReadOnlySpan<byte> bytes) => BitConverter.Int32BitsToSingle(Int32(bytes));

    public double Double(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);

    /// <summary>From the whole span, of at most 8 bytes.</summary>
    public long Unsigned(ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes.Length; i++)
            value = (value << 8) | bytes[IsBigEndian ? i : bytes.Length - 1 - i];
        return value;
    }

    public void Write(double value, Span<byte> target)
    {
        if (IsBigEndian)
            BinaryPrimitives.WriteDoubleBigEndian(target, value);
        else
            BinaryPrimitives.WriteDoubleLittleEndian(target, value);
    }
}
