//! The rules that come from the machine: its character set, signs and arithmetic.

use cobol_picture::{Charset, InvalidData, Signs};

use super::Profile;

/// The names that [`Profile::set_machine_rule`] knows.
pub(super) const NAMES: &str = "charset, sign, numproc, trunc, arith, invalid-data, auto-initialize";

/// The digits that intermediate results keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// All of them, and 38 places of a quotient.
    Exact,
    /// IBM's ARITH(COMPAT): as many as the operands call for, up to 30.
    Compat,
    /// IBM's ARITH(EXTEND): up to 31, and extended floating point.
    Extend,
}

impl Profile {
    /// Changes a rule of the machine, or gives `None` if `name` is not one.
    pub(super) fn set_machine_rule(&mut self, name: &str, value: &str) -> Option<Result<(), String>> {
        let invalid = |valid: &str| Some(Err(format!("`{value}` is not a value of `{name}`; its values are {valid}")));
        let conventions = &mut self.conventions;
        match (name.to_ascii_lowercase().as_str(), value.to_ascii_lowercase().as_str()) {
            ("charset", _) => return Some(Charset::named(value).map(|charset| conventions.set_charset(charset))),
            ("sign", "ascii" | "acu" | "mbp" | "realia" | "vax") if conventions.charset.is_ebcdic() => {
                return Some(Err("EBCDIC memory cannot have ASCII signs".into()));
            }
            ("sign", "ascii") => conventions.signs = Signs::Ascii,
            ("sign", "ebcdic") | ("numproc", "nopfd" | "mig") => conventions.signs = Signs::Ebcdic,
            ("sign", "acu") => conventions.signs = Signs::Acucobol,
            ("sign", "mbp") => conventions.signs = Signs::Mbp,
            ("sign", "realia") => conventions.signs = Signs::Realia,
            ("sign", "vax") => conventions.signs = Signs::Vax,
            ("sign", _) => return invalid("ascii, ebcdic, acu, mbp, realia, vax"),
            ("numproc", "pfd") => conventions.signs = Signs::Preferred,
            ("numproc", _) => return invalid("nopfd, pfd, mig"),
            ("trunc", kind @ ("std" | "opt" | "bin")) => self.binary_truncate = kind == "std",
            ("trunc", _) => return invalid("std, opt, bin"),
            ("arith", "exact") => self.precision = Precision::Exact,
            ("arith", "compat") => self.precision = Precision::Compat,
            ("arith", "extend") => self.precision = Precision::Extend,
            ("arith", _) => return invalid("exact, compat, extend"),
            ("invalid-data", "stop") => conventions.invalid = InvalidData::Stop,
            ("invalid-data", "warn") => conventions.invalid = InvalidData::Warn,
            ("invalid-data", "lenient") => conventions.invalid = InvalidData::Lenient,
            ("invalid-data", _) => return invalid("stop, warn, lenient"),
            ("auto-initialize", "yes") => self.default_byte = None,
            ("auto-initialize", "no") => self.default_byte = Some(0),
            ("auto-initialize", code) if let Ok(code) = code.parse() => self.default_byte = Some(code),
            ("auto-initialize", _) => return invalid("yes, no, or the code of a byte from 0 to 255"),
            _ => return None,
        }
        Some(Ok(()))
    }
}
