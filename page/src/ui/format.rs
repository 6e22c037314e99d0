//! Numbers and terms, as they are written on the page.

use netkin::protocol::{CopyRole, PairRow, Relation, Status};
pub use netkin::protocol::{decimal, part_of as percent, significant};

pub fn file_size(bytes: f64) -> String {
    match bytes {
        ..1e3 => format!("{bytes} B"),
        ..1e6 => format!("{:.0} kB", bytes / 1e3),
        _ => format!("{} MB", decimal(bytes / 1e6, 1)),
    }
}

/// For expression tables.
pub const DIVERGED_CAVEAT: &str = "A probe that measures only background, or a gene of a tissue that only one species \
    sampled, looks diverged too: check both profiles before you trust it.";

pub const RELATIONS: [Relation; 3] = [Relation::Listed, Relation::LinkOnly, Relation::Displacement];

pub struct RelationWords {
    pub name: &'static str,
    pub meaning: &'static str,
    pub class: &'static str,
}

pub fn relation(relation: Relation) -> RelationWords {
    let (name, meaning, class) = match relation {
        Relation::Listed => ("Listed", "In your list of orthologs or similar genes.", "listed"),
        Relation::LinkOnly => {
            ("Link only", "Neither gene has a listed partner: their links alone pair them.", "link-only")
        }
        Relation::Displacement => {
            ("Displacement", "A gene has a listed partner, but its links fit this one better.", "displacement")
        }
    };
    RelationWords { name, meaning, class }
}

pub fn status(status: Status) -> RelationWords {
    let class = match status {
        Status::Conserved => "link-only",
        Status::Unconfirmed | Status::OtherCopy => "listed",
        Status::Noisy => "unaligned",
        Status::Diverged => "displacement",
    };
    RelationWords { name: status.name(), meaning: status.meaning(), class }
}

/// What became of a listed pair, or else how the pair stands to the list.
pub fn standing(pair: &PairRow) -> RelationWords {
    pair.status.map_or_else(|| relation(pair.relation), status)
}

pub fn copy_role(role: CopyRole) -> &'static str {
    match role {
        CopyRole::Kept => "kept the role",
        CopyRole::Shared => "shares the role",
        CopyRole::Lost => "lost the role",
        CopyRole::Unclear => "role unclear",
    }
}

pub fn p_value(p: f64) -> String {
    if p < 1e-4 { format!("{p:.0e}") } else { significant(p) }
}

/// In whole percent.
pub fn share(share: f64) -> String {
    format!("{}%", decimal(100.0 * share, 0))
}
