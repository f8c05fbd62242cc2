using System.CommandLine;
using System.Text.RegularExpressions;

namespace Tentpole.Bench;

/// <summary>Declares a command's options.</summary>
internal static class Flags
{
    public static Option<T> Flag<T>(this Command command, string name, string description)
    {
        Option<T> option = new(name) { Description = description };
        command.Add(option);
        return option;
    }

    public static Option<T> Flag<T>(this Command command, string name, string description, T fallback)
    {
        var option = command.Flag<T>(name, description);
        option.DefaultValueFactory = _ => fallback;
        return option;
    }

    /// <summary>Whether a regular expression from the user matches; false if none was given.</summary>
    public static bool Matches(string? pattern, string text)
    {
        try
        {
            return pattern is not null && Regex.IsMatch(text, pattern);
        }
        catch (RegexParseException error)
        {
            throw new InvalidInputException(error.Message, error);
        }
    }
}
