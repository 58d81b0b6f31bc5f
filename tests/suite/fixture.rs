//! What the tests share: small specs, scratch folders and the command.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use relitab::{Error, Report, Spec};

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn try_spec(body: &str) -> Result<Spec, Error> {
    Spec::from_yaml("test.yaml", &format!("spec: 1\n{body}"))
}

#[track_caller]
pub fn ok<T>(result: Result<T, Error>) -> T {
    result.unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn spec(body: &str) -> Spec {
    ok(try_spec(body))
}

/// A spec with one model, `m`, given in YAML's flow style.
#[track_caller]
pub fn model(fields: &str) -> Spec {
    spec(&format!("models:\n  m: {{{}}}", fields.replace('\n', " ")))
}

#[track_caller]
pub fn value(spec: &Spec, expression: &str) -> f64 {
    ok(relitab::eval(spec, expression)).value
}

pub fn try_report(body: &str) -> Result<Report, Error> {
    relitab::verify(&relitab::run(&try_spec(body)?)?)
}

#[track_caller]
pub fn column(spec: &Spec, experiment: &str, name: &str) -> Vec<f64> {
    let results = ok(relitab::run(spec));
    results.frame(experiment).unwrap().column(name).unwrap().f64().unwrap().into_no_null_iter().collect()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64, what: &str) {
    let is_close =
        found == expected || (expected.is_finite() && (found - expected).abs() <= tolerance * expected.abs());
    assert!(is_close, "{what}: found {found:e}, expected {expected:e}");
}

/// Each expression must have its value, to a relative tolerance.
#[track_caller]
pub fn assert_values(spec: &Spec, tolerance: f64, expected: &[(&str, f64)]) {
    for (expression, expected) in expected {
        assert_close(value(spec, expression), *expected, tolerance, expression);
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "expected `{part}` in:\n{text}");
}

pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A scratch folder in which to run the command.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, text: &str) -> Self {
        let folder = Self::new();
        folder.write(name, text);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) {
        assert_contains(&self.read(name), from);
        self.write(name, self.read(name).replacen(from, to, 1));
    }

    #[track_caller]
    pub fn relitab(&self, arguments: &[&str], code: i32) -> Outcome {
        let output =
            Command::new(env!("CARGO_BIN_EXE_relitab")).args(arguments).current_dir(self.0.path()).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let outcome = Outcome { code: output.status.code().unwrap(), stdout, stderr };
        assert_eq!(outcome.code, code, "{}{}", outcome.stdout, outcome.stderr);
        outcome
    }

    /// Every file below a folder, by its path from there.
    pub fn files(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(name)).unwrap().map(Result::unwrap) {
            let own = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                files.extend(
                    self.files(&format!("{name}/{own}"))
                        .into_iter()
                        .map(|(path, bytes)| (format!("{own}/{path}"), bytes)),
                );
            } else {
                files.insert(own, fs::read(entry.path()).unwrap());
            }
        }
        files
    }
}

/// Asserts that an expression is an error with some words in it.
#[track_caller]
pub fn assert_refused(spec: &Spec, expression: &str, words: &str) {
    assert_contains(&relitab::eval(spec, expression).unwrap_err().to_string(), words);
}

/// A folder with a copy of one of the repository's specs, as `paper.yaml`.
pub fn copy_of(path: &str) -> Folder {
    Folder::with("paper.yaml", &fs::read_to_string(in_repository(path)).unwrap())
}

pub fn csv_rows(path: &Path) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}
