using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>A batch's rows by fleet: its scores in each future and, with monthly outcomes, its months.</summary>
internal sealed class FleetColumns
{
    private static readonly string[] MonthNames = ["catch", "landings", "discards", "f", "effort"];

    private readonly StudyDescription study;
    private readonly Batch batch;
    private readonly IReadOnlyList<string> fleets;
    private readonly ScoreWindow[] windows;

    public FleetColumns(StudyDescription study, Batch batch)
    {
        this.study = study;
        this.batch = batch;
        fleets = study.OperatingModels[batch.OperatingModel].Fleets!;
        windows = study.Windows;
        Scores = Keyed(1);
        foreach (string name in FleetScores.NamesIn(study))
            Scores.Add(name, new double[Scores.RowCount]);
        if (!study.MonthlyOutcomes)
            return;
        Months = Keyed(study.Months);
        Month[] dates = [.. Enumerable.Range(0, study.Months).Select(month => study.FirstMonth + month)];
        Months.Add("year", Repeated(Array.ConvertAll(dates, date => date.Year), 1, Months.RowCount));
        Months.Add("month", Repeated(Array.ConvertAll(dates, date => date.Number), 1, Months.RowCount));
        foreach (string name in MonthNames)
            Months.Add(name, new double[Months.RowCount]);
    }

    /// <summary>By procedure, replicate and fleet.</summary>
    public Frame Scores { get; }

    /// <summary>The same, and then by month.</summary>
    public Frame? Months { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(Trace trace)
    {
        int future = batch.PlaceOf(trace);
        for (int fleet = 0, row = future * fleets.Count; fleet < fleets.Count; fleet++, row++)
        {
            foreach (ScoreWindow window in windows)
            {
                foreach ((string name, double value) in FleetScores.Names.Zip(FleetScores.Of(trace, fleet, window)))
                    Scores.Doubles(window.Name(name))[row] = value;
            }

            if (Months is not null)
                RecordMonths(trace, fleet, Array.ConvertAll(MonthNames, Months.Doubles), row * study.Months);
        }
    }

    // Each value some times in a row, and then all of them again.
    private static T[] Repeated<T>(IReadOnlyList<T> values, int times, int rows)
    {
        var column = new T[rows];
        for (int first = 0; first < rows; first += times)
            Array.Fill(column, values[first / times % values.Count], first, times);
        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RecordMonths(Trace trace, int fleet, double[][] columns, int first)
    {
        for (int month = 0; month < trace.Months.Length; month++)
        {
            FleetMonth own = trace.FleetsIn(month)[fleet];
            ReadOnlySpan<double> values = [own.Catch, own.Landings, own.Catch - own.Landings, own.F, own.Effort];
            for (int column = 0; column < values.Length; column++)
                columns[column][first + month] = values[column];
        }
    }

    private Frame Keyed(int rowsEach)
    {
        int perFuture = fleets.Count * rowsEach;
        int rows = batch.Procedures * batch.Replicates * perFuture;
        string[] procedures =
        [
            .. study.Procedures.Skip(batch.FirstProcedure).Take(batch.Procedures).Select(procedure => procedure.Name),
        ];
        return new Frame(rows)
            .Add("operating_model", Repeated([study.OperatingModels[batch.OperatingModel].Name], rows, rows))
            .Add("procedure", Repeated(procedures, batch.Replicates * perFuture, rows))
            .Add("replicate", Repeated([.. Enumerable.Range(batch.FirstReplicate + 1, batch.Replicates)], perFuture, rows))
            .Add("fleet", Repeated(fleets, rowsEach, rows));
    }
}
