//! What a new user starts from: a project, and the spec's schema for an editor.

use std::path::Path;

use relitab_base::{Error, Result};
use serde_json::{Value, json};

use super::arguments::ProjectKind;

/// The JSON Schema of a spec, from the built-in YAML.
pub(super) fn schema() -> String {
    let mut schema: Value = serde_yaml::from_str(crate::reference::SCHEMA).expect("the built-in schema is valid YAML");
    set_references_apart(&mut schema);
    format!("{schema:#}\n")
}

/// Puts each `$ref` that has other keys beside it into an `allOf`, since draft 7 would ignore those keys.
fn set_references_apart(node: &mut Value) {
    match node {
        Value::Array(items) => items.iter_mut().for_each(set_references_apart),
        Value::Object(entries) => {
            entries.values_mut().for_each(set_references_apart);
            if entries.len() > 1
                && let Some(target) = entries.remove("$ref")
            {
                entries.insert("allOf".to_owned(), json!([{"$ref": target}]));
            }
        }
        _ => {}
    }
}

/// Writes the files of a new project into a folder. It overwrites nothing.
pub(super) fn create(folder: &Path, kind: ProjectKind) -> Result<()> {
    let of_the_kind: &[(&str, &str)] = match kind {
        ProjectKind::Paper => &[("experiments/paper.yaml", include_str!("../../assets/starter/paper.yaml"))],
        ProjectKind::Safety => &[
            ("devices.csv", include_str!("../../assets/starter/safety/devices.csv")),
            ("library/voting.yaml", include_str!("../../assets/starter/safety/voting.yaml")),
            ("experiments/verification.yaml", include_str!("../../assets/starter/safety/verification.yaml")),
        ],
    };
    let workflow = include_str!("../../assets/starter/check.yml").replace("<VERSION>", env!("CARGO_PKG_VERSION"));
    let shared = [
        ("Makefile", include_str!("../../assets/starter/Makefile")),
        (".github/workflows/check.yml", &workflow),
        ("relitab.schema.json", &schema()),
    ];
    let files = Vec::from_iter(of_the_kind.iter().chain(&shared).map(|(name, text)| (folder.join(name), *text)));
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Error::input(format!("{} exists already", taken.display())).hint("choose another folder"));
    }
    files.iter().try_for_each(|(path, text)| {
        let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(path, text));
        written.map_err(|error| Error::write(format!("cannot write {}: {error}", path.display())))
    })
}
