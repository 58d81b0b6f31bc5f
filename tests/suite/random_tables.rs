//! Random tables in every layout and format, each with one wrong cell. All cells are counted, and that one is found.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::{Spec, Verdict};

use crate::fixture::*;
use crate::workbooks::{Cell, ods, xlsx};

const SPEC: &str = r"spec: 1
notation: {mean_up: '$T_{\mathrm{up}}$', cold: cold standby}
cases: {kind: {cold: {k: 1}, hot: {k: 2}}}
experiments:
  e:
    sweep: {kind: all, mu: 1..4}
    measures: {mean_up: 1000 * k + 12.5 * mu, lambda_D: k / 10 + mu / 1000}
    published:
      - ";
const KINDS: [&str; 2] = ["cold", "hot"];
const MEASURES: [&str; 2] = ["mean_up", "lambda_D"];
const SEEDS: u64 = 1500;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Format {
    Aligned,
    Separated(char),
    Markdown,
    Latex,
    Xlsx,
    Ods,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Layout {
    /// A row for each run.
    Long,
    /// The same with a column of row numbers.
    Indexed,
    /// One part for each measure, under a header of its own.
    Stacked,
    /// A heading row for each kind.
    Sections,
    /// The kinds above the measures, in a header of two lines.
    TwoLevels,
    /// `across: mu`, continued under a second header.
    Across,
}

struct Printer {
    random: Pcg64Mcg,
    format: Format,
    /// A kind, a value of `mu` and a measure.
    wrong: [usize; 3],
    printed: usize,
}

impl Printer {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.random_range(0..options.len())]
    }

    fn sometimes(&mut self) -> bool {
        self.random.random_range(0..3) == 0
    }

    fn value(&mut self, cell @ [kind, mu, measure]: [usize; 3]) -> Cell {
        if cell != self.wrong && self.random.random_range(0..8) == 0 {
            return Cell::text(self.pick(&["-", "n/a", "—", "NA"]));
        }
        self.printed += 1;
        let (k, mu) = (kind as f64 + 1.0, mu as f64);
        let (value, decimals) = if measure == 0 { (1000.0 * k + 12.5 * mu, 1) } else { (k / 10.0 + mu / 1000.0, 3) };
        let value = value + if cell == self.wrong { 2.0 * 0.1_f64.powi(decimals as i32) } else { 0.0 };
        let (plain, tenfold) = (format!("{value:.decimals$}"), format!("{:.*}", decimals - 1, 10.0 * value));
        match (self.random.random_range(0..6), self.format) {
            (0, _) => Cell::text(&format!("{tenfold}E‐01")),
            (1, Format::Latex) => Cell::text(&format!(r"${tenfold} \times 10^{{-1}}$")),
            (1, _) => Cell::text(&format!("{tenfold} × 10⁻¹")),
            (2, Format::Latex) => Cell::text(&format!(r"\textbf{{\num{{{plain}}}}}")),
            (2, _) => Cell::text(&plain.replace('.', ",")),
            _ => Cell::number(value, decimals),
        }
    }

    fn measure(&mut self, measure: usize) -> Cell {
        let spellings = [
            ["mean_up", "Mean up", r"$T_{\mathrm{up}}$", "mean up (h)"],
            ["lambda_D", "λD", r"$\lambda_{D}$", "λ_D [1/h]"],
        ];
        Cell::text(self.pick(&spellings[measure]))
    }

    fn mu(&mut self) -> Cell {
        Cell::text(self.pick(&["mu", "μ", "µ", r"$\mu$"]))
    }

    fn kind(&mut self, kind: usize) -> Cell {
        Cell::text(self.pick(&[["cold", "cold standby"], ["hot", "Hot"]][kind]))
    }

    /// The rows of some measures, with each kind once for its group or in every row.
    fn long(&mut self, measures: &[usize]) -> Vec<Vec<Cell>> {
        let mut rows = vec![vec![Cell::text("kind"), self.mu()]];
        rows[0].extend(measures.iter().map(|measure| self.measure(*measure)).collect::<Vec<_>>());
        if self.sometimes() {
            rows.push(
                ["", ""]
                    .into_iter()
                    .chain(measures.iter().map(|measure| ["h", "(1/h)"][*measure]))
                    .map(Cell::text)
                    .collect(),
            );
        }
        let (is_merged, is_spanned) = (self.sometimes(), self.sometimes());
        for (kind, mu) in (0..2).flat_map(|kind| (1..=4).map(move |mu| (kind, mu))) {
            let label = if is_merged && mu > 1 { Cell::text("") } else { self.kind(kind) };
            let span = [if is_merged && is_spanned && mu == 1 { 4 } else { 1 }, 1];
            let mut row = vec![Cell { span, ..label }, Cell::number(mu as f64, 0)];
            row.extend(measures.iter().map(|measure| self.value([kind, mu, *measure])).collect::<Vec<_>>());
            rows.push(row);
        }
        rows
    }

    fn rows(&mut self, layout: Layout) -> Vec<Vec<Cell>> {
        let mut rows = Vec::new();
        match layout {
            Layout::Long => rows = self.long(&[0, 1]),
            Layout::Stacked => rows = [self.long(&[1]), self.long(&[0])].concat(),
            Layout::Indexed => {
                rows = self.long(&[0, 1]);
                let heading = if self.format == Format::Aligned { "No." } else { self.pick(&["", "No.", "-"]) };
                let has_units = rows.len() > 9;
                for (index, row) in rows.iter_mut().enumerate() {
                    let number = if has_units && index == 1 { String::new() } else { index.to_string() };
                    row.insert(0, Cell::text(if index == 0 { heading } else { &number }));
                }
            }
            Layout::Sections => {
                rows.push(vec![self.mu(), self.measure(0), self.measure(1)]);
                for kind in 0..2 {
                    rows.push(vec![Cell { span: [1, 3], ..self.kind(kind) }, Cell::text(""), Cell::text("")]);
                    rows.extend(
                        (1..=4)
                            .map(|mu| {
                                vec![Cell::number(mu as f64, 0), self.value([kind, mu, 0]), self.value([kind, mu, 1])]
                            })
                            .collect::<Vec<_>>(),
                    );
                }
            }
            Layout::TwoLevels => {
                let [cold, hot] = [0, 1].map(|kind| Cell { span: [1, 2], ..self.kind(kind) });
                let names = [self.measure(0), self.measure(1)];
                rows.push(vec![Cell::text(""), cold, Cell::text(""), hot, Cell::text("")]);
                rows.push([&[self.mu()][..], &names, &names].concat());
                for mu in 1..=4 {
                    let values = [[0, mu, 0], [0, mu, 1], [1, mu, 0], [1, mu, 1]].map(|cell| self.value(cell));
                    rows.push([&[Cell::number(mu as f64, 0)][..], &values].concat());
                }
            }
            Layout::Across => {
                for first in [1, 3] {
                    rows.push(vec![
                        Cell::text("kind"),
                        self.mu(),
                        Cell::number(first as f64, 0),
                        Cell::number(first as f64 + 1.0, 0),
                    ]);
                    for (kind, measure) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                        rows.push(vec![
                            self.kind(kind),
                            self.measure(measure),
                            self.value([kind, first, measure]),
                            self.value([kind, first + 1, measure]),
                        ]);
                    }
                }
            }
        }
        rows
    }

    fn latex(&mut self, rows: &[Vec<Cell>]) -> String {
        let mut text = "\\begin{table}[t]\\centering\n\\caption{Results for 2 kinds,\n in hours}\n\\begin{tabular}{l*{4}{r}} \\toprule\n".to_owned();
        for row in rows {
            let (mut cells, mut column) = (Vec::new(), 0);
            while let Some(Cell { text, span, .. }) = row.get(column) {
                cells.push(match span {
                    [1, 1] => text.clone(),
                    [1, width] => format!(r"\multicolumn{{{width}}}{{c}}{{{text}}}"),
                    [height, _] => format!(r"\multirow{{{height}}}{{*}}{{{text}}}"),
                });
                column += span[1];
            }
            text += self.pick(&["", "", r"\cmidrule(lr){2-3} ", r"\addlinespace[2pt] ", r"\hline "]);
            text += &cells.join(self.pick(&[" & ", "&", "\n  & "]));
            text += self.pick(&[" \\\\\n", "\\\\[2pt]\n", " \\\\ % 1 & 2\n", " \\\\ \\cline{1-2}\n", " \\\\ "]);
        }
        text + "\\bottomrule \\end{tabular}\n\\end{table}"
    }

    fn text(&mut self, rows: &[Vec<Cell>]) -> String {
        let quoted = |cell: &Cell, sign: char| {
            if cell.text.contains(sign) { format!("\"{}\"", cell.text) } else { cell.text.clone() }
        };
        let line = |row: &Vec<Cell>| match self.format {
            Format::Aligned => row.iter().map(|cell| format!("{:22}", cell.text)).collect(),
            Format::Separated(sign) => {
                row.iter().map(|cell| quoted(cell, sign)).collect::<Vec<_>>().join(&sign.to_string())
            }
            _ => format!("| {} |", row.iter().map(|cell| cell.text.clone()).collect::<Vec<_>>().join(" | ")),
        };
        let mut lines: Vec<String> = rows.iter().map(line).collect();
        if self.format == Format::Markdown {
            lines.insert(1, "|:--|--:|".to_owned());
        }
        self.pick(&["", "", "Table 2. Results for 2 kinds\n"]).to_owned() + &lines.join("\n")
    }
}

#[test]
fn every_cell_is_counted_and_the_wrong_one_is_found() {
    use Format::*;
    use Layout::*;
    let formats = [Aligned, Separated(','), Separated(';'), Separated('\t'), Markdown, Latex, Xlsx, Ods];
    let layouts = [Long, Indexed, Stacked, Sections, TwoLevels, Across];
    let folder = Folder::new();

    for seed in 0..SEEDS {
        let (format, layout) =
            (formats[seed as usize % formats.len()], layouts[seed as usize / formats.len() % layouts.len()]);
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let wrong = [random.random_range(0..2), random.random_range(1..=4), random.random_range(0..2)];
        let mut printer = Printer { random, format, wrong, printed: 0 };

        let rows = printer.rows(layout);
        let bytes = match format {
            Xlsx => xlsx(&rows),
            Ods => ods(&rows),
            Latex => printer.latex(&rows).into_bytes(),
            _ => printer.text(&rows).into_bytes(),
        };
        let shown = if matches!(format, Xlsx | Ods) {
            printer.text(&rows)
        } else {
            String::from_utf8_lossy(&bytes).into_owned()
        };
        let is_pasted = !matches!(format, Xlsx | Ods) && printer.sometimes();
        let source =
            if is_pasted { format!("values: {}", serde_json::Value::from(&*shown)) } else { "file: table".to_owned() };
        let keys = if layout == Across { "down: [kind, measure], across: mu" } else { "" };
        folder.write("table", &bytes);

        let what = format!("seed {seed}, {format:?}, {layout:?}:\n{shown}\n");
        let spec = Spec::from_yaml(folder.path("s.yaml"), &format!("{SPEC}{{where: T, {source}, {keys}}}"));
        let report = spec
            .and_then(|spec| relitab::verify(&relitab::run(&spec)?))
            .unwrap_or_else(|error| panic!("{what}{error}"));
        let differing = report.values.iter().filter(|check| check.verdict != Verdict::Match);
        let found: Vec<_> =
            differing.map(|check| (check.verdict, &*check.at[0].1, check.at[1].1.clone(), &*check.measure)).collect();
        assert_eq!(found, [(Verdict::Mismatch, KINDS[wrong[0]], wrong[1].to_string(), MEASURES[wrong[2]])], "{what}");
        assert_eq!(report.values.len(), printer.printed, "{what}");
    }
}
