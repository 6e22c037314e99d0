//! What the legend of a neighbourhood's file says.

use super::paint::{link_line, partner_line, thinning};
use super::scene::Scene;
use crate::ui::format::significant;
use netkin::protocol::drawing::{Entry, Line, Palette, Part, Piece};
use netkin::protocol::{Neighbourhood, Relation, counted, thousands};

pub struct Legend<'a> {
    pub scene: &'a Scene,
    pub species: &'a [String; 2],
    /// The number of nodes that have no label.
    pub unnamed: usize,
}

impl Legend<'_> {
    pub fn groups(&self) -> [Vec<Entry>; 3] {
        [self.nodes(), self.links(), self.notes()]
    }

    fn is_double(&self) -> bool {
        self.scene.side_of(0).is_some()
    }

    fn nodes(&self) -> Vec<Entry> {
        let parts = if self.is_double() { [Part::Whole; 2] } else { [Part::Left, Part::Right] };
        let species = |side: usize| {
            vec![
                Piece::Node { part: parts[side], colour: Palette::PAPER.species[side] },
                Piece::words(&self.species[side]),
            ]
        };
        let partners = || vec![Piece::Sample(partner_line(&Palette::PAPER, 0.6)), Piece::words("Partners")];
        (0..2).map(species).chain(self.is_double().then(partners)).collect()
    }

    fn links(&self) -> Vec<Entry> {
        const STEPS: u8 = 12;
        let (network, palette, thinning) = (&self.scene.network, &Palette::PAPER, thinning(self.scene));
        if network.links.is_empty() {
            return Vec::new();
        }
        let shares = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        let link = |share| link_line(palette.neutral, share, thinning);
        let strength = |side: usize| {
            vec![
                Piece::words(format!("Link strength in {}:", self.species[side])),
                Piece::words("0"),
                Piece::Scale(shares.clone().map(link).collect()),
                Piece::words(significant(network.strongest[side])),
            ]
        };
        let sides = if self.is_double() { vec![0, 1] } else { vec![self.scene.look.side as usize] };
        let mut entries: Vec<_> = sides.into_iter().map(strength).collect();
        if self.scene.strokes().any(|stroke| stroke.link.strengths[stroke.side] < 0.0) {
            entries.push(vec![Piece::Sample(Line { is_dashed: true, ..link(1.0) }), Piece::words("Negative")]);
        }
        let band = |share: f64| Line::solid(palette.excess(2.0 * share - 1.0), 1.0, 6.0);
        let [low, high] = excess_ends(network);
        entries.push(vec![
            Piece::words("Excess link score:"),
            Piece::words(low),
            Piece::Scale(shares.map(band).collect()),
            Piece::words(high),
        ]);
        entries
    }

    fn notes(&self) -> Vec<Entry> {
        let network = &self.scene.network;
        let is_any_split = network.nodes.iter().any(|node| node.pair.relation != Relation::Listed);
        let hidden = network.links.len() + network.links_left_out - self.scene.shown_links().count();
        let notes = [
            circle_note(network),
            is_any_split.then(|| "A split node is a pair that is not listed.".to_owned()),
            (hidden > 0).then(|| format!("Not drawn: {}.", counted(hidden, "weaker link"))),
            (self.unnamed > 0).then(|| format!("No room for a name: {}.", counted(self.unnamed, "node"))),
        ];
        notes.into_iter().flatten().map(|note| vec![Piece::words(note)]).collect()
    }
}

/// The words at the two ends of the colour scale.
pub fn excess_ends(network: &Neighbourhood) -> [String; 2] {
    let [low, high] = network.excess_scales;
    [format!("diverged {}", significant(-low)), format!("{} conserved", significant(high))]
}

/// Which pairs a circle and its line hold.
pub fn circle_note(network: &Neighbourhood) -> Option<String> {
    let circle = match (network.on_circle, network.cluster_size) {
        (0, _) => return None,
        (shown, Some(all)) if shown < all => {
            format!("the {shown} best linked of the module's {} genes", thousands(all))
        }
        (shown, Some(_)) => format!("the module's {}", counted(shown, "gene")),
        (shown, None) => format!("the ringed pair and {}", counted(shown - 1, "neighbour")),
    };
    Some(format!("Circle: {circle}. Line: {}.", counted(network.nodes.len() - network.on_circle, "random other")))
}
