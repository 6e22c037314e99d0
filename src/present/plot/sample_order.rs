//! An order of the samples in which the matches lie along a diagonal, with like ones together.

use crate::data::SamplePair;
use crate::kernel::Arrange;
use crate::record::SampleMap;

pub struct SampleOrder {
    /// For A and for B: the matched samples, and then the others.
    pub samples: [Vec<usize>; 2],
    /// For A and for B, by sample.
    is_matched: [Vec<bool>; 2],
    pub matches: Vec<SamplePair>,
}

impl SampleOrder {
    /// Samples that `are_ordered` in time stay as they are.
    pub fn of(map: &SampleMap, are_ordered: bool) -> Self {
        let (matches, sizes) = (map.matches(), map.sizes());
        let chain = chain(map, &matches);
        let is_matched = [0, 1].map(|side| {
            let mut flags = vec![false; sizes[side]];
            matches.iter().for_each(|pair| flags[pair.places()[side]] = true);
            flags
        });
        let samples = [0, 1].map(|side| {
            // Each sample stands by the link of the chain whose other sample it is most like.
            let place = |sample: usize| {
                let likeness = |link: &SamplePair| match side {
                    0 => map.similarity_of(SamplePair { a: sample, ..*link }),
                    _ => map.similarity_of(SamplePair { b: sample, ..*link }),
                };
                let own = chain.iter().position(|link| link.places()[side] == sample);
                own.or_else(|| (0..chain.len()).max_by(|&x, &y| likeness(&chain[x]).total_cmp(&likeness(&chain[y]))))
            };
            let mut samples: Vec<usize> = (0..sizes[side]).collect();
            if !are_ordered {
                samples.arrange_by_cached_key(|&sample| (!is_matched[side][sample], place(sample)));
            }
            samples
        });
        Self { samples, is_matched, matches }
    }

    /// Keeps the samples for which `is_wanted(side, sample)`, their matches, and the most similar sample of each.
    pub fn narrowed(mut self, map: &SampleMap, is_wanted: impl Fn(usize, usize) -> bool) -> Self {
        let wanted =
            [0, 1].map(|side| (0..map.sizes()[side]).map(|sample| is_wanted(side, sample)).collect::<Vec<_>>());
        self.matches.retain(|pair| wanted[0][pair.a] || wanted[1][pair.b]);
        let mut kept = wanted.clone();
        let most_similar = (0..2).flat_map(|side| {
            let lone = |sample: &usize| wanted[side][*sample] && !self.is_matched[side][*sample];
            (0..map.sizes()[side]).filter(lone).map(|sample| map.best_hit(side, sample)).collect::<Vec<_>>()
        });
        for pair in most_similar.chain(self.matches.iter().copied()) {
            (kept[0][pair.a], kept[1][pair.b]) = (true, true);
        }
        self.samples.iter_mut().zip(&kept).for_each(|(samples, kept)| samples.retain(|&sample| kept[sample]));
        self
    }
}

/// From the most similar match to the one that is most like it, and so on.
fn chain(map: &SampleMap, matches: &[SamplePair]) -> Vec<SamplePair> {
    let (mut rest, mut chain) = (matches.to_vec(), Vec::<SamplePair>::new());
    while !rest.is_empty() {
        let likeness = |next: &SamplePair| match chain.last() {
            Some(last) => {
                map.similarity_of(SamplePair { a: last.a, ..*next })
                    + map.similarity_of(SamplePair { b: last.b, ..*next })
            }
            None => map.similarity_of(*next),
        };
        let next = (0..rest.len()).max_by(|&x, &y| likeness(&rest[x]).total_cmp(&likeness(&rest[y])));
        chain.push(rest.swap_remove(next.expect("some are left")));
    }
    chain
}
