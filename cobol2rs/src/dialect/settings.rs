//! The rules that `--set NAME=VALUE` changes.

use super::{
    BinarySize, Checks, ControlFlow, FileErrors, Locking, Profile, ReportLayout, StorageForm, Transactions,
    VariableTables,
};

/// A setting's name, and each of its values with what that does.
type Setting = (&'static str, &'static [(&'static str, fn(&mut Profile))]);

const SETTINGS: &[Setting] = &[
    (
        "binary-size",
        &[
            ("1-2-4-8", |profile| profile.binary_size = BinarySize::PowersOfTwo),
            ("2-4-8", |profile| profile.binary_size = BinarySize::Halfwords),
            ("1--8", |profile| profile.binary_size = BinarySize::Fewest),
            ("2-4-8-16", |profile| profile.binary_size = BinarySize::FewestRounded),
            ("1--8-signed", |profile| profile.binary_size = BinarySize::FewestSigned),
            ("1--8-short", |profile| profile.binary_size = BinarySize::Short),
            ("2-4-8-12", |profile| profile.binary_size = BinarySize::Words { least: 2 }),
            ("1-2-4-8-12", |profile| profile.binary_size = BinarySize::Words { least: 1 }),
        ],
    ),
    (
        "binary-byteorder",
        &[
            ("big-endian", |profile| profile.binary_big_endian = true),
            ("native", |profile| profile.binary_big_endian = false),
        ],
    ),
    (
        "binary-truncate",
        &[("yes", |profile| profile.binary_truncate = true), ("no", |profile| profile.binary_truncate = false)],
    ),
    ("debug-lines", &[("yes", |profile| profile.debug_lines = true), ("no", |profile| profile.debug_lines = false)]),
    (
        "collating-sequence",
        &[("ascii", |profile| profile.ebcdic_order = false), ("ebcdic", |profile| profile.ebcdic_order = true)],
    ),
    (
        "report-layout",
        &[
            ("gnucobol", |profile| profile.report_layout = ReportLayout::GnuCobol),
            ("standard", |profile| profile.report_layout = ReportLayout::Standard),
        ],
    ),
    (
        "checks",
        &[
            ("ranges", |profile| profile.checks = Checks::Ranges),
            ("all", |profile| profile.checks = Checks::All),
            ("none", |profile| profile.checks = Checks::None),
        ],
    ),
    ("deadline", &[("yes", |profile| profile.deadline = true), ("no", |profile| profile.deadline = false)]),
    (
        "odo-slide",
        &[
            ("yes", |profile| profile.variable_tables = VariableTables::Sliding),
            ("no", |profile| {
                if profile.variable_tables == VariableTables::Sliding {
                    profile.variable_tables = VariableTables::Fixed
                }
            }),
        ],
    ),
    (
        "complex-odo",
        &[
            ("yes", |profile| {
                if profile.variable_tables == VariableTables::Last {
                    profile.variable_tables = VariableTables::Fixed
                }
            }),
            ("no", |profile| profile.variable_tables = VariableTables::Last),
        ],
    ),
    (
        "dpc-in-data",
        &[
            ("none", |profile| profile.decimal_comma_in = (false, false)),
            ("xml", |profile| profile.decimal_comma_in = (true, false)),
            ("json", |profile| profile.decimal_comma_in = (false, true)),
            ("all", |profile| profile.decimal_comma_in = (true, true)),
        ],
    ),
    (
        "assign-clause",
        &[
            ("dynamic", |profile| profile.external_assign = false),
            ("external", |profile| profile.external_assign = true),
        ],
    ),
    (
        "pretty-display",
        &[("yes", |profile| profile.pretty_display = true), ("no", |profile| profile.pretty_display = false)],
    ),
    (
        "functions-all",
        &[("yes", |profile| profile.bare_functions = true), ("no", |profile| profile.bare_functions = false)],
    ),
    (
        "larger-redefines",
        &[("yes", |profile| profile.larger_redefines = true), ("no", |profile| profile.larger_redefines = false)],
    ),
    (
        "indirect-redefines",
        &[("yes", |profile| profile.indirect_redefines = true), ("no", |profile| profile.indirect_redefines = false)],
    ),
    (
        "relax-level-hierarchy",
        &[("yes", |profile| profile.uneven_levels = true), ("no", |profile| profile.uneven_levels = false)],
    ),
    (
        "display-sign",
        &[
            ("separate", |profile| profile.overpunched_display = false),
            ("overpunched", |profile| profile.overpunched_display = true),
        ],
    ),
    (
        "justify-values",
        &[("yes", |profile| profile.justifies_values = true), ("no", |profile| profile.justifies_values = false)],
    ),
    ("write-after", &[("yes", |profile| profile.write_after = true), ("no", |profile| profile.write_after = false)]),
    ("trace", &[("yes", |profile| profile.trace = true), ("no", |profile| profile.trace = false)]),
    ("perform-osvs", &[("yes", |profile| profile.open_exits = true), ("no", |profile| profile.open_exits = false)]),
    (
        "sticky-linkage",
        &[("yes", |profile| profile.sticky_linkage = true), ("no", |profile| profile.sticky_linkage = false)],
    ),
    (
        "filename-mapping",
        &[("yes", |profile| profile.maps_file_names = true), ("no", |profile| profile.maps_file_names = false)],
    ),
    ("relaxed-syntax-check", &[("yes", |profile| profile.strict = false), ("no", |profile| profile.strict = true)]),
    (
        "assert",
        &[
            ("yes", |profile| profile.extensions.assertions = true),
            ("no", |profile| profile.extensions.assertions = false),
        ],
    ),
    (
        "check-divisors",
        &[
            ("yes", |profile| profile.extensions.checks_divisors = true),
            ("no", |profile| profile.extensions.checks_divisors = false),
        ],
    ),
    (
        "read-variables",
        &[
            ("all", |profile| profile.extensions.read_variables = profile.extensions.variables.into()),
            ("named", |profile| profile.extensions.read_variables.clear()),
        ],
    ),
    (
        "intermediate-digits",
        &[
            ("20", |profile| profile.extensions.significant_digits = Some(20)),
            ("33", |profile| profile.extensions.significant_digits = Some(33)),
            ("all", |profile| profile.extensions.significant_digits = None),
        ],
    ),
    (
        "return-code-size",
        &[
            ("2", |profile| profile.extensions.has_short_codes = true),
            ("4", |profile| profile.extensions.has_short_codes = false),
        ],
    ),
    (
        "comp-5-truncate",
        &[
            ("yes", |profile| profile.extensions.comp_5_truncate = true),
            ("no", |profile| profile.extensions.comp_5_truncate = false),
        ],
    ),
    (
        "accept-update",
        &[("no", |profile| profile.screens.updates = false), ("yes", |profile| profile.screens.updates = true)],
    ),
    (
        "exception-keys",
        &[
            ("always", |profile| profile.screens.keys_need_phrase = false),
            ("with-phrase", |profile| profile.screens.keys_need_phrase = true),
        ],
    ),
    (
        "clamp-parts",
        &[
            ("yes", |profile| profile.extensions.clamps_parts = true),
            ("no", |profile| profile.extensions.clamps_parts = false),
        ],
    ),
    (
        "whole-table-length",
        &[
            ("yes", |profile| profile.extensions.measures_whole_tables = true),
            ("no", |profile| profile.extensions.measures_whole_tables = false),
        ],
    ),
    (
        "sync-limit",
        &[
            ("1", |profile| profile.extensions.sync_limit = Some(1)),
            ("2", |profile| profile.extensions.sync_limit = Some(2)),
            ("4", |profile| profile.extensions.sync_limit = Some(4)),
            ("8", |profile| profile.extensions.sync_limit = Some(8)),
        ],
    ),
    ("file-server", &[("yes", |profile| profile.file_server = true), ("no", |profile| profile.file_server = false)]),
    (
        "lock-mode",
        &[
            ("none", |profile| profile.extensions.locks.implied = None),
            ("manual", |profile| profile.extensions.locks.implied = Some(Locking::Manual)),
            ("automatic", |profile| profile.extensions.locks.implied = Some(Locking::Automatic)),
        ],
    ),
    (
        "transactions",
        &[
            ("yes", |profile| profile.extensions.locks.transactions = Transactions::Kept),
            ("ignored", |profile| profile.extensions.locks.transactions = Transactions::Ignored),
        ],
    ),
    (
        "file-errors",
        &[
            ("without-status", |profile| profile.extensions.file_errors = FileErrors::WithoutStatus),
            ("serious", |profile| profile.extensions.file_errors = FileErrors::Serious),
            ("always", |profile| profile.extensions.file_errors = FileErrors::Always),
            ("never", |profile| profile.extensions.file_errors = FileErrors::Never),
        ],
    ),
    ("compatibility", &[("rm", Profile::follow_rm_cobol), ("icobol", Profile::follow_icobol)]),
    (
        "usages",
        &[
            ("mf", |profile| profile.read_usages_as(super::MICRO_FOCUS_USAGES)),
            ("acu", Profile::read_as_acucobol),
            ("rm", |profile| profile.read_usages_as(super::vendors::RM_USAGES)),
            ("float", |profile| {
                profile.read_usages_as(&["FLOAT-SHORT COMP-1 COMPUTATIONAL-1", "FLOAT-LONG COMP-2 COMPUTATIONAL-2"])
            }),
        ],
    ),
    (
        "storage",
        &[
            ("auto", |profile| profile.storage = StorageForm::Auto),
            ("bytes", |profile| profile.storage = StorageForm::Bytes),
            ("general", |profile| profile.storage = StorageForm::General),
        ],
    ),
    (
        "control-flow",
        &[
            ("auto", |profile| profile.control_flow = ControlFlow::Auto),
            ("general", |profile| profile.control_flow = ControlFlow::General),
        ],
    ),
];

/// Other names that releases of OpenCOBOL and GnuCOBOL have had for a setting.
const ALIASES: &[(&str, &str)] = &[
    ("larger-redefines-ok", "larger-redefines"),
    ("relax-syntax-checks", "relaxed-syntax-check"),
    ("odoslide", "odo-slide"),
];

impl Profile {
    /// Changes one rule. The error lists the names or values that are valid.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let name = choose(ALIASES, name).unwrap_or(name);
        if let Some(outcome) = self.set_source_rule(name, value).or_else(|| self.set_machine_rule(name, value)) {
            return outcome;
        }
        let values = choose(SETTINGS, name).map_err(|valid| {
            format!(
                "unknown setting `{name}`; the settings are {valid}, {}, {}",
                super::machine::NAMES,
                super::source_rules::NAMES
            )
        })?;
        let apply = choose(values, value)
            .map_err(|valid| format!("`{value}` is not a value of `{name}`; its values are {valid}"))?;
        apply(self);
        Ok(())
    }
}

/// The entry called `name`, or else the names that there are.
fn choose<T: Copy>(entries: &[(&str, T)], name: &str) -> Result<T, String> {
    match entries.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)) {
        Some(entry) => Ok(entry.1),
        None => Err(entries.iter().map(|entry| entry.0).collect::<Vec<_>>().join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_setting_changes_only_its_own_rule() {
        let mut profile = Profile::default();
        profile.set("binary-size", "1--8").unwrap();
        profile.set("Collating-Sequence", "EBCDIC").unwrap();
        assert_eq!(profile, Profile { binary_size: BinarySize::Fewest, ebcdic_order: true, ..Profile::default() });
    }

    #[test]
    fn errors_list_what_is_valid() {
        let mut profile = Profile::default();
        assert_eq!(
            profile.set("checks", "some").unwrap_err(),
            "`some` is not a value of `checks`; its values are ranges, all, none"
        );
        assert!(profile.set("speed", "high").unwrap_err().contains("binary-size, binary-byteorder"));
    }
}
