//! Files in memory, and their results in plain terms.

use std::io::{Cursor, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use netkin::data::{Expression, Network, NetworkPair};
use netkin::inputs;
use netkin::inputs::Combined;
use netkin::notice::{Error, Level, Notice, NoticeKind};
use netkin::read::{self, File, Files};
use netkin::settings::{FileOptions, Role, Settings, SpeciesId};

pub use crate::real_data::real_data;

pub const BOTH: [SpeciesId; 2] = [SpeciesId::A, SpeciesId::B];

pub fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs/samples")
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(samples().join(name)).unwrap()
}

pub fn read_as(bytes: impl AsRef<[u8]>, role: Option<Role>, options: &FileOptions) -> Result<File, Error> {
    let name = role.map_or("file".to_owned(), |role| role.to_string());
    read::read(&name, Cursor::new(bytes), role, options, &mut |_, _| ControlFlow::Continue(()))
}

pub fn read(bytes: impl AsRef<[u8]>, options: &[(&str, &str)]) -> Result<File, Error> {
    let mut chosen = FileOptions::default();
    options.iter().for_each(|(option, value)| chosen.set(option, value).unwrap());
    read_as(bytes, None, &chosen)
}

#[derive(Clone, Default)]
pub struct Case {
    files: Vec<(Role, Vec<u8>)>,
    pub settings: Settings,
}

pub struct Outcome {
    pub combined: Combined,
    /// Of the first two species.
    pub networks: NetworkPair,
    pub notices: Vec<Notice>,
}

impl Case {
    pub fn new(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Self {
        Self::default().with(Role::A, a).with(Role::B, b)
    }

    /// For a test that is about network A alone.
    pub fn of(a: impl AsRef<[u8]>) -> Self {
        Self::new(a, "x y\ny z\n")
    }

    pub fn with(mut self, role: Role, bytes: impl AsRef<[u8]>) -> Self {
        self.files.retain(|file| file.0 != role);
        self.files.push((role, bytes.as_ref().to_vec()));
        self
    }

    pub fn set(mut self, role: Role, option: &str, value: &str) -> Self {
        self.settings.reading.set(role, option, value).unwrap();
        self
    }

    pub fn try_run(&self) -> Result<Outcome, Error> {
        let read = |(role, bytes): &(Role, Vec<u8>)| {
            Ok((*role, read_as(bytes, Some(*role), &self.settings.reading.of(*role))?))
        };
        let files = self.files.iter().map(read).collect::<Result<Files, Error>>()?;
        let (survey, combined) = inputs::survey(&files, &self.settings, &[]);
        let combined = combined.ok_or_else(|| survey.fault.unwrap())?;
        let mut notices: Vec<_> = files.into_values().flat_map(|file| file.description.notices).collect();
        notices.extend(survey.findings.into_values().flat_map(|findings| findings.notices).chain(survey.notices));
        Ok(Outcome { networks: combined.inputs.network_pair(BOTH), combined, notices })
    }

    #[track_caller]
    pub fn run(&self) -> Outcome {
        self.try_run().unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        assert_says(&self.try_run().err().expect("a refusal").to_string(), words);
    }
}

#[track_caller]
pub fn assert_says(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "{word:?} is not in: {text}");
    }
}

/// There is a notice of this level and kind, and those that there are name all of `words`.
#[track_caller]
pub fn assert_told(notices: &[Notice], level: Level, kind: NoticeKind, words: &[&str]) {
    let fitting = notices.iter().filter(|notice| notice.level == level && notice.kind == kind);
    let told: String = fitting.map(|notice| format!("{notice}\n")).collect();
    assert!(!told.is_empty(), "no {level:?} of kind {kind} is among {notices:#?}");
    assert_says(&told, words);
}

pub fn warnings_among(notices: &[Notice]) -> Vec<NoticeKind> {
    notices.iter().filter(|notice| notice.level == Level::Warning).map(|notice| notice.kind).collect()
}

/// The notices that count what became of things, as in "200 rows: 190 kept; 10 without a partner."
pub fn is_account(notice: &Notice) -> bool {
    matches!(notice.kind, NoticeKind::Account | NoticeKind::RowsFiltered)
}

impl Outcome {
    pub fn a(&self) -> &Network {
        self.networks.parts().0
    }

    pub fn names(&self) -> Vec<&str> {
        self.a().names().iter().collect()
    }

    pub fn table(&self) -> &Expression {
        let Network::Expression(table) = self.a() else { panic!("A is no table") };
        table
    }

    pub fn profile(&self, gene: &str) -> &[f32] {
        self.table().values.row(self.names().iter().position(|name| *name == gene).unwrap())
    }

    /// A's links, as `from to weight`.
    pub fn links(&self) -> Vec<String> {
        let Network::Links(list) = self.a() else { panic!("A is no link list") };
        let name = |node: u32| list.nodes.name(node as usize);
        list.links().iter().map(|link| format!("{} {} {}", name(link.from), name(link.to), link.weight)).collect()
    }

    /// The listed pairs, as `a b strength`.
    pub fn pairs(&self) -> Vec<String> {
        let (a, b, similarity) = self.networks.parts();
        let pairs = similarity.pairs().iter();
        pairs
            .map(|pair| {
                format!("{} {} {}", a.names().name(pair.a.index()), b.names().name(pair.b.index()), pair.strength)
            })
            .collect()
    }

    pub fn warnings(&self) -> Vec<NoticeKind> {
        warnings_among(&self.notices)
    }

    #[track_caller]
    pub fn assert_notes(&self, kind: NoticeKind, words: &[&str]) {
        assert_told(&self.notices, Level::Info, kind, words);
    }

    #[track_caller]
    pub fn assert_warns(&self, kind: NoticeKind, words: &[&str]) {
        assert_told(&self.notices, Level::Warning, kind, words);
    }
}

pub fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
    (0..count).map(|place| row(place) + "\n").collect()
}

/// A network in which each name is linked to the next.
pub fn chain(names: &[&str]) -> String {
    "source\ttarget\n".to_owned() + &names.windows(2).map(|two| two.join("\t") + "\n").collect::<String>()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A sheet's XML. Cells that read as numbers are stored as numbers, as a spreadsheet would.
pub fn sheet(rows: &[Vec<String>]) -> String {
    let letters = |column: usize| {
        let letter = |place: usize| char::from(b'A' + place as u8);
        (column / 26).checked_sub(1).map(letter).into_iter().chain([letter(column % 26)]).collect::<String>()
    };
    let mut xml = "<worksheet><sheetData>".to_owned();
    for (row, number) in rows.iter().zip(1..) {
        xml += &format!("<row r=\"{number}\">");
        for (column, cell) in row.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let place = format!("{}{number}", letters(column));
            xml += &match cell.parse::<f64>() {
                Ok(value) if value.is_finite() => format!("<c r=\"{place}\"><v>{cell}</v></c>"),
                _ => {
                    format!("<c r=\"{place}\" t=\"inlineStr\"><is><t>{}</t></is></c>", quick_xml::escape::escape(cell))
                }
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}

/// A workbook of named sheets, each given as XML. One that is named "hidden" is so.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{TYPES}/{kind}\" Target=\"{target}\"/>")
    };
    let listed: String = sheets
        .iter()
        .map(|(name, _)| {
            format!(
                "<sheet name=\"{name}\" state=\"{}\" r:id=\"{name}\"/>",
                if *name == "hidden" { "hidden" } else { "visible" }
            )
        })
        .collect();
    let related: String =
        sheets.iter().map(|(name, _)| relation(name, "worksheet", &format!("worksheets/{name}.xml"))).collect();
    let mut members = vec![
        ("[Content_Types].xml".to_owned(), "<Types/>".to_owned()),
        (
            "_rels/.rels".to_owned(),
            format!("<Relationships>{}</Relationships>", relation("r", "officeDocument", "xl/workbook.xml")),
        ),
        ("xl/workbook.xml".to_owned(), format!("<workbook xmlns:r=\"{TYPES}\"><sheets>{listed}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{related}</Relationships>")),
    ];
    members.extend(sheets.iter().map(|(name, xml)| (format!("xl/worksheets/{name}.xml"), (*xml).to_owned())));
    zip(&members.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes())).collect::<Vec<_>>())
}

pub fn cells(text: &str) -> Vec<Vec<String>> {
    text.lines().map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}
