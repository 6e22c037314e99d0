//! OBO ontologies, of which the terms' names, their `is_a` and `part_of`, and their successors are kept.

use crate::notice::Error;
use crate::read::content::Ontology;
use crate::read::report::Report;
use crate::read::text::Text;
use crate::read::{Result, limits};

const LONGEST: usize = 300;
const MOST_TERMS: usize = 500_000;

pub fn fits(head: &[&str]) -> bool {
    head.iter().any(|line| line.starts_with("format-version:") || line.trim_end() == "[Term]")
}

/// A tag's value, without its escapes and without the comment that an unescaped `!` starts.
fn value(written: &str) -> String {
    let (mut value, mut signs) = (String::new(), written.chars().take(LONGEST));
    while let Some(sign) = signs.next().filter(|&sign| sign != '!') {
        match sign {
            '\\' => value.extend(signs.next().map(|escaped| if "ntW".contains(escaped) { ' ' } else { escaped })),
            sign => value.push(sign),
        }
    }
    value.trim().to_owned()
}

/// The identifier that a value starts with. Modifiers in braces may follow it.
fn identifier(written: &str) -> Option<String> {
    value(written).split_whitespace().next().map(str::to_owned)
}

#[derive(Default)]
struct Stanza {
    is_term: bool,
    id: Option<String>,
    former_ids: Vec<String>,
    name: String,
    parents: Vec<String>,
    is_obsolete: bool,
    replacements: Vec<String>,
}

impl Stanza {
    fn close(self, ontology: &mut Ontology) {
        let Some(id) = self.id.filter(|_| self.is_term) else { return };
        // Some editions also keep a merged term as an obsolete entry, with or without its replacement.
        for former in self.former_ids.into_iter().filter(|former| *former != id) {
            ontology.successors.entry(former).or_default().push(id.clone());
        }
        if self.is_obsolete {
            ontology.successors.entry(id.clone()).or_default().extend(self.replacements);
        }
        ontology.parents.insert(id.clone(), self.parents);
        if !self.name.is_empty() {
            ontology.names.insert(id, self.name);
        }
    }

    fn size(&self) -> usize {
        self.former_ids.len() + self.parents.len() + self.replacements.len()
    }
}

pub fn read(text: &mut Text, report: &mut Report) -> Result<Ontology> {
    let (mut ontology, mut stanza) = (Ontology::default(), Stanza::default());
    let mut naming = 0;
    text.for_each_line(|line| {
        match line.split_once(':') {
            _ if line.starts_with('[') => {
                std::mem::replace(&mut stanza, Stanza { is_term: line.trim_end() == "[Term]", ..Stanza::default() })
                    .close(&mut ontology);
            }
            Some(("id", id)) => stanza.id = identifier(id),
            Some(("alt_id", id)) => stanza.former_ids.extend(identifier(id)),
            Some(("name", name)) => stanza.name = value(name),
            Some(("is_obsolete", flag)) => stanza.is_obsolete = value(flag).starts_with("true"),
            Some(("replaced_by", id)) => stanza.replacements.extend(identifier(id)),
            Some(("is_a", parent)) => stanza.parents.extend(identifier(parent)),
            Some(("relationship", relation)) if relation.split_whitespace().next() == Some("part_of") => {
                stanza.parents.extend(value(relation).split_whitespace().nth(1).map(str::to_owned));
            }
            _ => return Ok(()),
        }
        naming += 1;
        if ontology.parents.len() + ontology.successors.len() + stanza.size() > MOST_TERMS {
            return Err(limits::exceeded(MOST_TERMS, "terms", "Give the ontology's basic edition."));
        }
        Ok(())
    })?;
    stanza.close(&mut ontology);
    if ontology.names.is_empty() {
        return Err(Error::new("The ontology has no term with a name.", "Download it again, in full."));
    }
    let lines = text.line() as usize;
    report.account(
        lines,
        "line",
        &[(naming, "that open, identify, name or place an entry"), (lines - naming, "not used")],
    );
    Ok(ontology)
}
