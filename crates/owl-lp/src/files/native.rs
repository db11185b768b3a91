//! This crate's own case file: the serialised [`Problem`], as TOML.

use std::path::Path;

use decum_core::InvalidInput;
use toml::{Table, Value};

use super::FileError;
use crate::terms::{FORMAT, Terms};
use crate::{Problem, ProblemBuilder};

pub(super) fn read(
    mut table: Table,
    first_year: Option<i32>,
    this_year: Option<i32>,
) -> Result<Problem, FileError> {
    // A later version's keys are unknown here, so the version is checked before them.
    if table.get("format") != Some(&Value::Integer(FORMAT.into())) {
        let found = table.get("format").map_or_else(|| "missing".into(), Value::to_string);
        return Err(InvalidInput::new("format", found, format!("{FORMAT} for this version")).into());
    }
    if let Some(year) = first_year.or(this_year.filter(|_| !table.contains_key("first_year"))) {
        table.insert("first_year".into(), year.into());
    }
    let terms: Terms = table.try_into().map_err(explain)?;
    Ok(ProblemBuilder(terms).build()?)
}

/// Serde reports an unknown key as text that quotes it and then the keys it knows.
fn explain(error: toml::de::Error) -> FileError {
    let whole = error.to_string();
    let section =
        whole.trim_end().rsplit_once("\nin `").map_or("", |(_, rest)| rest.trim_end_matches('`'));
    let mut quoted = error.message().split('`').skip(1).step_by(2);
    match quoted.next() {
        Some(key) if error.message().starts_with("unknown field") => {
            FileError::unknown(section, key, quoted)
        }
        _ => FileError::malformed(whole.trim_end().replace('\n', " ")),
    }
}

impl Problem {
    /// The whole problem as a case file, which [`CaseReader`](crate::CaseReader) reads back as an
    /// equal problem.
    pub fn to_toml(&self) -> String {
        toml::to_string(&self.terms).expect("checked terms are plain tables")
    }

    /// Saves [`to_toml`](Self::to_toml).
    ///
    /// # Errors
    /// If the file cannot be written, in which case any old one is left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        super::save(path.as_ref(), self.to_toml().as_bytes())
    }
}
