namespace FlightMonitor.Dsl.Files;

/// <summary>Something that the user gave cannot be used. The message names the place and the cause; the command exits with 2.</summary>
internal class UserErrorException(string message, Exception? cause = null) : Exception(message, cause);
