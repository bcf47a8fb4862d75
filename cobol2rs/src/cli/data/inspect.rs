//! `data show` and `data check`.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use cobol2rs::data::{Field, Fields, Reader, Record, Tally, Value};
use cobol2rs::diagnostic;

use super::{Failure, Opened};
use crate::cli::data::progress::Progress;
use crate::cli::output::{self, unless_closed};
use crate::cli::report::MessageFormat;

pub fn show(
    opened: &Opened,
    reader: &mut Reader<'_>,
    skip: u64,
    count: Option<u64>,
    hex: bool,
) -> Result<ExitCode, Failure> {
    let (mut fields, mut out) = (Fields::new(&opened.definition.layout), BufWriter::new(io::stdout().lock()));
    let width = opened.definition.layout.fields.iter().map(|field| field.name.len()).max().unwrap_or(0);
    for ordinal in 1..=count.map_or(u64::MAX, |count| skip.saturating_add(count)) {
        let Some(record) = reader.read()? else { break };
        if ordinal > skip {
            let number = record.number.map(|number| format!(", number {number}")).unwrap_or_default();
            let lines = lines(opened, &mut fields, record, width, hex).concat();
            if !unless_closed(write!(
                out,
                "record {ordinal}{number}, {}\n{lines}",
                diagnostic::count(record.bytes.len() as u64, "byte")
            ))? {
                break;
            }
        }
    }
    unless_closed(out.flush())?;
    Ok(ExitCode::SUCCESS)
}

fn lines(opened: &Opened, fields: &mut Fields<'_>, record: &Record, width: usize, hex: bool) -> Vec<String> {
    let line = |field: &Field, bytes: &[u8]| {
        let shown = match field.value(bytes) {
            Value::Text(text) if text.is_empty() && field.is_filler => return None,
            Value::Bytes(_) if field.is_valid(bytes) || field.is_filler => field.dump(bytes),
            Value::Bytes(_) => format!("{}  invalid", field.dump(bytes)),
            value if hex => format!("{value}  {}", field.codes(bytes)),
            value => value.to_string(),
        };
        Some(format!("  {:width$}  {shown}\n", field.name))
    };
    let text = |name, bytes: &[u8]| line(&Field::text(name, bytes.len(), opened.definition.charset), bytes);
    let found =
        fields.of(&record.bytes).map(|found| found.filter_map(|(field, bytes)| line(field, bytes)).collect::<Vec<_>>());
    match found {
        Ok(lines) => lines.into_iter().chain(text("_rest", fields.rest(&record.bytes))).collect(),
        Err(fault) => {
            let fault = format!("  invalid: {}\n", fault.to_string().replace('\n', "\n  "));
            std::iter::once(fault).chain(text("_record", &record.bytes)).collect()
        }
    }
}

pub fn check(opened: &Opened, reader: &mut Reader<'_>, report: MessageFormat) -> Result<ExitCode, Failure> {
    let (mut tally, mut progress) =
        (Tally::new(&opened.definition), Progress::new(&opened.path, opened.format, report));
    let outcome = loop {
        match reader.read() {
            Ok(Some(record)) => {
                tally.add(record);
                progress.add(record);
            }
            other => break other.map(drop),
        }
    };
    drop(progress);
    let mut text = String::new();
    for finding in tally.findings() {
        let subject = finding.field.as_deref().unwrap_or("whole records");
        let first = finding.first.to_string().replace('\n', "\n  ");
        text += &format!("{subject}: {} invalid\n  first in record {}: {first}\n", finding.count, finding.record);
    }
    text += &format!("{}, {} invalid\n", diagnostic::count(tally.records, "record"), tally.bad_records);
    output::show(&text)?;
    outcome?;
    Ok(ExitCode::from(u8::from(tally.bad_records > 0)))
}
