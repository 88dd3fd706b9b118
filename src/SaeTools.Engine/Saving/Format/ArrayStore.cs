using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SaeTools.Engine.Saving;

/// <summary>
/// Keeps long arrays of numbers out of the JSON, as members of the archive that it names. Equal arrays are kept once.
/// Every platform that runs PowerShell is little-endian, as the format is.
/// </summary>
/// <param name="members">The archive's, by name. Writing adds to them.</param>
/// <param name="extension">Says what the numbers are.</param>
internal sealed class ArrayStore<T>(Dictionary<string, byte[]> members, string extension) : JsonConverter<T[]>
    where T : struct
{
    /// <summary>Parameters are few, and easier to read in the JSON itself.</summary>
    private const int MostInline = 16;

    private readonly Dictionary<string, string> _nameOfHash = [];
    private readonly Dictionary<string, T[]> _read = [];

    public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.String)
            return [.. JsonSerializer.Deserialize<List<T>>(ref reader, options)!];
        string name = reader.GetString()!;
        if (_read.TryGetValue(name, out T[]? known))
            return known;
        if (!name.EndsWith(extension, StringComparison.Ordinal) || !members.TryGetValue(name, out byte[]? bytes))
            throw new InvalidDataException($"the array {Wording.Quote(name)} is missing");
        return _read[name] = MemoryMarshal.Cast<byte, T>(bytes).ToArray();
    }

    public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options)
    {
        if (value.Length <= MostInline)
        {
            JsonSerializer.Serialize<List<T>>(writer, [.. value], options);
            return;
        }
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes<T>(value.AsSpan());
        string hash = Convert.ToHexString(SHA256.HashData(bytes));
        if (!_nameOfHash.TryGetValue(hash, out string? name))
        {
            _nameOfHash[hash] = name = $"arrays/{members.Count}{extension}";
            members[name] = bytes.ToArray();
        }
        writer.WriteStringValue(name);
    }
}
