//! Errors that point into the user's file.

mod place;

use std::fmt;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;
use indexmap::IndexSet;

pub use place::{Place, Text, align};

use crate::letters;

/// The letters of one line of a message; a generated file may have lines of megabytes.
const MAX_LINE: usize = 1000;
/// So many names fit a hint.
const MAX_LISTED: usize = 20;

/// The result of anything that can fail in relitab.
pub type Result<T> = std::result::Result<T, Error>;

/// Why something failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A spec, a table of printed values, a template or an argument is wrong.
    Input,
    /// An output could not be written.
    Write,
    /// A value could not be computed as accurately as promised.
    Accuracy,
    /// The caller asked for the work to stop; see [`interruptible`](crate::interruptible).
    Interrupted,
}

/// A failure, with its place in the input. `Display` shows the line and a hint.
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
    state: Option<String>,
    run: Option<String>,
    hint: Option<String>,
    is_of_an_undefined_number: bool,
    /// Independent errors that were found with it.
    others: Vec<Error>,
}

impl Error {
    /// Why it failed.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, in one line and without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the file, or of the other source, into which the error points.
    pub fn source_name(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| place.source.name.as_str())
    }

    /// Whether another error says the same of the same place.
    fn repeats(&self, other: &Self) -> bool {
        let place = |error: &Self| error.0.place.as_ref().map(|place| (place.source.name.clone(), place.range.clone()));
        self.message() == other.message() && place(self) == place(other)
    }

    /// Whether both errors point at one stretch of one source.
    pub fn is_at_the_place_of(&self, other: &Self) -> bool {
        self.0.place.as_ref().zip(other.0.place.as_ref()).is_some_and(|(first, second)| first.is_the_same_as(second))
    }

    fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            message,
            place: None,
            state: None,
            run: None,
            hint: None,
            is_of_an_undefined_number: false,
            others: Vec::new(),
        }))
    }

    /// An error in a spec, a table, a template or an argument.
    pub fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message.into())
    }

    /// An error in writing an output.
    pub fn write(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Write, message.into())
    }

    /// An error for a value that cannot be computed as accurately as promised.
    pub fn accuracy(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Accuracy, message.into())
    }

    /// The error of work that its caller has stopped.
    pub fn interrupted() -> Self {
        Self::new(ErrorKind::Interrupted, "the work was interrupted".to_owned())
    }

    /// An input error for an operation whose result would be NaN.
    pub fn of_an_undefined_number(message: String) -> Self {
        let mut error = Self::input(message);
        error.0.is_of_an_undefined_number = true;
        error
    }

    /// Whether the error comes of an operation whose result would be NaN.
    pub fn is_of_an_undefined_number(&self) -> bool {
        self.0.is_of_an_undefined_number
    }

    /// The error, pointing at a place. Of several places, states, runs or hints, the first given is the most precise
    /// and stays.
    pub fn at(mut self, place: &Place) -> Self {
        self.0.place.get_or_insert_with(|| place.clone());
        self
    }

    /// The error, with the state of a model in which it arose.
    pub fn in_state(mut self, state: String) -> Self {
        self.0.state.get_or_insert(format!("state {state}"));
        self
    }

    /// The error, with the part of a structure in which it arose.
    pub fn in_part(mut self, part: String) -> Self {
        self.0.state.get_or_insert(format!("part {part}"));
        self
    }

    /// The error, with the values of the axes in the run in which it arose, unless there are none.
    pub fn in_run(mut self, run: String) -> Self {
        if !run.is_empty() {
            self.0.run.get_or_insert(run);
        }
        self
    }

    /// The error, with further words at the end of its message.
    pub fn continued(mut self, words: &str) -> Self {
        self.0.message += words;
        self
    }

    /// The error, with advice on what to change.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint.get_or_insert(hint.into());
        self
    }

    /// Hints at the known name nearest to a wrong one, or lists them if they are few.
    pub fn suggest<S: AsRef<str>>(self, wrong: &str, known: impl IntoIterator<Item = S>) -> Self {
        let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
        if let Some(twin) = letters::look_alike(wrong, &known).filter(|twin| *twin != wrong) {
            return self.hint(format!("`{twin}` looks the same, but this has {}", letters::difference(wrong, twin)));
        }
        let distance = |name: &&String| strsim::damerau_levenshtein(&name.to_lowercase(), &wrong.to_lowercase());
        let close = wrong.chars().count().div_ceil(3).min(wrong.chars().count().saturating_sub(1));
        match known.iter().min_by_key(distance) {
            Some(nearest) if distance(&nearest) <= close => self.hint(format!("did you mean `{nearest}`?")),
            Some(_) if known.len() <= MAX_LISTED => self.hint(format!("known here: `{}`", known.join("`, `"))),
            _ => self,
        }
    }
}

/// Gathers independent errors, so that one run reports them all.
#[derive(Default)]
pub struct Errors(Vec<Error>);

impl Errors {
    /// More would bury the first ones.
    const MOST: usize = 20;

    /// The value of a result, or else `None`, with its errors kept unless they are known already.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        let mut error = match result {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        let others = std::mem::take(&mut error.0.others);
        for error in [error].into_iter().chain(others) {
            if self.0.len() < Self::MOST && !self.0.iter().any(|known| known.repeats(&error)) {
                self.0.push(error);
            }
        }
        None
    }

    /// Fails with all errors that were kept, if there are any.
    pub fn check(&mut self) -> Result<()> {
        let mut all = std::mem::take(&mut self.0).into_iter();
        let Some(mut first) = all.next() else { return Ok(()) };
        first.0.others = all.collect();
        // Bad input outranks an accuracy that was not reached.
        first.0.kind =
            first.0.others.iter().map(Error::kind).find(|kind| *kind == ErrorKind::Input).unwrap_or(first.0.kind);
        Err(first)
    }

    /// Collects some results as `collect` does, but goes on after an error and reports them all.
    pub fn all<T, C: FromIterator<T>>(results: impl IntoIterator<Item = Result<T>>) -> Result<C> {
        let mut errors = Self::default();
        let kept = results.into_iter().map_while(|result| (errors.0.len() < Self::MOST).then(|| errors.keep(result)));
        let values = kept.flatten().collect();
        errors.check().map(|()| values)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown_as(Diagnostic::error()))?;
        self.0.others.iter().try_for_each(|other| write!(f, "\n\n{other}"))
    }
}

impl Error {
    /// The text of the error under the heading "warning".
    pub fn as_warning(&self) -> String {
        self.shown_as(Diagnostic::warning())
    }

    /// The texts of some warnings, each once, since several experiments may share one.
    pub fn as_warnings<'e>(warnings: impl IntoIterator<Item = &'e Self>) -> Vec<String> {
        warnings.into_iter().map(Self::as_warning).collect::<IndexSet<_>>().into_iter().collect()
    }

    fn shown_as(&self, blank: Diagnostic<()>) -> String {
        let Details { message, place, state, run, hint, .. } = &*self.0;
        let state = state.iter().map(|state| format!("in {state}"));
        let context: Vec<String> = state.chain(run.iter().map(|run| format!("run {run}"))).collect();
        let mut diagnostic = blank.with_message(message);
        match place {
            Some(place) => {
                diagnostic.labels.push(Label::primary((), place.range.clone()).with_message(context.join(", ")))
            }
            None => diagnostic.notes.extend(context),
        }
        diagnostic.notes.extend(hint.iter().map(|hint| format!("hint: {hint}")));
        let file = match place {
            Some(place) => SimpleFile::new(place.source.name.as_str(), place.source.text.as_str()),
            None => SimpleFile::new("", ""),
        };
        let shortened = |line: &str| match line.char_indices().nth(MAX_LINE) {
            Some((end, _)) => format!("{}…", line[..end].trim_end()),
            None => line.to_owned(),
        };
        match term::emit_into_string(&term::Config::default(), &file, &diagnostic) {
            Ok(text) => text.trim_end().lines().map(shortened).collect::<Vec<_>>().join("\n"),
            Err(_) => format!("error: {message}"),
        }
    }
}

impl std::error::Error for Error {}
