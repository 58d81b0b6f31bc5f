//! Reads the files that a spec names. A text file is read however an editor or a spreadsheet saved it.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};
use relitab_base::{Error, Result, Text, memory};

use crate::types::input::Input;

/// The largest size of a kind of file, and about the memory that each of its bytes takes once it is read.
#[derive(Clone, Copy)]
struct SizeLimit {
    megabytes: usize,
    expansion: usize,
}

/// A spec, a model or a printed table.
const OF_A_TEXT: SizeLimit = SizeLimit { megabytes: 16, expansion: 100 };
/// A table of cases, parts or data, of up to some ten million rows.
const OF_A_TABLE: SizeLimit = SizeLimit { megabytes: 256, expansion: 8 };

/// Files that are in memory, by the paths at which they stand in for those on disk.
pub type GivenFiles = HashMap<PathBuf, Arc<[u8]>>;

/// The folder from which the paths in a spec start.
#[derive(Clone, Default)]
pub struct SpecFolder {
    path: PathBuf,
    /// The way to the folder from that of the outermost spec, by which a manifest lists its files.
    listed: PathBuf,
    given: Arc<GivenFiles>,
}

impl Input {
    /// Decodes the file, and returns its text and a record whose bytes are that text's.
    pub fn decoded(self) -> Result<(Text, Self)> {
        let text = decode(&self.path, &self.bytes)?;
        let input = Self::of_text(self.listed, &text);
        Ok((text, input))
    }
}

impl SpecFolder {
    /// The folder of the spec at a path.
    pub fn of(spec: &Path, given: GivenFiles) -> Self {
        Self { path: parent(spec), listed: PathBuf::new(), given: Arc::new(given) }
    }

    /// The folder of a file that was read from this one.
    pub fn around(&self, file: &Input) -> Self {
        Self { path: parent(file.path.as_ref()), listed: parent(file.listed.as_ref()), given: self.given.clone() }
    }

    /// Whether both are one folder, however their paths are written.
    pub fn is_the_same_as(&self, other: &Self) -> bool {
        identity(&self.path.join(".")) == identity(&other.path.join("."))
    }

    /// Reads the bytes of a file that a spec names.
    pub fn read_bytes(&self, name: &Text) -> Result<Input> {
        self.read_up_to(name, OF_A_TEXT)
    }

    /// Reads the bytes of a table of cases, parts or data, which may be larger than other files.
    pub fn read_table(&self, name: &Text) -> Result<Input> {
        self.read_up_to(name, OF_A_TABLE)
    }

    /// Reads and decodes a text file that a spec names.
    pub fn read_text(&self, name: &Text) -> Result<(Text, Input)> {
        self.read_bytes(name)?.decoded().map_err(|error| error.at(&name.place))
    }

    /// Reads and decodes the spec itself, whose path does not start from this folder.
    pub fn read_spec(&self, path: &Path) -> Result<Text> {
        decode(&path.display().to_string(), &self.bytes_at(path, OF_A_TEXT)?)
    }

    fn read_up_to(&self, name: &Text, limit: SizeLimit) -> Result<Input> {
        let (path, whole) = (Path::new(&name.value), self.path.join(&name.value));
        let bytes = self.bytes_at(&whole, limit).map_err(|error| error.at(&name.place))?;
        let listed = match self.listed.to_string_lossy() {
            _ if path.is_absolute() => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            folder if folder.is_empty() => name.value.clone(),
            folder => format!("{folder}/{}", name.value),
        };
        Ok(Input { listed, path: whole.display().to_string(), bytes })
    }

    fn bytes_at(&self, path: &Path, limit: SizeLimit) -> Result<Arc<[u8]>> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        if let Some(given) = self.given.get(path) {
            return check_size_against(&name, given.len(), limit).map(|()| given.clone());
        }
        let most = (limit.megabytes * 1_000_000 + 1) as u64;
        let read = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
        let size = read.map_err(|error| Error::input(format!("cannot read {name}: {error}")))?;
        check_size_against(&name, size, limit).map(|()| bytes.into())
    }
}

fn parent(file: &Path) -> PathBuf {
    file.parent().map(Path::to_owned).unwrap_or_default()
}

/// A path without links and without `..`, by which two ways to one file are known to be the same.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let mut plain = PathBuf::new();
        for part in path.components().filter(|part| *part != Component::CurDir) {
            let goes_up = part == Component::ParentDir && plain.file_name().is_some();
            if goes_up { _ = plain.pop() } else { plain.push(part) }
        }
        plain
    })
}

/// Reads a text file in UTF-8, UTF-16, Windows-1251 or Windows-1252, and normalises its line ends.
pub fn read_text(path: &Path) -> Result<Text> {
    SpecFolder::default().read_spec(path)
}

fn decode(name: &str, bytes: &[u8]) -> Result<Text> {
    // Plain UTF-8 is the usual case, and a large table should not wait for the search of a code page.
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.bytes().take(2).any(|byte| byte == 0)) {
        return Ok(normalised(name, text));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes[..] {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (code_page(bytes).unwrap_or(UTF_8), 0),
    });
    let (decoded, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = normalised(name, &decoded);
    match text.value.find(char::REPLACEMENT_CHARACTER) {
        Some(at) if is_damaged => {
            let message = format!("this is not {} text, and its letters do not tell its code page", encoding.name());
            Err(text.locate(at..at + 3).error(message).hint("save the file as UTF-8"))
        }
        _ => Ok(text),
    }
}

/// Refuses a spec of more than the limit, or than the memory can take.
pub fn check_size(name: &str, bytes: usize) -> Result<()> {
    check_size_against(name, bytes, OF_A_TEXT)
}

fn check_size_against(name: &str, bytes: usize, limit: SizeLimit) -> Result<()> {
    let SizeLimit { megabytes, expansion } = limit;
    if bytes > megabytes * 1_000_000 {
        return Err(Error::input(format!("{name} is larger than the limit of {megabytes} MB")));
    }
    memory::ensure(bytes * expansion, || name.to_owned())
}

/// The code page of a text that is not UTF-8, Windows-1251 or -1252, if its letters show which it is. A Cyrillic word
/// has no ASCII letter, and a Western word nearly always has one.
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let (sound, broken) = bytes.utf8_chunks().fold((0, 0), |(sound, broken), chunk| {
        (sound + chunk.valid().chars().filter(|letter| !letter.is_ascii()).count(), broken + chunk.invalid().len())
    });
    if broken <= sound {
        return None;
    }
    let (mut cyrillic, mut western) = (0, 0);
    for word in bytes.split(|byte| !byte.is_ascii_alphabetic() && !matches!(byte, 0xa8 | 0xb8 | 0xc0..)) {
        let high = word.iter().filter(|byte| !byte.is_ascii()).count();
        cyrillic += usize::from(high > 1 && 2 * high > word.len());
        western += usize::from(high > 0 && word.len() > 2 && 2 * high <= word.len());
    }
    // A product sign before a power of ten, and a superscript after one.
    western +=
        bytes.windows(3).filter(|three| matches!(*three, b"\xd710" | b"\xd7 1" | [b'1', b'0', 0xb2 | 0xb3])).count();
    let is_same = || WINDOWS_1251.decode_without_bom_handling(bytes) == WINDOWS_1252.decode_without_bom_handling(bytes);
    if cyrillic > 2 * western {
        Some(WINDOWS_1251)
    } else {
        (western > 2 * cyrillic || is_same()).then_some(WINDOWS_1252)
    }
}

/// A text without a byte-order mark and with one kind of line end, so that its hash is the same on every system.
pub fn normalised(name: &str, text: &str) -> Text {
    let text = text.trim_start_matches('\u{feff}');
    match text.contains('\r') {
        true => Text::standalone(name, &text.replace("\r\n", "\n").replace('\r', "\n")),
        false => Text::standalone(name, text),
    }
}
