//! Chooses the columns of a similarity file that name the genes of each species.

use std::cmp::Reverse;

use super::{LEAST_COVERAGE, Match, PreparedSpecies};
use crate::data::each_two;
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind};
use crate::read::Result;
use crate::read::content::{NameColumn, Pairs};
use crate::read::report::{Report, quoted, some_of};
use crate::read::table::find_column;
use crate::settings::{FileOptions, is_same_name};

/// A column, held against one species.
pub struct Fit {
    pub column: usize,
    /// For each of the column's names.
    pub matches: Vec<Match>,
    /// Of the column's names or of the species' genes, whichever are fewer, the share that match.
    pub coverage: f64,
    /// Whether the column's title names the species.
    is_titled: bool,
    /// For each row: 0 if no name matches, 2 if one does loosely, 3 if one does exactly.
    rows: Vec<u8>,
}

impl Fit {
    pub fn new(column: usize, names: &NameColumn, side: &PreparedSpecies) -> Self {
        let matches = side.index.match_all(&names.names);
        let found = matches.iter().filter(|found| found.node().is_some()).count();
        let coverage = found as f64 / matches.len().min(side.species.genes.len()).max(1) as f64;
        let worth = |&name: &u32| match matches[name as usize] {
            Match::Exact(_) | Match::WithoutVersion(_) => 3,
            Match::WithoutCase(_) | Match::Respelt(_) => 2,
            Match::Ambiguous | Match::None => 0,
        };
        let rows = (0..names.rows()).map(|row| names.row(row).iter().map(worth).max().unwrap_or(0)).collect();
        Self { column, matches, coverage, is_titled: coverage >= LEAST_COVERAGE && is_titled(names, side), rows }
    }

    fn alone(&self) -> u64 {
        self.rows.iter().map(|&worth| u64::from(worth)).sum()
    }

    fn with(&self, other: &Self) -> u64 {
        self.rows.iter().zip(&other.rows).map(|(&own, &other)| u64::from(own * other)).sum()
    }
}

/// The column of `among` that the user named by title, or by its number in the file.
pub fn chosen<'a>(
    pairs: &Pairs,
    among: impl Iterator<Item = &'a String> + Clone,
    choice: &str,
    holds: &str,
) -> Result<usize> {
    let title = &pairs.titles[find_column(&pairs.titles, choice)?];
    among.clone().position(|own| own == title).ok_or_else(|| {
        let remedy = if among.clone().count() == 0 {
            "Leave the choice to Netkin.".to_owned()
        } else {
            format!("Choose among {}.", some_of(among, 20))
        };
        Error::new(format!("Column {} holds no {holds}.", quoted(title)), remedy)
    })
}

fn is_titled(column: &NameColumn, side: &PreparedSpecies) -> bool {
    [Some(&column.title), column.species.as_ref()].into_iter().flatten().any(|title| is_same_name(title, &side.name))
}

/// For each species, its column, or `None` if none is left that has its genes.
///
/// A species takes a column that has its name. The first two columns are otherwise those under which most rows match two
/// species, and each further one is that which matches in most of their rows. Exact matches weigh more, and ties go to the
/// file's order.
pub fn choose(
    pairs: &Pairs,
    species: &[PreparedSpecies],
    options: &FileOptions,
    report: &mut Report,
) -> Result<Vec<Option<Fit>>> {
    let titles = pairs.names.iter().map(|column| &column.title);
    let (asked, mut candidates) = ([&options.a_column, &options.b_column], Vec::<(usize, Fit)>::new());
    for (place, side) in species.iter().enumerate() {
        let only = asked.get(place).and_then(|choice| choice.as_deref());
        let only = only.map(|choice| chosen(pairs, titles.clone(), choice, "names")).transpose()?;
        let columns = pairs.names.iter().enumerate().filter(|(column, _)| only.is_none_or(|only| only == *column));
        let mut fits: Vec<Fit> = columns.map(|(column, names)| Fit::new(column, names, side)).collect();
        let (has_titled, has_any) = (fits.iter().any(|fit| fit.is_titled), species.len() > 2);
        fits.retain(|fit| if has_titled { fit.is_titled } else { !has_any || fit.coverage >= LEAST_COVERAGE });
        candidates.extend(fits.into_iter().map(|fit| (place, fit)));
    }
    let is_left_to_netkin = asked.contains(&&None);
    let go_together = |x: usize, y: usize| {
        let [(one, first), (other, second)] = [&candidates[x], &candidates[y]];
        let [of_first, of_second] = [first, second].map(|fit| &pairs.names[fit.column].species);
        one != other
            && first.column != second.column
            && !(is_left_to_netkin && of_first.is_some() && of_first == of_second)
    };
    let (fit, alone) =
        (|place: usize| &candidates[place].1, Vec::from_iter(candidates.iter().map(|(_, fit)| fit.alone())));
    let both = |x: usize, y: usize| if alone[x] * alone[y] == 0 { 0 } else { fit(x).with(fit(y)) };
    let merit = |&[x, y]: &[usize; 2]| {
        let titled = usize::from(fit(x).is_titled) + usize::from(fit(y).is_titled);
        Reverse((titled, both(x, y), alone[x] + alone[y], [fit(x).column, fit(y).column] == pairs.usual))
    };
    let first_two = each_two(0..candidates.len()).into_iter().filter(|&[x, y]| go_together(x, y)).min_by_key(merit);
    let mut taken: Vec<usize> = first_two.map(Vec::from).unwrap_or_default();
    if taken.is_empty() && species.len() == 2 {
        return Err(Error::new("The names of A and of B would come from one column.", "Choose two different columns."));
    }
    loop {
        let free = (0..candidates.len()).filter(|&x| !taken.is_empty() && taken.iter().all(|&y| go_together(x, y)));
        let merit = |&x: &usize| Reverse((fit(x).is_titled, taken.iter().map(|&y| both(x, y)).sum::<u64>(), alone[x]));
        let Some(next) = free.min_by_key(merit) else { break };
        taken.push(next);
    }
    taken.arrange();
    warn_of_doubts(pairs, species, &candidates, &taken, report);
    let mut fits: Vec<Option<Fit>> = species.iter().map(|_| None).collect();
    for (_, (place, fit)) in candidates.into_iter().enumerate().filter(|(candidate, _)| taken.contains(candidate)) {
        fits[place] = Some(fit);
    }
    Ok(fits)
}

/// `taken` has places among the `candidates`, each of which is a species with a column.
fn warn_of_doubts(
    pairs: &Pairs,
    species: &[PreparedSpecies],
    candidates: &[(usize, Fit)],
    taken: &[usize],
    report: &mut Report,
) {
    let fit_of = |place: usize, column: usize| {
        candidates.iter().find(|(other, fit)| *other == place && fit.column == column).map(|(_, fit)| fit)
    };
    let could_be_swapped = |[(one, first), (other, second)]: &[&(usize, Fit); 2]| {
        let swapped = fit_of(*one, second.column).zip(fit_of(*other, first.column));
        let [x, y] = [first, second].map(|fit| &pairs.names[fit.column]);
        swapped.is_some_and(|(x, y)| x.with(y) == first.with(second) && x.with(y) > 0)
            && (0..pairs.rows()).any(|row| !x.names_in(row).eq(y.names_in(row)))
    };
    let taken = taken.iter().map(|&candidate| &candidates[candidate]);
    if let Some([(place, fit), _]) = each_two(taken.clone()).into_iter().find(could_be_swapped) {
        let (title, called) = (quoted(&pairs.names[fit.column].title), &species[*place].called);
        let text = format!(
            "Both columns match both networks equally well. {title} was taken for {called}; if that is wrong, choose the columns."
        );
        report.warn(NoticeKind::ColumnsInDoubt, text);
    }
    for (place, fit) in taken.filter(|(_, fit)| !fit.is_titled && fit.coverage >= LEAST_COVERAGE) {
        let column = &pairs.names[fit.column];
        if species.iter().any(|other| is_titled(column, other)) {
            let (name, title) = (&species[*place].name, quoted(&column.title));
            report.warn(
                NoticeKind::ColumnsInDoubt,
                format!("The genes of {name} are those of the column {title}. Check that no two files are swapped."),
            );
        }
    }
}
