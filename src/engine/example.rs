//! The one-click examples: simulated species as the files that a user would bring, and the list of a site's own.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::Value;

use crate::notice::Error;
use crate::protocol::{Example, ExampleKind, HostedExample, Parcel, Truth};
use crate::settings::Role;
use crate::simulate::{Evolution, NetworkKind, case_files, simulate};

pub fn simulated(kind: ExampleKind) -> Result<Example, Error> {
    let usual = Evolution::default();
    let evolution = match kind {
        ExampleKind::Tables => usual,
        ExampleKind::Proteins => Evolution { kind: NetworkKind::Binary, genes: 800, turnover: 0.1, decoys: 3, ..usual },
        ExampleKind::Directed => {
            Evolution { kind: NetworkKind::Weighted, directed: true, genes: 300, listed: 0.2, ..usual }
        }
    };
    let mut files = case_files(&simulate(&evolution)?);
    let truth = Truth { is_complete: true, ..Truth::parse(&String::from_utf8_lossy(&files.remove(3).1))? };
    let named = |(name, bytes): (_, Vec<u8>)| Parcel::new(&format!("simulated_{name}"), &bytes);
    let files = [Role::A, Role::B, Role::Similarity].into_iter().zip(files.into_iter().map(named)).collect();
    Ok(Example { files, directed: evolution.directed, truth })
}

/// Reads a site's `examples.json`. A faulty entry does not take the others with it.
pub fn hosted(manifest: &str) -> Result<Vec<Result<HostedExample, Error>>, Error> {
    let fault = |cause: String| Error::new(cause, "Whoever keeps this site can mend it.").in_file("examples.json");
    let entries: Vec<Value> = serde_json::from_str(manifest.trim_start_matches('\u{feff}'))
        .map_err(|error| fault(format!("This site's list of examples cannot be read: {error}.")))?;
    let mut ids = BTreeSet::new();
    let read = |(entry, number): (&Value, usize)| {
        let name = entry["id"].as_str().map_or(number.to_string(), |id| format!("\"{id}\""));
        let left_out = |why: &str| fault(format!("Example {name} is left out: {why}."));
        let example = HostedExample::deserialize(entry).map_err(|error| left_out(&error.to_string()))?;
        if !example.files.contains_key(&Role::A) || !example.files.contains_key(&Role::B) {
            return Err(left_out("it lacks the file \"a\" or \"b\""));
        }
        if !ids.insert(example.id.clone()) {
            return Err(left_out("an earlier one has the same id"));
        }
        Ok(example)
    };
    Ok(entries.iter().zip(1..).map(read).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_faulty_entry_is_left_out_with_its_cause_and_the_others_stay() {
        let entry = |id: &str, rest: &str| {
            format!(r#"{{"id": "{id}", "title": "X", "files": {{"a": "a.tsv", "b": "b.tsv"}}{rest}}}"#)
        };
        let [first, last] = ["first", "last"].map(|id| entry(id, r#", "directed": true"#));
        for (faulty, cause) in [
            (entry("x", r#", "direkted": true"#), "\"x\" is left out: unknown field `direkted`"),
            (entry("first", ""), "the same id"),
            (entry("x", "").replace("\"b\":", "\"similarity\":"), "lacks the file"),
            ("null".to_owned(), "Example 2 is left out"),
        ] {
            let [first, faulty, last] = &hosted(&format!("[{first}, {faulty}, {last}]")).unwrap()[..] else { panic!() };
            assert!(first.as_ref().unwrap().directed && last.as_ref().unwrap().id == "last");
            assert!(faulty.as_ref().unwrap_err().cause.contains(cause), "{faulty:?}");
        }
        assert!(hosted("[{").unwrap_err().cause.contains("line 1"));
    }
}
