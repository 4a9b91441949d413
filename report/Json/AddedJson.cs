using System.Text.Json;
using System.Text.Json.Serialization;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report.Json;

/// <summary>The parts of saved results whose JSON is their records' own shape.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(IntegersOnOneLine), typeof(RealsOnOneLine)]
)]
[JsonSerializable(typeof(Provenance))]
[JsonSerializable(typeof(SpecSheet))]
[JsonSerializable(typeof(TriggerEvidence))]
[JsonSerializable(typeof(Explanation))]
[JsonSerializable(typeof(Arrival))]
[JsonSerializable(typeof(IReadOnlyList<MachineOutcome>))]
[JsonSerializable(typeof(IReadOnlyList<ObligationOutcome>))]
[JsonSerializable(typeof(IReadOnlyList<ProofAssumption>))]
[JsonSerializable(typeof(IReadOnlyList<ProofWarning>))]
internal sealed partial class AddedJson : JsonSerializerContext;

/// <summary>Keeps a plot from taking a line for each point.</summary>
internal abstract class NumbersOnOneLine<T> : JsonConverter<T[]>
{
    public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            throw new JsonException();
        }

        List<T> numbers = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            numbers.Add(ReadOne(ref reader));
        }

        return [.. numbers];
    }

    public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
        writer.WriteRawValue($"[{string.Join(',', value.Select(Spell))}]", skipInputValidation: true);

    protected abstract T ReadOne(ref Utf8JsonReader reader);

    protected abstract string Spell(T number);
}

internal sealed class IntegersOnOneLine : NumbersOnOneLine<long>
{
    protected override long ReadOne(ref Utf8JsonReader reader) => reader.GetInt64();

    protected override string Spell(long number) => number.ToString();
}

internal sealed class RealsOnOneLine : NumbersOnOneLine<double>
{
    protected override double ReadOne(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.String ? double.NaN : reader.GetDouble();

    protected override string Spell(double number) => double.IsFinite(number) ? number.ToString() : "\"NaN\"";
}
