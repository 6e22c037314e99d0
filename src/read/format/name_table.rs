//! Name maps with a column for each sort of name: two columns, BioMart's exports, and platform tables.

use crate::notice::{Error, NoticeKind};
use crate::read::Result;
use crate::read::content::{NameColumn, check_room, pieces};
use crate::read::header::has_word;
use crate::read::report::{Report, some_of};
use crate::read::table::{Table, check_width};

const MOST_COLUMNS: usize = 16;
/// Words in the titles of columns that describe a gene, and do not name it.
#[rustfmt::skip]
const ABOUT: &[&str] = &[
    "annotation", "band", "biotype", "chr", "chromosome", "control", "cytoband", "date", "definition", "description",
    "end", "function", "go", "length", "location", "mrna", "ontology", "probes", "range", "scaffold", "seqname",
    "sequence", "size", "source", "species", "start", "stop", "strand", "title", "type",
];
/// Affymetrix writes `accession // symbol // title // band // number`, with `///` between transcripts.
const ASSIGNMENT: &str = "gene_assignment";

pub fn read(table: &mut Table, report: &mut Report) -> Result<Vec<NameColumn>> {
    let holds_names = |&column: &usize| {
        table.width() == 2 || !(has_word(&table.titles[column], ABOUT) || table.has_fractions(column))
    };
    let named: Vec<_> = (0..table.width()).filter(holds_names).take(MOST_COLUMNS).collect();
    if named.len() < 2 {
        return Err(Error::new(
            "Fewer than two columns hold names.",
            "Give a table with a name and its gene in each row.",
        ));
    }
    let titles = table.titles.clone();
    if named.len() < titles.len() {
        let unused = (0..titles.len()).filter(|column| !named.contains(column));
        report.info(
            NoticeKind::ColumnsUnused,
            format!("Columns not used: {}.", some_of(unused.map(|column| &titles[column]), 6)),
        );
    }
    let title = |column: usize| if titles[column] == ASSIGNMENT { "Gene symbol" } else { &titles[column] };
    let mut columns: Vec<_> = named.iter().map(|&column| NameColumn::new(title(column), None)).collect();
    table.read(report, |row| {
        check_width(row, 0, titles.len()).and(check_room(&columns))?;
        columns.iter_mut().zip(&named).try_for_each(|(names, &column)| match row.cell(column) {
            cell if titles[column] == ASSIGNMENT => {
                names.push_row(cell.split("///").filter_map(|transcript| transcript.split("//").nth(1)).map(str::trim))
            }
            // R writes NA where it found no name, far more often than for the fly's gene of that name.
            "NA" if column > 0 => names.push_row([]),
            cell => names.push_row(pieces(cell)),
        })
    })?;
    Ok(columns)
}
