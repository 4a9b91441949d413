using System.IO.Ports;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Links;

/// <summary>A serial port, opened again when it comes back after being unplugged.</summary>
internal sealed class SerialLink : Link
{
    private readonly LinkAddress address;
    private SerialPort? port;
    private Task<int>? reading;
    private byte[] arrived = [];
    private long retryAtMs;

    public SerialLink(LinkAddress address, Action<LinkState> changed)
        : base(changed)
    {
        this.address = address;
        try
        {
            Open();
        }
        catch (Exception e) when (IsFailure(e))
        {
            var reason =
                IsGone
                    ? $"there is no such device. Serial ports here: {string.Join(", ", SerialPort.GetPortNames().DefaultIfEmpty("none"))}."
                : e is UnauthorizedAccessException ? "it is in use, or needs a permission that you lack (often the group dialout)."
                : $"it is no serial port, or cannot run at {address.Number} baud.";
            throw new UserErrorException($"{address}: cannot be opened: {reason}", e);
        }
    }

    private bool IsGone => !OperatingSystem.IsWindows() && !Path.Exists(address.Place);

    public override int Receive(byte[] buffer, TimeSpan patience)
    {
        try
        {
            if (port is null && Environment.TickCount64 < retryAtMs)
            {
                Thread.Sleep(patience);
                return 0;
            }

            // A read stays pending between calls: one that is given up at a time-out can lose the bytes that arrive just then.
            reading ??= (port ?? Open()).BaseStream.ReadAsync(arrived = new byte[Math.Min(buffer.Length, 4096)], 0, arrived.Length);
            if (Task.WaitAny([reading], patience) < 0)
            {
                return IsGone ? throw new IOException() : 0;
            }

            var count = reading.GetAwaiter().GetResult();
            reading = null;
            arrived.AsSpan(0, count).CopyTo(buffer);
            return count > 0 ? count : throw new IOException();
        }
        catch (Exception e) when (IsFailure(e))
        {
            Dispose();
            retryAtMs = Environment.TickCount64 + RetryMs;
            Report(false, "the device is gone; trying again");
            return 0;
        }
    }

    public override void Send(byte[] frame)
    {
        try
        {
            port?.Write(frame, 0, frame.Length);
        }
        catch (Exception e) when (IsFailure(e))
        {
            // The next receive finds out whether the device is gone.
        }
    }

    public override void Dispose()
    {
        try
        {
            port?.Dispose();
        }
        catch (IOException)
        {
            // A device that is gone cannot be drained.
        }

        (port, reading) = (null, null);
    }

    private static bool IsFailure(Exception e) =>
        e
            is IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or ArgumentException
                or TimeoutException
                or OperationCanceledException;

    private SerialPort Open()
    {
        port = new(address.Place, address.Number) { WriteTimeout = 100 };
        port.Open();
        Peer = new();
        Report(true, "open");
        return port;
    }
}
