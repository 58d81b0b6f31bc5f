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
            let shows_a_failure = ["mismatch ", "broken ", " moved"].iter().any(|word| shown.contains(word));
            let is_shown = (code == 1 && shows_a_failure) || (code > 1 && shown.starts_with("error: "));
            assert!(code == 0 || is_shown, "`{command}` exits {code}:\n{printed}");
        }
    }

    /// A file that `run` writes, for a source such as `pair.yaml: figure-2`.
    fn exhibit(&self, source: &str, folder: &str, extension: &str) -> String {
        let (spec, name) = source.split_once(": ").unwrap();
        let (code, printed) = self.shell(&format!("relitab run {spec} --out exhibits"));
        assert_eq!(code, 0, "{printed}");
        let stem = Path::new(spec).file_stem().unwrap().display();
        self.folder.read(&format!("exhibits/{stem}/{folder}/{name}.{extension}"))
    }

    /// A picture names its source in its title, and a table in a comment above it.
    fn compare_exhibits(&self, prose: &str, page: &Path) {
        for (file, source) in links(prose).into_iter().filter(|(file, _)| file.contains("pictures/")) {
            assert_is_fresh(&page.with_file_name(file), &self.exhibit(source.unwrap(), "figures", "svg"));
        }
        for (source, after) in prose.split("<!-- ").filter_map(|part| part.split_once(" -->\n")) {
            let (table, shown) = (self.exhibit(source, "tables", "md"), after.split("|\n\n").next().unwrap());
            assert_contains(&table, shown);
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

/// The README and the pages of the manual.
fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).chain([in_repository("README.md")])
}

/// The target of each link and picture in some prose, with its title if it has one.
fn links(prose: &str) -> Vec<(&str, Option<&str>)> {
    let is_outside_code = |at: &usize| prose[..*at].rsplit('\n').next().unwrap().matches('`').count().is_multiple_of(2);
    let starts = prose.match_indices("](").map(|(at, _)| at).filter(is_outside_code);
    let inside = starts.map(|at| prose[at + 2..].split(')').next().unwrap());
    inside
        .map(|link| link.split_once(' ').map_or((link, None), |(to, title)| (to, Some(title.trim_matches('"')))))
        .collect()
}

/// Fails unless a file of the manual has some text, or writes it if snapshots are being updated.
fn assert_is_fresh(path: &Path, text: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        fs::write(path, text).unwrap();
    }
    assert!(fs::read_to_string(path).is_ok_and(|kept| kept == text), "{} is out of date", path.display());
}

#[test]
fn the_reference_is_what_help_prints() {
    assert_is_fresh(&in_repository("docs/reference.md"), &Folder::new().relitab(&["help", "--reference"], 0).stdout);
}

#[test]
fn every_key_that_a_reader_lists_is_in_the_reference() {
    let (reference, folder) = (fs::read_to_string(in_repository("docs/reference.md")).unwrap(), Folder::new());
    let mut keys = 0;
    for source in folder.files(in_repository("crates/spec/src/readers/document").to_str().unwrap()).into_values() {
        let source = String::from_utf8(source).unwrap();
        let lists = [".fields(", ": [&str; ", ": &[&str] "].into_iter().flat_map(|start| source.split(start).skip(1));
        let lists = lists.map(|rest| rest.split(";\n").next().unwrap().split(")?").next().unwrap());
        for key in lists.flat_map(|list| list.split('"').skip(1).step_by(2)).filter(|word| !word.contains([' ', '`'])) {
            assert_contains(&reference, &format!("| `{key}` |"));
            keys += 1;
        }
    }
    assert!(keys > 150, "only {keys} keys");
}

#[test]
fn help_explains_a_command_first_then_a_name_and_else_suggests_one() {
    let folder = Folder::new();
    assert_contains(&folder.relitab(&["help", "run"], 0).stdout, "Usage: relitab run");
    assert_contains(&folder.relitab(&["help", "steady"], 0).stdout, "$ relitab eval chain.yaml");
    assert_contains(&folder.relitab(&["help", "figures"], 0).stdout, "Keys within it");
    assert_contains(&folder.relitab(&["help", "MTTF"], 0).stdout, "m.time_to(down)");
    assert_contains(&folder.relitab(&["help", "B10"], 2).stderr, "`time_to_quantile`");
    assert_contains(&folder.relitab(&["help", "wiebull"], 2).stderr, "`weibull`");
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    };
    let mut broken = Vec::new();
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        for (link, _) in page.split("```").step_by(2).flat_map(links).filter(|(link, _)| !link.contains("://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_it = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == section);
            if !target.exists() || !(section.is_empty() || fs::read_to_string(&target).is_ok_and(has_it)) {
                broken.push(format!("{link} in {}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_index_lists_every_page() {
    let index = fs::read_to_string(in_repository("docs/README.md")).unwrap();
    for path in pages().filter(|path| !path.ends_with("README.md")) {
        assert_contains(&index, &format!("]({}) |", path.file_name().unwrap().display()));
    }
}

#[test]
fn every_page_shows_what_its_specs_and_commands_give() {
    let mut transcripts = 0;
    for path in pages() {
        println!("{}", path.display());
        let (page, mut reader) = (fs::read_to_string(&path).unwrap(), Reader::new());
        for (index, part) in page.split("```").enumerate() {
            if index % 2 == 0 {
                reader.compare_exhibits(part, &path);
                continue;
            }
            let (language, block) = part.split_once('\n').unwrap();
            match language {
                "yaml" | "prism" | "jinja" | "file" => reader.save(block),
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
