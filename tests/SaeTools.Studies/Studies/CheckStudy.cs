using SaeTools.Engine.Diagnostics;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>How often each check warns in independent areas, on correct models and on models with one fault.</summary>
internal static class CheckStudy
{
    private const int Runs = 1_000;
    private const int ReplicateCount = 200;

    /// <summary>The logarithms of sampling variances from 0.2 to 5.</summary>
    private const double LogSpread = 1.6;

    private static readonly string[] Checks = ["BiasRegression", "Wald", "Normality", "Outliers", "Curvature"];

    private static readonly Case[] Cases =
    [
        new("Correct", area => area.Line + area.Noise()) { Areas = 40 },
        new("Correct", area => area.Line + area.Noise()),
        new("Correct, s = 0.1", area => area.Line + area.Noise(variance: 0.1)),
        new("Correct, s(x) on a sine", area => 2 * Math.Sin(2 * Math.PI * area.X) + area.Noise(), "y ~ s(x)"),
        new("Correct, mono(x) on a step", area => (area.X > 0.5 ? 3 : 0) + area.Noise(), "y ~ mono(x)"),
        new("Stated variance rises with the error", area => area.Line + area.Noise())
        {
            Stated = area => area.Psi * Math.Exp(area.StandardError),
        },
        new("Variances stated 3 times too large", area => area.Line + area.Noise()) { Stated = area => 3 * area.Psi },
        new("Variances stated 5 times too small", area => area.Line + area.StandardEffect + Math.Sqrt(5) * area.Error),
        new("Lognormal area effects", area => area.Line + Math.Exp(area.StandardEffect) + area.Error),
        new("One area 6 deviations out", area => area.Line + area.Noise() + (area.IsFirst ? 6 * area.Deviation : 0)),
        new("An arch fitted by a line", area => area.Line + 2 * Math.Sin(Math.PI * area.X) + area.Noise()),
    ];

    [Study("checks")]
    public static void Run()
    {
        Header(["Data", "Areas", .. Checks]);
        foreach (Case own in Cases)
            Row([own.Name, $"{own.Areas}", .. WarningRates(Repeat(Runs, 81, own.Check), Checks)]);
    }

    public static IEnumerable<string> WarningRates(IReadOnlyList<CheckResult>[] runs, string[] checks)
    {
        foreach (string check in checks)
        {
            CheckResult[] results = [.. runs.SelectMany(run => run).Where(result => result.Check == check)];
            bool isTested = results.Any(result => result.Status != CheckStatus.Info);
            double rate = (double)results.Count(result => result.Status == CheckStatus.Warn) / results.Length;
            yield return isTested ? Percent(rate) : "not tested";
        }
    }

    /// <summary>What is drawn for one area: its covariate, its true sampling variance, and two unit normals.</summary>
    private sealed record Area(bool IsFirst, double X, double Psi, double StandardEffect, double StandardError)
    {
        public double Line => 3 * X;

        public double Error => Math.Sqrt(Psi) * StandardError;

        public double Deviation => Math.Sqrt(1 + Psi);

        public double Noise(double variance = 1) => Math.Sqrt(variance) * StandardEffect + Error;
    }

    private sealed record Case(string Name, Func<Area, double> Direct, string Formula = "y ~ x")
    {
        public int Areas { get; init; } = 150;

        /// <summary>The sampling variance that the fit is told.</summary>
        public Func<Area, double> Stated { get; init; } = area => area.Psi;

        public IReadOnlyList<CheckResult> Check(Draws draws, int run)
        {
            Area Draw(int d) =>
                new(
                    d == 0,
                    draws.Uniform(),
                    Math.Exp(draws.Uniform(-LogSpread, LogSpread)),
                    draws.Normal(),
                    draws.Normal()
                );
            Area[] areas = [.. Enumerable.Range(0, Areas).Select(Draw)];
            Table table = TableOf(
                ("y", [.. areas.Select(Direct)]),
                ("y_var", [.. areas.Select(Stated)]),
                ("x", [.. areas.Select(area => area.X)])
            );
            return ModelChecker.Run(Fit(table, Formula), Replicates(ReplicateCount, run), new RunContext());
        }
    }
}
