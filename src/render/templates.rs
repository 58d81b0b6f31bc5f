//! The Tera templates and the words: built in, unless a folder overrides them.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use tera::{Context, Kwargs, State, Tera, TeraResult};

use super::text::{self, Latex};
use super::words::Words;
use crate::error::{Error, Result};
use crate::spec::{Locale, read_text};

macro_rules! built_in {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../templates/", $name)))),*]
    };
}

const TEMPLATES: [(&str, &str); 18] = built_in!(
    "appendix.html",
    "appendix.md",
    "appendix.tex",
    "counts.html",
    "figure.tex",
    "gallery.html",
    "gallery.md",
    "gallery.tex",
    "grid.tex",
    "index.html",
    "junit.xml",
    "overview.md",
    "preamble.tex",
    "style.css",
    "table.html",
    "table.md",
    "table.tex",
    "values.tex"
);
/// In the order of `Locale::ALL`.
const WORDS: [(&str, &str); 2] = built_in!("en.yaml", "ru.yaml");

/// For each locale.
pub(crate) struct Templates(Vec<(Tera, Words)>);

impl Templates {
    pub fn new(overrides: Option<&Path>) -> Result<Self> {
        let names: Vec<&str> = TEMPLATES.iter().chain(&WORDS).map(|(name, _)| *name).collect();
        if let Some(folder) = overrides.filter(|folder| !names.iter().any(|name| folder.join(name).exists())) {
            return Err(Error::input(format!("there is no template in {}", folder.display()))
                .hint(format!("their names are {}", names.join(", "))));
        }
        let overriding = |name: &str| {
            let path = overrides.map(|folder| folder.join(name)).filter(|path| path.exists());
            path.map(|path| read_text(&path)).transpose()
        };
        let mut sources = Vec::new();
        for (name, built_in) in TEMPLATES {
            sources.push((name, overriding(name)?.map_or(built_in.to_owned(), |text| text.value)));
        }
        let mut all = Vec::new();
        for (locale, (name, built_in)) in Locale::ALL.into_iter().zip(WORDS) {
            let read = |yaml: &str| {
                serde_yaml::from_str::<BTreeMap<String, String>>(yaml)
                    .map_err(|error| Error::input(format!("{name} is faulty: {error}")))
            };
            let mut words = read(built_in)?;
            words.extend(overriding(name)?.map(|text| read(&text.value)).transpose()?.unwrap_or_default());
            let (words, mut tera) = (Words(words), engine(locale));
            let phrases = words.clone();
            tera.register_filter("counted", move |key: &str, arguments: Kwargs, _: &State| -> TeraResult<String> {
                Ok(phrases.counted(key, arguments.must_get::<usize>("count")?))
            });
            tera.add_raw_templates(sources.clone()).map_err(failed)?;
            tera.global_context().insert("words", &words);
            tera.global_context().insert("locale", locale.code());
            all.push((tera, words));
        }
        Ok(Self(all))
    }

    pub(super) fn words(&self, locale: Locale) -> &Words {
        &self.0[locale as usize].1
    }

    pub fn render(&self, name: &str, locale: Locale, data: &impl Serialize) -> Result<String> {
        self.0[locale as usize].0.render(name, &Context::from_serialize(data).map_err(failed)?).map_err(failed)
    }
}

fn engine(locale: Locale) -> Tera {
    let flag = |arguments: &Kwargs, name: &'static str| -> TeraResult<bool> {
        Ok(arguments.get::<bool>(name)?.unwrap_or(false))
    };
    let mut tera = Tera::new();
    tera.register_filter("md", move |prose: &str, _: Kwargs, _: &State| text::markdown(prose, locale));
    tera.register_filter("plain", |prose: &str, _: Kwargs, _: &State| text::plain(prose));
    tera.register_filter("tex", move |prose: &str, arguments: Kwargs, _: &State| -> TeraResult<String> {
        Ok(Latex { fits: flag(&arguments, "fit")?, is_display: flag(&arguments, "display")?, ..Latex::new(locale) }
            .prose(prose))
    });
    tera.register_filter("html", move |prose: &str, arguments: Kwargs, _: &State| -> TeraResult<tera::Value> {
        Ok(tera::Value::safe_string(&text::html(prose, locale, flag(&arguments, "display")?)))
    });
    tera.register_filter("url", |path: &str, _: Kwargs, _: &State| -> String {
        let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./".contains(&byte);
        path.bytes()
            .map(|byte| if is_safe(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") })
            .collect()
    });
    tera
}

fn failed(error: tera::Error) -> Error {
    Error::input(format!("a template is faulty\n{error}"))
}
