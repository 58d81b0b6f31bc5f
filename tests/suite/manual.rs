//! Every spec and command in the README and the manual is run, and must print what the page shows.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::fixture::*;

/// A line that stands for any number of lines.
const CUT: &str = "…";

/// Someone who works through one page, in a folder that has the examples.
struct Reader {
    folder: Folder,
    directory: PathBuf,
}

impl Reader {
    fn new() -> Self {
        let folder = Folder::new();
        let reader = Self { directory: folder.path(""), folder };
        reader.shell(&format!("cp -R '{}' .", in_repository("examples").display()));
        reader
    }

    /// The exit code, and all that is printed.
    fn shell(&self, command: &str) -> (i32, String) {
        let programs = Path::new(env!("CARGO_BIN_EXE_relitab")).parent().unwrap();
        let output = Command::new("sh")
            .args(["-c", &format!("PATH=\"$0:$PATH\"; exec 2>&1; {command}")])
            .arg(programs)
            .current_dir(&self.directory)
            .output()
            .unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    }

    /// The first line is a comment that names the file.
    fn save(&self, block: &str) {
        let (comment, text) = block.split_once('\n').unwrap();
        let name =
            comment.split(' ').find(|word| word.contains('.')).unwrap_or_else(|| panic!("no file for:\n{block}"));
        if comment.starts_with("# add to ") {
            self.folder.write(name, self.folder.read(name) + text);
        } else if self.folder.path(name).exists() {
            assert_eq!(self.folder.read(name), text, "the page shows another {name}");
        } else {
            self.folder.write(name, text);
        }
        if name.ends_with(".yaml") {
            let (code, printed) = self.shell(&format!("relitab check {name}"));
            assert!(code <= 1, "{printed}");
        }
    }

    fn follow_transcript(&mut self, block: &str) {
        for step in format!("\n{block}").split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            if let Some(directory) = command.strip_prefix("cd ") {
                self.directory.push(directory);
                continue;
            }
            let (code, printed) = self.shell(command);
            let [shown_lines, printed_lines] =
                [shown, &printed].map(|text| text.lines().map(str::trim_end).collect::<Vec<_>>());
            assert!(agrees(&shown_lines, &printed_lines), "`{command}` prints\n{printed}\nand the page shows\n{shown}");
            let is_shown = (code == 1 && shown.contains("mismatch ")) || (code > 1 && shown.starts_with("error: "));
            assert!(code == 0 || is_shown, "`{command}` exits {code}:\n{printed}");
        }
    }

    /// Commands that build relitab are already under way, so for those it is enough that they are understood.
    fn follow_instructions(&self, block: &str) {
        for command in block.lines().map(|line| line.split('#').next().unwrap().trim()) {
            let in_the_clone = |command: String| format!("cd '{}' && {command}", in_repository("").display());
            let (code, printed) = self.shell(&match command.split(' ').next() {
                Some("make") => in_the_clone(format!("{command} --dry-run")),
                Some("cargo") => in_the_clone(format!("{command} --help")),
                // tests/installs.sh does this.
                Some("pip") => continue,
                _ => command.to_owned(),
            });
            assert_eq!(code, 0, "`{command}` prints\n{printed}");
        }
    }
}

fn agrees(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [CUT, rest @ ..] => (0..=printed.len()).any(|skipped| agrees(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && agrees(rest, &printed[1..]),
    }
}

#[test]
fn every_page_shows_what_its_specs_and_commands_give() {
    let pages = fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut transcripts = 0;
    for path in pages.chain([in_repository("README.md")]) {
        println!("{}", path.display());
        let (page, mut reader) = (fs::read_to_string(&path).unwrap(), Reader::new());
        for fenced in page.split("```").skip(1).step_by(2) {
            let (language, block) = fenced.split_once('\n').unwrap();
            match language {
                "yaml" | "prism" | "jinja" => reader.save(block),
                "console" => reader.follow_transcript(block),
                "sh" => reader.follow_instructions(block),
                // Rust is run as a test of the library's documentation, and text is no example.
                "rust" | "text" => assert!(!block.contains("$ ") && !block.contains("spec: 1")),
                // The tests of the Python package run that page.
                "pycon" if path.ends_with("python.md") => {}
                _ => panic!("nothing runs a block of `{language}`"),
            }
            transcripts += usize::from(language == "console");
        }
    }
    assert!(transcripts > 30, "only {transcripts} transcripts");
}

#[test]
fn a_transcript_leaves_out_nothing_without_a_mark() {
    assert!(agrees(&["a", CUT, "d"], &["a", "b", "c", "d"]));
    assert!(!agrees(&["a", "d"], &["a", "b", "d"]) && !agrees(&[CUT, "b"], &["a", "b", "c"]));
}

#[test]
fn the_readme_has_the_table_of_its_example_and_the_counts_of_the_papers() {
    let folder = copy_of("examples/pumps.yaml");
    folder.relitab(&["run", "paper.yaml"], 0);
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    assert_contains(&readme, &folder.read("outputs/paper/tables/design.md"));

    let overview = fs::read_to_string(in_repository("outputs/README.md")).unwrap().replace("](", "](outputs/");
    overview.lines().filter(|line| line.starts_with('|')).for_each(|line| assert_contains(&readme, line));
    assert_contains(&overview, "96 rest on parameters");
    assert_contains(&readme, "96 rest on parameters");
}

#[test]
fn each_of_the_engineers_words_has_its_textbook_value() {
    let page = fs::read_to_string(in_repository("docs/spec.md")).unwrap();
    let table = page.split("| You want | Write |").nth(1).unwrap().split("\n\n").next().unwrap();
    let written: Vec<&str> = table.split('`').skip(1).step_by(2).collect();

    let (lam, mu, t) = (0.25_f64, 2.0, 3.0);
    let (sum, decayed) = (lam + mu, (-(lam + mu) * t).exp());
    let expected = [
        1.0 / lam,
        1.0 / mu,
        1.0 / lam,
        1.0 / lam + 1.0 / mu,
        lam * mu / sum,
        mu / sum,
        (mu + lam * decayed) / sum,
        mu / sum + lam * (1.0 - decayed) / (sum * sum * t),
        lam / sum,
        365.0 * 24.0 * 60.0 * lam / sum,
        (-lam * t).exp(),
        1.0 - (-lam * t).exp(),
        (-lam * t).exp(),
        1.0,
        lam,
        -0.9_f64.ln() / lam,
    ];
    assert_eq!(written.len(), expected.len());
    let unit = spec("parameters: {t: 3}\nmodels: {m: {states: [up, down], matrix: [[rest, 0.25], [2, rest]]}}");
    assert_values(&unit, 1e-9, &written.into_iter().zip(expected).collect::<Vec<_>>());
}

#[test]
fn the_command_of_the_largest_benchmark_runs_at_a_small_size() {
    let page = fs::read_to_string(in_repository("docs/benchmarks.md")).unwrap();
    let command = page.split('`').find(|code| code.starts_with("relitab eval")).unwrap();
    let small = command.replace("n=170", "n=4").replace("benches", in_repository("benches").to_str().unwrap());
    let (code, printed) = Reader::new().shell(&small);
    assert!(
        code == 0 && small.ends_with("n=4") && printed.trim().parse().is_ok_and(|value: f64| value > 0.0),
        "{printed}"
    );
}
