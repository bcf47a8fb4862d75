//! The options of IBM's compiler, on a `CBL` or `PROCESS` line.

use cobol_picture::{Charset, Signs};

use super::Span;
use super::definitions::Definitions;
use crate::diagnostic::Diagnostic;
use crate::dialect::Precision;

/// Options that shape the listing, the object code or the checks, and that a correct program cannot observe.
const HARMLESS: &str = "\
    ADATA AFP ARCH AWO BLOCK0 BUF BUFSIZE C COMPILE COPYLOC D DATA DBCS DECK DLL DU DUMP DYN DYNAM EXPORTALL F FASTSRT \
    FLAG FLAGSTD FSRT HGPR INITCHECK LANG LANGUAGE LC LIB LINECOUNT LIST LP MAP MAXPCF MD MDECK NAME NSYMBOL NUM NUMBER \
    OBJ OBJECT OFF OFFSET OPT OPTIMIZE OUT OUTDD PGMN PGMNAME RENT RES RESIDENT RMODE RULES S SEQ SEQUENCE SERVICE SIZE \
    SOURCE SPACE SSR SSRANGE STGOPT SZ TERM TERMINAL TEST THREAD TUNE VBREF WORD X XREF";

pub(super) enum Problem {
    Ignored(String),
    Refused(String),
}

impl Problem {
    pub fn at(self, span: Span) -> Diagnostic {
        match self {
            Self::Ignored(option) => Diagnostic::warning(span, format!("the option `{option}` is ignored")),
            Self::Refused(message) => Diagnostic::error(span, message),
        }
    }
}

/// Carries out the options of a line, which ends at column 72.
pub(super) fn obey(line: &[u8], definitions: &mut Definitions<'_>) -> Vec<Problem> {
    let line = String::from_utf8_lossy(&line[..line.len().min(72)]).to_ascii_uppercase();
    let mut depth = 0;
    let words = line.trim_start_matches(|it: char| it.is_ascii_digit()).split(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && matches!(character, ' ' | ',' | ';' | '\t' | '\r')
    });
    let options = words.map(|word| word.trim_end_matches('.')).filter(|word| !word.is_empty()).skip(1);
    options.filter_map(|option| obey_one(option, definitions).err()).collect()
}

fn obey_one(option: &str, definitions: &mut Definitions<'_>) -> Result<(), Problem> {
    let (name, value) = option.split_once('(').unwrap_or((option, ""));
    let takes = |valid: &str| Err(Problem::Refused(format!("`{name}` takes {valid}")));
    let charset = definitions.profile.conventions.charset;
    let has_zones = definitions.profile.conventions.signs != Signs::Ascii;
    match (name, value.trim_end_matches(')').trim()) {
        ("ARITH" | "AR", "COMPAT" | "C") => definitions.change_rules(|rules| rules.precision = Some(Precision::Compat)),
        ("ARITH" | "AR", "EXTEND" | "E") => definitions.change_rules(|rules| rules.precision = Some(Precision::Extend)),
        ("ARITH" | "AR", _) => return takes("COMPAT or EXTEND"),
        ("TRUNC", kind @ ("STD" | "OPT" | "BIN" | "")) => {
            definitions.change_rules(|rules| rules.binary_truncate = Some(matches!(kind, "STD" | "")));
        }
        ("NOTRUNC", "") => definitions.change_rules(|rules| rules.binary_truncate = Some(false)),
        ("TRUNC", _) => return takes("STD, OPT or BIN"),
        ("NUMPROC", kind @ ("PFD" | "NOPFD" | "MIG")) if has_zones => {
            let signs = if kind == "PFD" { Signs::Preferred } else { Signs::Ebcdic };
            definitions.change_rules(|rules| rules.signs = Some(signs));
        }
        ("NUMPROC", _) if has_zones => return takes("PFD, NOPFD or MIG"),
        ("APOST" | "QUOTE" | "Q", "") => definitions.change_rules(|rules| rules.quote_is_apostrophe = name == "APOST"),
        ("CODEPAGE" | "CP", page) if charset.is_ebcdic() => match Charset::named(&format!("ebcdic-{page}")) {
            Ok(named) if named.codes() == charset.codes() => {}
            Ok(named) => return Err(Problem::Refused(format!("this program needs `--set charset={}`", named.name()))),
            Err(problem) => return Err(Problem::Refused(problem)),
        },
        ("INTDATE", "LILIAN") | ("CMPR2", "") => {
            return Err(Problem::Refused(format!("`{option}` is not supported yet")));
        }
        ("INTDATE", "ANSI") | ("NOCMPR2" | "ZWB", "") => {}
        _ if HARMLESS.split(' ').any(|it| it == name || Some(it) == name.strip_prefix("NO")) => {}
        _ => return Err(Problem::Ignored(option.into())),
    }
    Ok(())
}
