//! Input that would never end, or would fill the memory, is refused while little of it has been read.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::ControlFlow;

use netkin::read;
use netkin::settings::{FileOptions, Role};

use crate::support::*;

/// A file of a terabyte: `start`, and then `repeated` over and over.
struct Endless {
    start: Vec<u8>,
    repeated: Vec<u8>,
    position: u64,
}

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match (self.position as usize).checked_sub(self.start.len()) {
            None => (&self.start[self.position as usize..]).read(buffer)?,
            Some(past) => (&self.repeated[past % self.repeated.len()..]).read(buffer)?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Endless {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = if let SeekFrom::Start(position) = to { position } else { 1 << 40 };
        Ok(self.position)
    }
}

/// The refusal, which must come before `most` bytes are read.
fn refusal(start: &str, repeated: &[u8], most: u64) -> String {
    let source = Endless { start: start.into(), repeated: repeated.repeat(1 + 4096 / repeated.len()), position: 0 };
    let mut watch = |done, _| if done < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    read::read("endless", source, None, &FileOptions::default(), &mut watch).unwrap_err().to_string()
}

#[test]
fn an_endless_archive_is_refused() {
    for content in ["A\tB\nB\tC\n", "\n", "# note\n"] {
        assert_says(
            &refusal("", &gzip(content.repeat(1 << 18).as_bytes()), 1 << 20),
            &["times its size", "unpack it yourself"],
        );
    }
    let blank = vec![b'\n'; 40 << 20];
    assert_says(
        &read(zip(&[("x", &[b"A\tB\n", &blank[..]].concat())]), &[]).unwrap_err().to_string(),
        &["times its size"],
    );
}

#[test]
fn an_endless_line_is_refused() {
    assert_says(&refusal("A\tB\n", b"x", 70 << 20), &["line 2", "64 MiB on one line"]);
    assert_says(&refusal("", &[b"1\t".repeat(600_000), b"\n".to_vec()].concat(), 20 << 20), &["500,000 columns"]);
}

#[test]
fn deep_nesting_and_endless_tags_are_refused() {
    assert_says(&refusal("<graphml>\n", b"<graph><node id='a'>\n", 8 << 20), &["64 levels of nesting"]);
    assert_says(&refusal("graph [\n", b"a [\n", 8 << 20), &["64 levels of nesting"]);
    assert_says(&refusal("<graphml><!--\n", b"and so on\n", 20 << 20), &["16 MiB in one tag"]);
    let deep = format!("<worksheet>{}", "<a>".repeat(100_000));
    assert_says(&read(workbook(&[("deep", &deep)]), &[]).unwrap_err().to_string(), &["64 levels of nesting"]);
}

#[test]
fn entities_of_the_files_own_are_not_expanded() {
    let laughs = "<!DOCTYPE graphml [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]>\n<graphml><graph><node id='n'><data key='name'>&b;</data></node></graph></graphml>";
    assert_says(&read(laughs, &[]).unwrap_err().to_string(), &["entity \"b\""]);
}

#[test]
fn reading_stops_when_it_is_told_to() {
    assert_says(&refusal("", b"A\tB\n", 1 << 20), &["cancelled"]);
}

#[test]
fn a_sparse_matrix_is_read_however_tightly_it_packs() {
    const NODES: usize = 4200;
    let row = |node: usize| {
        format!("n{node}{}\t1{}", "\t0".repeat((node + 1) % NODES), "\t0".repeat(NODES - 1 - (node + 1) % NODES))
    };
    let text = (0..NODES).map(|node| format!("\tn{node}")).collect::<String>() + "\n" + &rows(NODES, row);
    let packed = gzip(text.as_bytes());
    assert!(text.len() > (32 << 20).max(150 * packed.len()));
    assert_eq!(read(packed, &[]).unwrap().description.entries, NODES);
}

#[test]
fn a_family_too_large_for_the_memory_is_named_as_the_cause() {
    let check = |size: usize| {
        let [a, b] = ["a", "b"].map(|side| (0..size).map(|gene| format!("{side}{gene}")).collect::<Vec<_>>());
        let network = |names: &[String]| chain(&names.iter().map(String::as_str).collect::<Vec<_>>());
        let list = format!("Orthogroup\tA\tB\nOG0000000\t{}\t{}\n", a.join(", "), b.join(", "));
        let case = Case::new(network(&a), network(&b)).with(Role::Similarity, list);
        netkin::model::check(&case.run().networks, &case.settings)
    };
    assert_eq!(check(300), Ok(()));
    assert_says(&check(2300).unwrap_err().to_string(), &["list of orthologs", "5,290,000 pairs", "2,300 partners"]);
}
