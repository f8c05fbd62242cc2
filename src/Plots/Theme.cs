using System.Globalization;
using ScottPlot;
using ScottPlot.Colormaps;
using ScottPlot.TickGenerators;

namespace Tentpole.Plots;

/// <summary>The look that all figures share.</summary>
internal static class Theme
{
    // From the palette of Okabe and Ito, which stays distinct under every common kind of colour blindness.
    public static readonly Color Fit = new("#0072B2"), Data = new("#D55E00"), PaleData = new("#F2C6A0"), Ink = new("#333333");

    private static readonly Color[] Colours = [Fit, Data, new("#009E73"), new("#CC79A7"), new("#E69F00"), new("#56B4E9"), Ink];
    private static readonly MarkerShape[] Shapes =
        [MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond, MarkerShape.FilledTriangleDown];

    /// <summary>One hue from light to dark, so that lightness alone tells the value.</summary>
    public static IColormap Heat => new CustomInterpolated([new("#EAF2FA"), new("#A9CFE9"), new("#5AA3D4"), new("#1F6CB0"), new("#0A3570")]);

    /// <summary>The look of a curve. Shapes differ too, for readers and printers without colour.</summary>
    public static (Color Colour, MarkerShape Shape) Series(int index) => (Colours[index % Colours.Length], Shapes[index % Shapes.Length]);

    public static Plot Panel(string across, string up)
    {
        var plot = new Plot();
        plot.Axes.Color(Ink);
        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.06);
        Name(plot.Axes.Bottom, across);
        Name(plot.Axes.Left, up);
        plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
        plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.8);
        plot.Legend.FontSize = 13;
        return plot;
    }

    public static NumericAutomatic Ticks(bool whole = false) =>
        new() { IntegerTicksOnly = whole, MinimumTickSpacing = 40, LabelFormatter = Number };

    public static string Number(double value) => (value + 0.0).ToString("g12", CultureInfo.InvariantCulture);

    private static void Name(IAxis axis, string name)
    {
        axis.Label.Text = IO.Text.Printable(name);
        (axis.Label.Bold, axis.Label.FontSize, axis.TickLabelStyle.FontSize) = (false, 15, 12);
        axis.MinorTickStyle.Length = 0;
        axis.TickGenerator = Ticks();
        if (!System.Text.Ascii.IsValid(name) && Fonts.Detect(axis.Label.Text) is [_, ..] font)
            axis.Label.FontName = font;
    }
}
