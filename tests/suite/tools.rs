//! Tests that need other programs. `make test-tools` runs them, and fails if one is missing.

use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Command, Output};
use std::sync::Mutex;

use crate::fixture::*;
use crate::reports::SIGNS;

/// Two pdflatex processes that make the same missing font get in each other's way.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

pub fn tool(name: &str, arguments: &[&str], folder: &Path) -> Output {
    let output = Command::new(name).args(arguments).current_dir(folder).output();
    output.unwrap_or_else(|error| panic!("{name} must be installed: {error}"))
}

/// The log, if the build succeeds.
fn try_latex(folder: &Path, stem: &str) -> Result<String, String> {
    let _turn = ONE_AT_A_TIME.lock();
    let succeeds = tool("pdflatex", &["-interaction=nonstopmode", stem], folder).status.success();
    let log = String::from_utf8_lossy(&std::fs::read(folder.join(format!("{stem}.log"))).unwrap()).into_owned();
    let log = log.lines().filter(|line| !line.contains("defining Unicode")).collect::<Vec<_>>().join("\n");
    if succeeds { Ok(log) } else { Err(log) }
}

/// The text of a document that compiles without a flaw.
fn typeset(folder: &Path, stem: &str) -> String {
    let compile = || try_latex(folder, stem).unwrap_or_else(|log| panic!("{folder:?}:\n{log}"));
    let log = Some(compile()).filter(|log| !log.contains("undefined references")).unwrap_or_else(compile);
    for flaw in ["Overfull", "Missing character", "undefined", "multiply defined", "Float too large"] {
        assert!(!log.contains(flaw), "{flaw} in {folder:?}:\n{log}");
    }
    let text = tool("pdftotext", &[&format!("{stem}.pdf"), "-"], folder).stdout;
    String::from_utf8(text).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A folder with all the specs' outputs in `en` and `ru`, and those outputs' folders.
fn all_outputs() -> (Folder, Vec<String>) {
    let folder = Folder::new();
    let specs = [
        "experiments",
        "examples",
        "examples/gallery",
        "tests/specs",
        "tests/awkward.yaml",
        "tests/verdicts/every-verdict.yaml",
    ]
    .map(|path| in_repository(path).display().to_string());
    for locale in ["en", "ru"] {
        folder.relitab(
            &[&["run", "--out", locale, "--locale", locale], &specs.each_ref().map(String::as_str)[..]].concat(),
            0,
        );
        folder.relitab(
            &["run", "--out", locale, "--locale", locale, in_repository("tests/unstyled").to_str().unwrap()],
            1,
        );
    }
    let papers: Vec<String> =
        folder.files(".").into_keys().filter_map(|path| Some(path.strip_suffix("/appendix.tex")?.to_owned())).collect();
    assert!(papers.len() >= 14);
    (folder, papers)
}

#[test]
#[ignore = "needs pdflatex; run by `make test-tools`"]
fn every_appendix_compiles_in_both_languages_and_fits_its_page() {
    let (folder, papers) = all_outputs();
    for paper in papers {
        let text = typeset(&folder.path(&paper), "appendix");
        assert_contains(&text, if paper.starts_with("ru") { "Метод" } else { "Method" });
        if paper.ends_with("awkward") {
            assert_contains(&text.replace(' ', ""), &SIGNS.replace(' ', ""));
        }
    }
}

#[test]
#[ignore = "needs pdflatex; run by `make test-tools`"]
fn appendices_can_be_included_in_another_document() {
    let (awkward, aleshin) = (in_repository("tests/awkward.yaml"), in_repository("experiments/aleshin.yaml"));
    for (locale, options) in [("en", "twocolumn"), ("ru", "12pt")] {
        let body = "\\input{o/awkward/preamble}\\usepackage{hyperref}\\begin{document}Before.\\appendix\n\
            \\input{o/aleshin/appendix}\\input{o/awkward/appendix}\n\
            After \\ref{fig:aleshin:figure-2}.\\begin{table}\\caption{Mine}\\end{table}\\end{document}";
        let folder = Folder::with("mine.tex", &format!("\\documentclass[{options}]{{article}}{body}"));
        folder.relitab(
            &["run", awkward.to_str().unwrap(), aleshin.to_str().unwrap(), "--out", "o", "--locale", locale],
            0,
        );
        let text = typeset(&folder.path("."), "mine");
        ["spares are not restored", "After 2.", "Table 1: Mine"]
            .into_iter()
            .for_each(|part| assert_contains(&text, part));
    }
}

#[test]
#[ignore = "needs pdflatex; run by `make test-tools`"]
fn the_preamble_loads_after_a_package_that_has_the_ams_symbols() {
    // newtxmath comes in half a gigabyte of fonts, so this defines the symbol at which the two clash.
    let folder = copy_of("examples/pumps.yaml");
    folder.relitab(&["run", "paper.yaml"], 0);
    let head = r"\documentclass{article}\newcommand\Bbbk{k}\input{outputs/paper/preamble}";
    folder.write("mine.tex", format!(r"{head}\begin{{document}}\input{{outputs/paper/appendix}}\end{{document}}"));
    assert_contains(&typeset(&folder.path("."), "mine"), "Two pumps");
}

#[test]
#[ignore = "needs pdflatex; run by `make test-tools`"]
fn no_letter_and_no_formula_stops_latex() {
    let letters: Vec<char> = ('!'..='~')
        .chain('¡'..='ԯ')
        .chain('\u{2010}'..='⅏')
        .chain('←'..='⋿')
        .filter(|letter| !letter.is_whitespace())
        .collect();
    let mut notes: Vec<String> = letters
        .chunks(8)
        .map(|some| some.iter().collect::<String>())
        .flat_map(|some| [format!("${some}$"), some])
        .collect();
    let formulas = [
        r"$x^a^b$ $\frac{a$ $\left( x$ $a_{\text{50%}}'$ $\sqrt[3]x$ $\mathbb{r}\mathcal R$ $\ _1$ $\bar\sum$ $x_\frac12$ $\left.a\right|$",
    ];
    notes.extend(formulas.map(str::to_owned));
    for locale in ["en", "ru"] {
        let notes = serde_json::to_string(&notes).unwrap();
        let folder = Folder::with("s.yaml", &format!("spec: 1\nlocale: {locale}\nnotes: {notes}"));
        folder.relitab(&["run", "s.yaml"], 0);
        assert_contains(&typeset(&folder.path("outputs/s"), "appendix"), "Ж");
    }
}

#[test]
#[ignore = "needs pdflatex; run by `make test-tools`"]
fn the_example_paper_quotes_its_model_and_an_unknown_name_stops_it() {
    let folder = Folder::new();
    for name in ["pumps.yaml", "paper.tex"] {
        folder.write(name, std::fs::read(in_repository("examples").join(name)).unwrap());
    }
    folder.relitab(&["run", "pumps.yaml", "--out", "report"], 0);
    let text = typeset(&folder.path("."), "paper");
    ["after 2650 hours", "4.95025", "(Table 1)", "Table 1: Unavailability and mean life", "Figure 1: Reliability"]
        .into_iter()
        .for_each(|part| assert_contains(&text, part));
    std::fs::remove_file(folder.path("paper.pdf")).unwrap();
    folder.edit("paper.tex", "{life}", "{lief}");
    assert_contains(&try_latex(&folder.path("."), "paper").unwrap_err(), "there is no value `lief'");
    assert!(!folder.path("paper.pdf").exists());
}

/// Shows each page 400 pixels wide, narrower than a window can be, and writes down what is wrong.
const PHONE: &str = r#"<pre id="found"></pre><script>
for (const page of PAGES) {
  const frame = Object.assign(document.createElement("iframe"), {src: page, width: 400, height: 800});
  frame.onload = () => {
    const inside = frame.contentDocument, root = inside.documentElement;
    const broken = [...inside.images].filter(image => !image.naturalWidth).length;
    const requests = frame.contentWindow.performance.getEntriesByType("resource").length
      + inside.querySelectorAll("script, [src]:not([src^='data:']), link:not([href^='data:'])").length;
    const lost = [...inside.querySelectorAll("a[href^='#']")].filter(link => !inside.getElementById(link.hash.slice(1))).length;
    found.textContent += `${page}: ${broken} broken, ${requests} requests, ${lost} lost, ${root.scrollWidth - root.clientWidth} sideways\n`;
  };
  document.body.append(frame);
}</script>"#;

#[test]
#[ignore = "needs Chromium; run by `make test-tools`"]
fn every_page_works_offline_on_a_phone() {
    let (folder, papers) = all_outputs();
    let pages: Vec<String> = papers
        .iter()
        .map(|paper| format!("{paper}/appendix.html"))
        .chain(["en/index.html".into(), "ru/index.html".into()])
        .collect();
    folder.write("phone.html", PHONE.replace("PAGES", &format!("{pages:?}")));
    let (profile, address) = (
        format!("--user-data-dir={}", folder.path("profile").display()),
        format!("file://{}", folder.path("phone.html").display()),
    );
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --allow-file-access-from-files --enable-logging=stderr --dump-dom";
    let mut arguments: Vec<&str> = flags.split_whitespace().chain([profile.as_str(), &address]).collect();
    // Chromium does not start as root with its sandbox.
    arguments.extend((folder.path("phone.html").metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    let output = tool("chromium", &arguments, &folder.path("."));
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(!log.contains("CONSOLE"), "{log}");
    for page in pages {
        assert_contains(
            &String::from_utf8_lossy(&output.stdout),
            &format!("{page}: 0 broken, 0 requests, 0 lost, 0 sideways"),
        );
    }
}
