//! Stable sorting, with one copy of the algorithm for all callers.
//!
//! The standard sorts are compiled anew for each closure, which would be a tenth of the site's download. They remain the
//! choice for millions of items, where they are a few times faster.

use std::cmp::Ordering;

/// Each method does what the slice's `sort` method of the same ending does.
pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn arrange_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.arrange_by(|x, y| key(x).cmp(&key(y)));
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let order = order(self.len(), &mut |x, y| compare(&self[x], &self[y]));
        permute(order, &mut |x, y| self.swap(x, y));
    }

    fn arrange_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        permute(order(keys.len(), &mut |x, y| keys[x].cmp(&keys[y])), &mut |x, y| self.swap(x, y));
    }
}

/// For the many short lists that are ranked, where the sort should be compiled for speed.
#[inline(never)]
pub fn sort_integers(keys: &mut [u64]) {
    keys.sort_unstable();
}

#[inline(never)]
fn order(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&x, &y| compare(x, y));
    places
}

/// Brings to each place the item that `order` names for it, cycle by cycle.
#[inline(never)]
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut order[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use netkin::random::Random;

    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut random = Random::new(0, "test");
        for count in [0, 1, 7, 1000] {
            let items: Vec<(usize, usize)> = (0..count).map(|place| (random.below(20), place)).collect();
            let [mut standard, mut by_key, mut cached] = [(); 3].map(|()| items.clone());
            standard.sort_by_key(|item| item.0);
            by_key.arrange_by_key(|item| item.0);
            cached.arrange_by_cached_key(|item| item.0);
            assert_eq!([&by_key, &cached], [&standard; 2]);
        }
    }
}
