//! The sequences of a FASTA file of proteins, or of coding sequences.

use std::io::{Read, Seek};
use std::ops::ControlFlow;

use super::translation::{is_base, translate};
use crate::kernel::Arrange;
use crate::notice::{Error, Notice, NoticeKind, counted, part_of, thousands};
use crate::read::limits::{self, Limit};
use crate::read::report::{Report, examples, quoted};
use crate::read::text::Text;
use crate::read::{Result, source};
use crate::settings::FileOptions;

const WHAT_TO_GIVE: &str = "Give the species' proteins (pep.all.fa at Ensembl, translated_cds.faa at NCBI) or its coding sequences (cds.all.fa, \
    cds_from_genomic.fna). TransDecoder finds the proteins of transcripts, and gffread -y those of an annotated genome.";
const FEWER: &str = "Give one species, and only the longest isoform of each gene.";
const SEQUENCES: Limit = Limit { most: limits::PROTEINS, things: "sequences", remedy: FEWER };
const RESIDUES: Limit = Limit { most: limits::RESIDUES, things: "residues", remedy: FEWER };
/// A file with this share of bases among its letters holds nucleotides.
const LEAST_BASES: f64 = 0.9;
/// They are coding sequences if this share has no stop before its end. Pseudogenes and organelles' genes may have one.
const LEAST_OPEN: f64 = 0.8;

pub struct Proteome {
    pub proteins: Vec<Protein>,
    pub notices: Vec<Notice>,
}

pub struct Protein {
    /// Without its `>`.
    pub title: String,
    /// Capital letters, and `*` for a stop within.
    pub residues: Vec<u8>,
}

impl Protein {
    /// The first word of its title.
    pub fn name(&self) -> &str {
        self.title.split_whitespace().next().unwrap_or("")
    }

    fn drop_last_stop(&mut self) {
        self.residues.truncate(self.residues.iter().rposition(|&letter| letter != b'*').map_or(0, |last| last + 1));
    }
}

impl Proteome {
    /// `name` appears in messages.
    pub fn read(name: &str, mut source: impl Read + Seek, options: &FileOptions) -> Result<Self> {
        let mut report = Report::default();
        let mut take = |bytes: &mut dyn Read, report: &mut Report| {
            let mut text = Text::new(bytes, options.encoding)?;
            text.skip(options.skip_lines.unwrap_or(0) as usize)?;
            proteins_in(&mut text, report).inspect(|_| text.report(report))
        };
        let proteins =
            source::unpack(&mut source, options, &mut |_, _| ControlFlow::Continue(()), &mut report, &mut take);
        Ok(Self { proteins: proteins.map_err(|error| error.in_file(name))?, notices: report.in_file(name).notices })
    }

    pub fn sequences(&self) -> Vec<&[u8]> {
        self.proteins.iter().map(|protein| &protein.residues[..]).collect()
    }
}

pub(super) fn proteins_in(text: &mut Text, report: &mut Report) -> Result<Vec<Protein>> {
    as_proteins(sequences(text)?, report)
}

/// They may still be nucleotides, and so three times as long as a protein may be.
fn sequences(text: &mut Text) -> Result<Vec<Protein>> {
    let (mut sequences, mut letters) = (Vec::<Protein>::new(), 0);
    text.for_each_line(|line| {
        let line = line.trim();
        // BioMart writes these words in place of a sequence.
        if line.is_empty() || line.starts_with([';', '#']) || line == "Sequence unavailable" {
            return Ok(());
        }
        if let Some(title) = line.strip_prefix('>').map(str::trim) {
            if title.is_empty() {
                return Err(Error::new("A sequence has no name.", "Write its name after the >."));
            }
            return SEQUENCES.push(&mut sequences, Protein { title: title.to_owned(), residues: Vec::new() });
        }
        let no_fasta = || Error::new("The file is not FASTA: it does not begin with > and a name.", WHAT_TO_GIVE);
        let sequence = sequences.last_mut().ok_or_else(no_fasta)?;
        let before = sequence.residues.len();
        append(line, &mut sequence.residues)?;
        letters += sequence.residues.len() - before;
        check_length(sequence, 3).and(RESIDUES.check(letters / 3))
    })?;
    Ok(sequences)
}

fn append(line: &str, residues: &mut Vec<u8>) -> Result<()> {
    for sign in line.chars() {
        match sign {
            'A'..='Z' | 'a'..='z' => residues.push(sign.to_ascii_uppercase() as u8),
            // gffread writes a stop as a full stop.
            '*' | '.' => residues.push(b'*'),
            '-' | ' ' | '\t' => {}
            '>' => {
                let remedy = "Begin a new line before the >. Joining files whose last line has no end causes this.";
                return Err(Error::new("A title stands within a line of sequence.", remedy));
            }
            _ => {
                let cause = format!("{} is no amino acid and no base.", quoted(&sign.to_string()));
                return Err(Error::new(cause, "Correct the line, or download the file again."));
            }
        }
    }
    Ok(())
}

fn check_length(sequence: &Protein, letters_per_residue: usize) -> Result<()> {
    if sequence.residues.len() <= letters_per_residue * limits::PROTEIN_LENGTH {
        return Ok(());
    }
    let (name, most) = (quoted(sequence.name()), thousands(limits::PROTEIN_LENGTH));
    Err(Error::new(format!("{name} is too long for a protein, which may have {most} residues."), WHAT_TO_GIVE))
}

fn as_proteins(mut proteins: Vec<Protein>, report: &mut Report) -> Result<Vec<Protein>> {
    let all = proteins.len();
    proteins.retain(|protein| protein.residues.iter().any(|&letter| letter != b'*'));
    if proteins.is_empty() {
        return Err(Error::new("The file has no sequences.", WHAT_TO_GIVE));
    }
    let letters = || proteins.iter().flat_map(|protein| &protein.residues);
    let are_nucleotides =
        letters().filter(|&&letter| is_base(letter)).count() as f64 >= LEAST_BASES * letters().count() as f64;
    for protein in &mut proteins {
        if are_nucleotides {
            protein.residues = translate(&protein.residues);
        }
        protein.drop_last_stop();
        check_length(protein, 1)?;
    }
    RESIDUES.check(proteins.iter().map(|protein| protein.residues.len()).sum())?;
    let open = proteins.iter().filter(|protein| !protein.residues.contains(&b'*')).count();
    if are_nucleotides && (open as f64) < LEAST_OPEN * proteins.len() as f64 {
        let cause = format!(
            "The file holds nucleotides that are no coding sequences: by the standard code, {} have a stop before their end.",
            part_of(proteins.len() - open, proteins.len())
        );
        return Err(Error::new(cause, WHAT_TO_GIVE));
    }
    let fates = [
        (open, if are_nucleotides { "translated by the standard code" } else { "read as proteins" }),
        (proteins.len() - open, "with a stop within, which counts as an unknown residue"),
        (all - proteins.len(), "left out as empty"),
    ];
    report.account(all, "sequence", &fates);
    warn_of_repeated_names(&proteins, report);
    Ok(proteins)
}

fn warn_of_repeated_names(proteins: &[Protein], report: &mut Report) {
    let mut names: Vec<_> = proteins.iter().map(Protein::name).collect();
    names.arrange();
    let repeated: Vec<_> = names.chunk_by(|x, y| x == y).filter(|same| same.len() > 1).map(|same| same[0]).collect();
    if !repeated.is_empty() {
        let text = format!(
            "A protein goes by the first word of its title, and several share {}: {}.",
            counted(repeated.len(), "name"),
            examples(repeated)
        );
        report.warn(NoticeKind::SuspectNames, text);
    }
}
