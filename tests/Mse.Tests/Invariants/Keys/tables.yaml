# Files that can be read in two ways. KeyFiles writes them.
format: 1
replicates: 2
start: 2020-01
years: 2
operating_models:
  mapped:
    type: production
    parameters: &stock {r: 0.48, q: 0.001, process_sd: 0, start_b_bmsy: 1}
    draws: {file: draws.csv, burn_in: 1, columns: {k: {column: small, transform: exp, scale: 400}}}
  workbook: {type: production, parameters: *stock, draws: {file: book.xlsx, sheet: first}}
  marks: {type: production, parameters: *stock, draws: {file: marks.csv, decimal: comma}}
  headings: {type: production, parameters: *stock, draws: {file: headings.csv, header_row: 1}}
  separated: {type: production, parameters: *stock, draws: {file: separated.csv, separator: semicolon}}
  encoded: {type: production, parameters: *stock, draws: {file: encoded.csv, encoding: windows-1252, columns: {k: é}}}
  coda: {type: production, parameters: *stock, draws: {file: CODAindex.txt, chains: [first.txt]}}
  admb: {type: production, parameters: *stock, draws: {file: model.psv, par: first.par, estimated: [a, k, b]}}
  dated:
    type: production
    parameters: &known {k: 1000, r: 0.48, q: 0.001, process_sd: 0, start_b_bmsy: 1}
    observation: {history: {file: dated.csv, date_order: day_first}}
  coded:
    type: production
    parameters: *known
    observation: {history: {file: history.csv, missing: 7}, ignore_columns: [notes]}
  fitted: {fit: {file: production-assessment.yaml, sensitivity: small}, parameters: {q: 0.001}}
procedures:
  by_catch_rate: {rule: {type: index_target, control: catch_per_year, months: 3, target: 0.5, at_target: 100}}
