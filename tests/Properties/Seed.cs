using FsCheck.Xunit;

// Every run draws the same cases, so a failure in CI is a failure at your desk.
[assembly: Properties(Replay = "(20171116,1903)", MaxTest = 50, QuietOnSuccess = true)]
