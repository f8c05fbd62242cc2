namespace Tentpole.IO;

/// <summary>Opens files for reading, and says in plain words why one cannot be opened.</summary>
internal static class InputFile
{
    public static Stream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Directory.Exists(path))
            throw new InvalidInputException($"'{Text.Printable(path)}' is a folder, not a file.");
        try
        {
            // Excel keeps the file that it shows open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidInputException($"There is no file '{Text.Printable(path)}'.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"Cannot read '{Text.Printable(path)}': {error.Message}", error);
        }
    }

    public static T Read<T>(string path, Func<Stream, T> read)
    {
        using var stream = Open(path);
        return read(stream);
    }
}
