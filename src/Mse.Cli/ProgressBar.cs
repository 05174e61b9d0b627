using Spectre.Console;

namespace Mse.Cli;

/// <summary>Progress on standard error: a bar with time left on a terminal, and a line a stage elsewhere.</summary>
internal static class ProgressBar
{
    public static Task<T> ShowAsync<T>(TextWriter error, Func<IProgress<Stage>, Task<T>> work) =>
        error == Console.Error && !Console.IsErrorRedirected ? ShowBarAsync(error, work) : work(new Lines(error));

    private static Task<T> ShowBarAsync<T>(TextWriter error, Func<IProgress<Stage>, Task<T>> work) =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error) })
            .Progress()
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(context => work(new Bars(context)));

    private sealed class Lines(TextWriter error) : IProgress<Stage>
    {
        private readonly HashSet<string> seen = [];

        public void Report(Stage value)
        {
            lock (seen)
            {
                if (seen.Add(value.Name))
                    error.WriteLine(value.Name);
            }
        }
    }

    private sealed class Bars(ProgressContext context) : IProgress<Stage>
    {
        private readonly Dictionary<string, ProgressTask> tasks = [];

        public void Report(Stage value)
        {
            lock (tasks)
            {
                if (!tasks.TryGetValue(value.Name, out ProgressTask? task))
                    tasks[value.Name] = task = context.AddTask(Markup.Escape(value.Name), maxValue: 1);
                task.Value = value.Done;
            }
        }
    }
}
