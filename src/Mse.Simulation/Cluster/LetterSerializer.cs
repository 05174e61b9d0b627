using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;

namespace Mse.Simulation;

/// <summary>
/// Letters as bytes. The heading, the hello and the refusal must keep their form, so that any version can turn away any other.
/// </summary>
internal sealed class LetterSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override int Identifier => 7101;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj)
    {
        var letter = (Letter)obj;
        var writer = new WireWriter(letter.Body is Piece large ? large.Bytes.Length : 0)
            .Int(letter.Node)
            .Int(letter.Slot)
            .Int(letter.Number);
        return (
            letter.Body switch
            {
                Hello hello => writer.Int(1).Text(hello.Version),
                Refusal refusal => writer.Int(2).Text(refusal.Reason),
                Welcome welcome => writer.Int(3).Text(welcome.BundleHash),
                Heartbeat => writer.Int(4),
                Goodbye goodbye => writer.Int(5).Text(goodbye.Reason),
                BundleWanted wanted => writer.Int(6).Int(wanted.Offset),
                BatchWanted => writer.Int(7),
                BatchGiven given => writer.Int(8).Batch(given.Batch),
                Piece piece => writer.Int(9).Int(piece.Offset).Int(piece.Total).Bytes(piece.Bytes.Span),
                BatchFailed failed => writer.Int(10).Int((int)failed.Kind).Text(failed.Message),
                Accepted => writer.Int(11),
                Stranger => writer.Int(12),
                RunOver over => writer.Int(13).Text(over.Failure),
                _ => throw new SerializationException($"{letter.Body.GetType()} has no number."),
            }
        ).Written.ToArray();
    }

    public override object FromBinary(byte[] bytes, Type? type)
    {
        var reader = new WireReader(bytes);
        return new Letter(
            reader.Int(),
            reader.Int(),
            reader.Int(),
            reader.Int() switch
            {
                1 => new Hello(reader.Text()),
                2 => new Refusal(reader.Text()),
                3 => new Welcome(reader.Text()),
                4 => new Heartbeat(),
                5 => new Goodbye(reader.Text()),
                6 => new BundleWanted(reader.Int()),
                7 => new BatchWanted(),
                8 => new BatchGiven(reader.Batch()),
                9 => new Piece(reader.Int(), reader.Int(), reader.Bytes()),
                10 => new BatchFailed((FailureKind)reader.Int(), reader.Text()),
                11 => new Accepted(),
                12 => new Stranger(),
                13 => new RunOver(reader.Text()),
                _ => throw new SerializationException("This is no kind of letter."),
            }
        );
    }
}
