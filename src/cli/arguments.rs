//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use relitab_engine::ShardIndex;
use relitab_models::ExportFormat;
use relitab_spec::{ExtraFormat, HIGHEST_LIMIT_ON_STATES, Locale};

/// Rebuilds a reliability paper's tables and figures from one YAML file, and says which printed
/// numbers and formulas are right.
#[derive(Parser)]
#[command(
    name = "relitab",
    version,
    disable_help_subcommand = true,
    after_help = "\
Examples:
  relitab run                                  rebuild everything in experiments/
  relitab check pumps.yaml                     compare one spec with its paper
  relitab eval pumps.yaml 'pair.steady(down)'  print one value
  relitab help steady                          explain a key, a function, a law or a measure

Exit codes:
  0  everything holds
  1  a mismatch, a broken requirement, a stale output, or a difference
  2  bad input, or a failed write
  3  the accuracy was not reached, a requirement is inconclusive, or with --strict a verdict is"
)]
pub(super) struct CliArguments {
    #[command(subcommand)]
    pub command: CliCommand,
    /// How many threads to use; the results do not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Refuse a model with more states; a million take about 300 MB [default: what memory holds, up to 20 million]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=HIGHEST_LIMIT_ON_STATES as i64))]
    max_states: Option<u32>,
}

#[derive(Subcommand)]
pub(super) enum CliCommand {
    /// Solve, check, and write data, tables, figures and appendices
    #[command(after_help = "\
Examples:
  relitab run
  relitab run pumps.yaml --out report --locale ru
  relitab run pumps.yaml --set lam=1e-4 --out what-if")]
    Run {
        #[command(flatten)]
        production: Production,
        /// Solve only part I of N of the runs, and leave it for `merge`
        #[arg(long, value_name = "I/N", conflicts_with = "watch")]
        shard: Option<ShardIndex>,
        /// Run again whenever a spec, a file that it reads or a template is saved
        #[arg(long)]
        watch: bool,
    },
    /// Finish what `run --shard` left in a folder, and remove the shards
    #[command(after_help = "\
Examples:
  relitab merge big.yaml --out report    after `relitab run big.yaml --out report --shard I/8` for each I")]
    Merge(Production),
    /// Start a project: a commented spec, a Makefile and a CI workflow
    #[command(after_help = "\
Examples:
  relitab new demo && cd demo && relitab run
  relitab new plant --kind safety")]
    New {
        /// The project's folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// What the project is for
        #[arg(long, value_enum, default_value = "paper")]
        kind: ProjectKind,
    },
    /// Print the JSON Schema of a spec, for completion in an editor
    #[command(after_help = "\
Examples:
  relitab schema > relitab.schema.json")]
    Schema,
    /// Explain a command, or a key, function, law or measure of a spec
    #[command(after_help = "\
Examples:
  relitab help weibull
  relitab help figures
  relitab help --reference > reference.md")]
    Help {
        /// What to explain
        name: Option<String>,
        /// Print the whole reference, as Markdown
        #[arg(long, conflicts_with = "name")]
        reference: bool,
    },
    /// Print completions for a shell
    #[command(after_help = "\
Examples:
  relitab completions bash > ~/.local/share/bash-completion/completions/relitab")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Solve and compare with the paper; write nothing
    #[command(after_help = "\
Examples:
  relitab check
  relitab check pumps.yaml --format json
  relitab check --strict --outputs outputs")]
    Check(CheckCommand),
    /// List the numbers that differ between two folders of outputs, the largest change first
    #[command(after_help = "\
Examples:
  relitab diff outputs what-if
  relitab diff old outputs --format markdown --tolerance 1e-3")]
    Diff(DiffCommand),
    /// List the runs, the states and the method for each measure
    #[command(after_help = "\
Examples:
  relitab plan pumps.yaml
  relitab plan pumps.yaml --set n=40")]
    Plan {
        /// Spec files, or folders of them
        #[arg(value_name = "SPEC", default_value = "experiments")]
        specs: Vec<PathBuf>,
        #[command(flatten)]
        set: Settings,
    },
    /// List the files that specs read, for a build tool
    #[command(after_help = "\
Examples:
  relitab inputs pumps.yaml")]
    Inputs {
        /// Spec files, or folders of them
        #[arg(value_name = "SPEC", default_value = "experiments")]
        specs: Vec<PathBuf>,
        #[command(flatten)]
        limits: Limits,
    },
    /// Print the value of one expression
    #[command(after_help = "\
Examples:
  relitab eval pumps.yaml 'pair.time_to(down)'
  relitab eval pumps.yaml 'pair.reach(8760, down)' --set lam=1e-4")]
    Eval {
        /// A spec file
        spec: PathBuf,
        /// An expression over the spec's parameters and models
        #[arg(value_name = "EXPR", allow_hyphen_values = true)]
        expression: String,
        /// Print so many significant digits, as far as they are known [default: all that a double holds]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=17))]
        digits: Option<u8>,
        #[command(flatten)]
        set: Settings,
    },
    /// Print the closed form of a long-run, mean-time or Laplace measure
    #[command(after_help = "\
Examples:
  relitab derive pumps.yaml 'pair.time_to(down)' --symbols lam,mu
  relitab derive pumps.yaml 'pair.laplace(s, down)' --symbols s,lam --format latex")]
    Derive {
        /// A spec file
        spec: PathBuf,
        /// An expression over the spec's parameters and its Markov models, of up to 63 states
        #[arg(value_name = "EXPR", allow_hyphen_values = true)]
        expression: String,
        /// The parameters to keep as symbols, 16 at most; the others have their values
        #[arg(long, value_name = "A,B", value_delimiter = ',')]
        symbols: Vec<String>,
        /// As text, the form is an expression that `eval` reads
        #[arg(long, value_enum, default_value = "text")]
        format: FormulaFormat,
        #[command(flatten)]
        set: Settings,
    },
    /// Print a fault tree's probability, cut sets and importances, and an event tree's sequences; needs no spec
    #[command(after_help = "\
Examples:
  relitab tree cooling.xml data.xml --time 8760
  relitab tree plant.xml --uncertainty
  relitab tree pumps.dft --time 1000")]
    Tree(TreeCommand),
    /// Print the properties of a PRISM model as a CSV table; needs no spec
    #[command(after_help = "\
Examples:
  relitab prism pumps.sm pumps.csl --const N=2,T=0:10:100
  relitab prism pumps.sm -pf 'P=? [ F<=10 \"down\" ]' -const N=1:4")]
    Prism(PrismCommand),
    /// Find the values of the spec's `unknowns` that fit the printed numbers
    #[command(after_help = "\
Examples:
  relitab recover paper.yaml
  relitab recover paper.yaml --format json")]
    Recover {
        /// A spec file
        spec: PathBuf,
        /// How to print the intervals
        #[arg(long, value_enum, default_value = "text")]
        format: RecoveryFormat,
        #[command(flatten)]
        limits: Limits,
    },
    /// Print a Markov model for another tool
    #[command(after_help = "\
Examples:
  relitab export pumps.yaml > pumps.prism
  relitab export pumps.yaml pair --format mtx --set n=40")]
    Export {
        /// A spec file
        spec: PathBuf,
        /// The model's name, if the spec has several
        model: Option<String>,
        /// The format to print
        #[arg(long, value_enum, default_value = "prism")]
        format: ModelFormat,
        #[command(flatten)]
        set: Settings,
    },
}

#[derive(Args)]
pub(super) struct CheckCommand {
    /// Spec files, or folders of them
    #[arg(value_name = "SPEC", default_value = "experiments")]
    pub specs: Vec<PathBuf>,
    /// How to print the verdicts
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Also fail on an inconclusive verdict, and on a folder of outputs that has no spec
    #[arg(long)]
    pub strict: bool,
    /// Also fail if the files in this folder are not what `run` would write
    #[arg(long, value_name = "DIR")]
    pub outputs: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub templates: Overrides,
}

#[derive(Args)]
pub(super) struct DiffCommand {
    /// The earlier folder of outputs
    pub old: PathBuf,
    /// The later one
    pub new: PathBuf,
    /// The relative change up to which a number has not moved
    #[arg(long, value_name = "SHARE", default_value = "1e-9", value_parser = tolerance)]
    pub tolerance: f64,
    /// How to print the changes
    #[arg(long, value_enum, default_value = "text")]
    pub format: DiffFormat,
}

#[derive(Args)]
pub(super) struct PrismCommand {
    /// A `ctmc` or a `dtmc`
    pub model: PathBuf,
    /// A property file; with no property at all, the states are counted
    pub properties: Option<PathBuf>,
    /// A property to check in place of the file's, which it may name
    #[arg(long, value_name = "QUERY", aliases = ["pctl", "csl"], allow_hyphen_values = true)]
    pub pf: Vec<String>,
    /// Check only these of the file, by name or by position from 1
    #[arg(long, value_name = "A,B", alias = "property")]
    pub prop: Vec<String>,
    /// Values of constants: one, FIRST:LAST, or FIRST:STEP:LAST
    #[arg(long = "const", value_name = "a=1,b=0:0.5:2")]
    pub constants: Vec<String>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub(super) struct Production {
    /// Spec files, or folders of them
    #[arg(value_name = "SPEC", default_value = "experiments")]
    pub specs: Vec<PathBuf>,
    /// The folder to write to; it must be given with --set [default: outputs]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub set: Settings,
    #[command(flatten)]
    pub templates: Overrides,
}

#[derive(Args)]
pub(super) struct Settings {
    /// Set a parameter, or choose a case of an axis
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = assignment)]
    pub assignments: Vec<(String, String)>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args, Clone, Copy)]
pub(super) struct Limits {
    #[arg(from_global)]
    pub max_states: Option<u32>,
}

#[derive(Args)]
pub(super) struct Overrides {
    /// A folder whose templates replace the built-in ones of the same name
    #[arg(long = "templates", value_name = "DIR")]
    pub folder: Option<PathBuf>,
    /// The language of the reports: en, or ru with decimal commas [default: each spec's own]
    #[arg(long, value_name = "CODE", value_parser = Locale::parse)]
    pub locale: Option<Locale>,
    /// Further formats, beside those that each spec asks for: any of docx, typst and xlsx
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = ExtraFormat::parse)]
    pub formats: Vec<ExtraFormat>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Junit,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum DiffFormat {
    Text,
    /// A table for a comment on a pull request
    Markdown,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum ProjectKind {
    /// The check of a paper's tables and formulas
    Paper,
    /// The verification of safety functions, from a spreadsheet of devices
    Safety,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum FormulaFormat {
    Text,
    Latex,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum RecoveryFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum ModelFormat {
    /// The PRISM language, which Storm reads too
    Prism,
    /// Matrix Market: the generator, or the transition matrix
    Mtx,
    /// Graphviz
    Dot,
}

impl From<ModelFormat> for ExportFormat {
    fn from(format: ModelFormat) -> Self {
        match format {
            ModelFormat::Prism => Self::Prism,
            ModelFormat::Mtx => Self::Mtx,
            ModelFormat::Dot => Self::Dot,
        }
    }
}

fn assignment(argument: &str) -> Result<(String, String), &'static str> {
    argument
        .split_once('=')
        .map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()))
        .ok_or("expected NAME=VALUE")
}

fn tolerance(argument: &str) -> Result<f64, &'static str> {
    argument
        .parse()
        .ok()
        .filter(|share| (0.0..f64::INFINITY).contains(share))
        .ok_or("expected a number that is not negative, such as 1e-6")
}

/// The arguments of `tree`.
#[derive(clap::Args)]
pub(super) struct TreeCommand {
    /// A Galileo file, or the Open-PSA files of one model
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The mission time, if a probability depends on it; `inf` is the long run
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub time: Option<f64>,
    /// Add the mean and the 5%, 50% and 95% points over the file's deviates
    #[arg(long)]
    pub uncertainty: bool,
    /// The number of trials, in place of as many as a half-width of 1% needs
    #[arg(long, value_name = "N", requires = "uncertainty", value_parser = clap::value_parser!(u64).range(relitab_measures::Sampling::TRIALS))]
    pub trials: Option<u64>,
    #[command(flatten)]
    pub limits: Limits,
}
