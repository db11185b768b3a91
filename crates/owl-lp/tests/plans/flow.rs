//! Data flows one way through the crate's modules.

use std::path::{Path, PathBuf};

/// The modules that the rest stand on, in order. Each may name only itself and those before it.
const FLOW: [&str; 4] = ["terms", "schedule", "books", "problem"];

/// The Rust files under `folder`, each with its depth below it.
fn sources(folder: &Path, depth: usize) -> Vec<(PathBuf, usize)> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = |path: PathBuf| match path.is_dir() {
        true => sources(&path, depth + 1),
        false => vec![(path.clone(), depth + usize::from(!path.ends_with("mod.rs")))],
    };
    paths.flat_map(files).collect()
}

/// The lines of `source` that reach the crate's root for anything but the modules `allowed`. That
/// includes the root's re-exports, which hide where a name is from.
fn against_the_flow<'a>(source: &'a str, depth: usize, allowed: &[&str]) -> Vec<&'a str> {
    let roots = ["crate::".to_owned(), "super::".repeat(depth + 1)];
    let is_allowed = |path: &str| {
        let mut words = path.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        words.next().is_some_and(|module| allowed.contains(&module))
    };
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    code.filter(|line| roots.iter().any(|root| !line.split(root).skip(1).all(is_allowed))).collect()
}

#[test]
fn no_module_imports_against_the_flow() {
    for (place, module) in FLOW.iter().enumerate() {
        let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module), 0);
        assert!(!files.is_empty(), "{module}");
        for (path, depth) in files {
            let source = std::fs::read_to_string(&path).unwrap();
            let lines = against_the_flow(&source, depth, &FLOW[..=place]);
            assert!(lines.is_empty(), "{}: {lines:?}", path.display());
        }
    }
}

#[test]
fn hidden_imports_are_seen() {
    let is_seen = |line| !against_the_flow(line, 1, &FLOW[..2]).is_empty();
    assert!(is_seen("use crate::books::Ledger;"));
    assert!(is_seen("use crate::Problem;"));
    assert!(is_seen("use crate::{terms::Terms, Problem};"));
    assert!(is_seen("use super::super::problem::Problem;"));
    assert!(is_seen("    let most = crate::Problem::MAX_WEALTH;"));
    assert!(!is_seen("use crate::terms::{Person, Terms};"));
    assert!(!is_seen("use super::Year;"));
    assert!(!is_seen("/// See [`Problem`](crate::Problem)."));
}
