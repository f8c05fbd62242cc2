// Builds a classifier from one log-concave fit for each class, with no family to choose and nothing to tune.
// The data are simulated, so the best possible classifier is known and can be compared with it.
using Tentpole;
using Tentpole.Discrete;

// Two counts with the same means in both classes: they differ only in shape, so no linear rule tells them apart.
Pmf[] truths =
[
    Families.Multinomial(20, [0.45, 0.45, 0.1]).Marginal(0, 1),
    Families.Binomial(20, 0.45).Product(Families.Binomial(20, 0.45)),
];
var random = new Random(1);
LatticeSample[] training = [.. truths.Select(truth => LatticeSample.FromRows(truth.Sample(200, random)))];

var fitted = Accuracy([.. training.Select(sample => LatticeMle.Fit(sample).Pmf)]);
var counted = Accuracy([.. training.Select(Pmf.Empirical)]);
var best = Accuracy(truths);

Console.WriteLine($"Log-concave fits  {fitted:P1}");
Console.WriteLine($"Raw frequencies   {counted:P1}");
Console.WriteLine($"Best possible     {best:P1}");
return counted < fitted && fitted <= best ? 0 : 1;

// The classes are equally likely, so a point goes to the one under which it is most likely.
// A fit is zero outside the hull of its data. A point outside every hull goes to the last class, the more spread out.
static int Classify(IDistribution<int>[] classes, int[] point) =>
    Enumerable.Range(0, classes.Length).Reverse().MaxBy(label => classes[label].LogLikelihood(point));

// The exact chance that a new point is classified correctly.
double Accuracy(IDistribution<int>[] classes) =>
    truths.Select((truth, label) => truth.Expectation(point => Classify(classes, point) == label ? 1 : 0)).Average();
