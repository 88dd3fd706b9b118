namespace SaeTools.Engine.Files;

/// <summary>One pass over unpacked content, which fails if the packing proves damaged or cut short.</summary>
/// <param name="file">The outermost stream, whose position measures progress.</param>
/// <param name="packing">Such as "gzip file", for errors.</param>
/// <param name="owner">Disposed after <paramref name="content"/>.</param>
internal class ContentStream(Stream content, Stream file, string packing = "file", IDisposable? owner = null) : Stream
{
    public Stream File => file;

    public double Fraction => file.CanSeek && file.Length > 0 ? (double)file.Position / file.Length : double.NaN;

    public override bool CanRead => true;

    public override bool CanSeek => content.CanSeek;

    public override bool CanWrite => false;

    public override long Length => content.Length;

    public override long Position
    {
        get => content.Position;
        set => content.Position = value;
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = content.Read(buffer);
            if (!buffer.IsEmpty)
                Check(buffer[..count]);
            return count;
        }
        catch (InvalidDataException error)
        {
            throw FileErrors.Damaged(packing, error.Message, error);
        }
        catch (IOException error)
        {
            throw FileBytes.Unreadable(error);
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => content.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Sees every byte that is read, and an empty span at the end.</summary>
    protected virtual void Check(ReadOnlySpan<byte> bytes) { }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            content.Dispose();
            owner?.Dispose();
        }
        base.Dispose(disposing);
    }
}
