//! `cobol2rs data`: settles the form of each file, and moves or shows its records.

mod arguments;
mod inspect;
mod progress;

use std::path::PathBuf;
use std::process::ExitCode;

use cobol2rs::data::{self, Converter, Definition, Form, Format, Leeway, Reader, Writer};
use cobol2rs::diagnostic::count;

use super::Failure;
use super::report::MessageFormat;
pub use arguments::Command;
use arguments::{Input, Layout, Transfer};
use progress::Progress;

impl From<data::Error> for Failure {
    fn from(error: data::Error) -> Self {
        Self::Other(error.to_string())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Job {
    Inspect,
    Convert,
    Load,
    Unload,
}

/// The file to read, with all settled about it.
struct Opened {
    path: PathBuf,
    definition: Definition,
    format: Format,
    form: Form,
}

pub(super) fn carry_out(command: Command, report: MessageFormat) -> Result<ExitCode, Failure> {
    match command {
        Command::Show { input, skip, count, hex } => {
            let opened = settle(&input, Job::Inspect, &Form::default(), report)?;
            note_undecided(&opened.definition, report);
            inspect::show(&opened, &mut opened.reader(true)?, skip, count, hex)
        }
        Command::Check { input } => {
            let opened = settle(&input, Job::Inspect, &Form::default(), report)?;
            note_undecided(&opened.definition, report);
            inspect::check(&opened, &mut opened.reader(true)?, report)
        }
        Command::Convert(transfer) => carry(&transfer, Job::Convert, report),
        Command::Load(transfer) => carry(&transfer, Job::Load, report),
        Command::Unload(transfer) => carry(&transfer, Job::Unload, report),
        Command::UnloadProgram { layout, output, force } => {
            let program = data::unload_program(&define(&layout, &Form::default(), true, report)?);
            match output {
                Some(path) => Writer::put(&path, force, &program)?,
                None => super::output::show(&program)?,
            }
            Ok(ExitCode::SUCCESS)
        }
    }
}

/// Reads the COBOL for a file of some form. Only the first reading gives warnings.
fn define(layout: &Layout, form: &Form, is_first: bool, report: MessageFormat) -> Result<Definition, Failure> {
    let options = form.options(&layout.options().map_err(Failure::Other)?)?;
    let analysed = data::analyse(&layout.source, &options)?;
    if is_first || analysed.is_refused() {
        report.diagnostics(&analysed.diagnostics, &analysed.map);
    }
    if analysed.is_refused() {
        return Err(Failure::Refused);
    }
    let definition = Definition::of(&analysed, &layout.selection())?;
    if definition.charset.is_ebcdic() && definition.layout.has_one_byte_binary() {
        report.warning("a binary item takes one byte here, and two on a mainframe; for its data, give --dialect ibm");
    }
    Ok(definition)
}

/// The format of a file that is not keyed, where nothing names one. A code page speaks against lines.
fn unkeyed(definition: &Definition, form: &Form) -> Format {
    let is_lines = definition.usual_format() == Format::Lines && !form.charset.is_some_and(|it| it.is_ebcdic());
    if is_lines { Format::Lines } else { definition.sequential_format() }
}

/// `other` is the form of the file to be written, whose character set and signs values are stored in.
fn settle(input: &Input, job: Job, other: &Form, report: MessageFormat) -> Result<Opened, Failure> {
    let form = input.from.clone().unwrap_or_default().or_found(&input.path)?;
    let is_exchange = form.format.is_some_and(Format::is_exchange);
    let definition =
        define(&input.layout, if is_exchange && job != Job::Inspect { other } else { &form }, true, report)?;
    let format = form.format.unwrap_or(match (job, definition.usual_format()) {
        (Job::Unload, Format::Indexed) => Format::Indexed,
        (Job::Inspect | Job::Convert, usual) if usual.is_served() && !input.path.exists() => usual,
        (Job::Inspect | Job::Convert | Job::Unload, Format::Relative) => Format::Relative,
        _ => unkeyed(&definition, &form),
    });
    if job == Job::Unload && !matches!(format, Format::Indexed | Format::Relative) {
        let problem = data::Error::new(format!("{} is not known to be indexed or relative", input.path.display()));
        return Err(problem.with_help("give --from relative if it is, or else use `data convert`").into());
    }
    match Reader::doubt(&input.path, &definition, format) {
        Some(doubt) if input.from.as_ref().is_none_or(|it| it.format.is_none() || it.charset.is_none()) => {
            Err(doubt.into())
        }
        _ => Ok(Opened { path: input.path.clone(), definition, format, form }),
    }
}

impl Opened {
    fn reader(&self, keeps_invalid: bool) -> data::Result<Reader<'_>> {
        Reader::open(&self.path, &self.definition, self.format, Leeway::new(&self.form, keeps_invalid))
    }
}

fn note_undecided(definition: &Definition, report: MessageFormat) {
    for names in definition.layout.undecided() {
        report.note(&format!("{} describe the same bytes; the first is used unless --use chooses", names.join(", ")));
    }
}

fn output_format(job: Job, input: &Opened, definition: &Definition, form: &Form) -> data::Result<Format> {
    match (job, form.format, input.format) {
        (Job::Load, named, _) => match named.unwrap_or(definition.usual_format()) {
            format @ (Format::Indexed | Format::Relative) => Ok(format),
            _ => Err(data::Error::new("`load` makes an indexed or relative file, and the layout describes neither")
                .with_help("give --key for an indexed file or --to relative, or else use `data convert`")),
        },
        (_, Some(format), _) => Ok(format),
        (Job::Unload, None, Format::Relative) => Ok(Format::Unload),
        (Job::Convert, None, format @ (Format::Indexed | Format::Relative)) => Ok(format),
        (Job::Convert, None, Format::Fixed) if definition.usual_format() != Format::Lines => Ok(Format::Fixed),
        _ => Ok(unkeyed(definition, form)),
    }
}

fn carry(transfer: &Transfer, job: Job, report: MessageFormat) -> Result<ExitCode, Failure> {
    let Transfer { input, output, to, force, keep_invalid } = transfer;
    let form = output.iter().fold(to.clone().unwrap_or_default(), |form, path| form.or_named(path));
    let opened = settle(input, job, &form, report)?;
    let is_exchange = opened.format.is_exchange() || form.format.is_some_and(Format::is_exchange);
    let definition = if is_exchange { opened.definition.clone() } else { define(&input.layout, &form, false, report)? };
    if is_exchange {
        note_undecided(&definition, report);
    }
    let (format, leeway) = (output_format(job, &opened, &definition, &form)?, Leeway::new(&form, *keep_invalid));
    let mut converter = Converter::new(&opened.definition, &definition, leeway)?;
    let mut reader = opened.reader(*keep_invalid)?;
    if let Some(path) = output
        && let Ok(written) = path.canonicalize()
        && [&input.path, &input.layout.source].iter().any(|read| read.canonicalize().is_ok_and(|it| it == written))
    {
        return Err(Failure::Other(format!("{} is also read; write to another name", path.display())));
    }
    let mut writer = Writer::create(output.as_deref(), *force, &definition, format, reader.is_numbered(), leeway)?;
    let mut progress = Progress::new(&opened.path, opened.format, report);
    while let Some(record) = reader.read()? {
        progress.add(record);
        if let Err(cause) = converter.convert(record).and_then(|record| writer.write(record)) {
            return Err(reader.blame(cause).into());
        }
    }
    drop(progress);
    reader.warning().into_iter().chain(writer.finish()?).for_each(|warning| report.warning(&warning));
    if let Some(path) = output {
        let is_utf8 = format.is_exchange() || format == Format::Lines;
        let charset = if is_utf8 { String::new() } else { format!(",{}", definition.charset.name()) };
        report.note(&format!(
            "wrote {} to {} as {}{charset}",
            count(reader.count(), "record"),
            path.display(),
            format.name()
        ));
    }
    Ok(ExitCode::SUCCESS)
}
