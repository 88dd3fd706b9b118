using System.Text.Json;
using System.Text.Json.Serialization;

namespace SaeTools.Engine.Saving;

internal interface IStoredAs
{
    /// <summary>What stands in the file.</summary>
    Type Stored { get; }
}

/// <summary>Stores a value as a plainer one.</summary>
internal sealed class StoredAs<T, TStored>(Func<T, TStored> store, Func<TStored, T> restore)
    : JsonConverter<T>,
        IStoredAs
{
    public Type Stored => typeof(TStored);

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        restore(JsonSerializer.Deserialize<TStored>(ref reader, options)!);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, store(value), options);
}
