//! The source of the runtime crates, which is inside this program, made fit to stand without its workspace.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use include_dir::Dir;
use toml::{Table, Value, toml};

use super::Files;

/// The crate on which generated code depends.
pub(super) const NAME: &str = "cobol-rt";
/// The folder that holds a folder for each crate.
pub(super) const FOLDER: &str = "runtime";
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");
pub(super) const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");
pub(super) const EDITION: &str = "2024";

/// The feature under which a crate hands over its source. A copy has no need of it.
const SOURCE_FEATURE: &str = "source";

static MACROS_SOURCE: (&str, Dir<'_>) = cobol_macros::source!();

pub(super) static CRATES: LazyLock<[Crate; 3]> = LazyLock::new(|| {
    [
        Crate::new(NAME, &cobol_rt::SOURCE),
        Crate::new("cobol-macros", &MACROS_SOURCE),
        Crate::new("cobol-picture", &cobol_picture::SOURCE),
    ]
});

pub(super) struct Crate {
    pub name: &'static str,
    /// As in the workspace, or as `cargo package` rewrote it.
    manifest: Table,
    src: &'static Dir<'static>,
}

pub(super) fn is_own_crate(name: &str) -> bool {
    CRATES.iter().any(|own| own.name == name)
}

/// All the files of all the crates, under [`FOLDER`].
pub(super) fn files() -> Files {
    let mut files = Files::new();
    for own in CRATES.iter() {
        files.insert(format!("{FOLDER}/{}/Cargo.toml", own.name), own.standalone_manifest().to_string().into());
        add_sources(own.src, &format!("{FOLDER}/{}/src", own.name), &mut files);
    }
    files
}

fn add_sources(folder: &Dir<'_>, prefix: &str, files: &mut Files) {
    for file in folder.files() {
        let path = file.path().to_string_lossy().replace('\\', "/");
        if !path.split('/').any(|part| part == "tests" || part == "tests.rs" || part.starts_with('.')) {
            let contents =
                file.contents_utf8().map_or_else(|| file.contents().into(), |text| without_tests(text).into());
            files.insert(format!("{prefix}/{path}"), contents);
        }
    }
    folder.dirs().for_each(|inner| add_sources(inner, prefix, files));
}

/// Clippy sees to it that nothing follows an inline module of tests.
fn without_tests(text: &str) -> String {
    let code = text.split_once("\n#[cfg(test)]\nmod tests {").map_or(text, |(code, _)| code);
    code.replace("#[cfg(test)]\nmod tests;\n", "")
}

impl Crate {
    fn new(name: &'static str, (manifest, src): &'static (&str, Dir<'static>)) -> Self {
        Self { name, manifest: manifest.parse().expect("cargo has read this manifest"), src }
    }

    /// The packages on which the crate depends, on any target, when it has the given features.
    pub fn dependencies<'f>(&'f self, features: impl IntoIterator<Item = &'f str>) -> BTreeSet<&'f str> {
        let enabled = self.enabled_by(features);
        let targets = self.table("target").flat_map(|(_, target)| target.get("dependencies")?.as_table()).flatten();
        self.table("dependencies")
            .chain(targets)
            .filter(|(name, entry)| !is_optional(entry) || enabled.contains(name.as_str()))
            .map(|(name, entry)| entry.get("package").and_then(Value::as_str).unwrap_or(name))
            .collect()
    }

    /// The features and optional dependencies that `features` turn on, with themselves.
    fn enabled_by<'f>(&'f self, features: impl IntoIterator<Item = &'f str>) -> BTreeSet<&'f str> {
        let mut enabled = BTreeSet::new();
        let mut pending: Vec<&str> = features.into_iter().collect();
        while let Some(entry) = pending.pop() {
            let entry = entry.trim_start_matches("dep:");
            let name = entry.split_once('/').map_or(entry, |(dependency, _)| dependency);
            if enabled.insert(name) {
                let implied = self.manifest.get("features").and_then(|features| features.get(name)?.as_array());
                pending.extend(implied.into_iter().flatten().filter_map(Value::as_str));
            }
        }
        enabled
    }

    fn standalone_manifest(&self) -> Table {
        let name = self.name;
        let license = env!("CARGO_PKG_LICENSE");
        let mut manifest = toml! {
            [package]
            name = name
            version = VERSION
            edition = EDITION
            rust-version = RUST_VERSION
            license = license
            publish = false
        };
        let mut put = |key: &str, table: Table| {
            if !table.is_empty() {
                manifest.insert(key.into(), table.into());
            }
        };
        let kept = |key, keep: &dyn Fn(&str) -> bool| {
            self.table(key).filter(|(name, _)| keep(name)).map(|(name, value)| (name.clone(), value.clone())).collect()
        };
        let mut lib: Table = kept("lib", &|key| key == "proc-macro");
        lib.extend(toml! { test = false doctest = false });
        put("lib", lib);

        let only_for_source = &self.dependencies([SOURCE_FEATURE]) - &self.dependencies([]);
        let mut dependencies: Table = kept("dependencies", &|name| !only_for_source.contains(name));
        for (name, entry) in dependencies.iter_mut().filter(|(name, _)| is_own_crate(name)) {
            if let Some(entry) = entry.as_table_mut() {
                entry.insert("path".into(), format!("../{name}").into());
            }
        }
        put("dependencies", dependencies);

        let mut targets: Table = kept("target", &|_| true);
        for target in targets.iter_mut().filter_map(|(_, target)| target.as_table_mut()) {
            target.remove("dev-dependencies");
        }
        put("target", targets);
        put("features", kept("features", &|name| name != SOURCE_FEATURE));
        let source_cfg = format!("cfg(feature, values({SOURCE_FEATURE:?}))");
        put("lints", toml! { rust.unexpected_cfgs = { level = "warn", check-cfg = [source_cfg] } });
        manifest
    }

    fn table(&self, key: &str) -> impl Iterator<Item = (&String, &Value)> + use<'_> {
        self.manifest.get(key).and_then(Value::as_table).into_iter().flatten()
    }
}

fn is_optional(dependency: &Value) -> bool {
    dependency.get("optional").and_then(Value::as_bool) == Some(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A manifest in the form that `cargo package` gives it.
    static PACKAGED: (&str, Dir<'_>) = (
        r#"
        [package]
        name = "cobol-rt"
        readme = "README.md"
        [[test]]
        name = "files"
        [dependencies]
        cobol-macros = { version = "0.1.0" }
        include_dir = { version = "0.7", optional = true }
        store = { version = "1", optional = true }
        [dev-dependencies]
        checker = "1"
        [target.'cfg(unix)'.dependencies]
        system = "1"
        [features]
        default = ["indexed"]
        indexed = ["dep:store"]
        source = ["dep:include_dir"]
        "#,
        Dir::new("", &[]),
    );

    #[test]
    fn features_decide_the_dependencies() {
        let own = Crate::new(NAME, &PACKAGED);
        assert_eq!(Vec::from_iter(own.dependencies([])), ["cobol-macros", "system"]);
        assert_eq!(Vec::from_iter(own.dependencies(["default"])), ["cobol-macros", "store", "system"]);
    }

    #[test]
    fn a_copy_keeps_only_what_building_needs() {
        let manifest = Crate::new(NAME, &PACKAGED).standalone_manifest();
        assert_eq!(manifest["dependencies"]["cobol-macros"]["path"].as_str(), Some("../cobol-macros"));
        let text = manifest.to_string();
        assert!(["store", "system", "indexed"].iter().all(|kept| text.contains(kept)), "{text}");
        assert!(!["include_dir", "checker", "README", "files"].iter().any(|dropped| text.contains(dropped)), "{text}");
    }
}
