//! Sums over a matrix of links, against the same with its nodes shuffled. Their mean and variance have a closed form
//! (Mantel 1967), so nothing is drawn at random.

use crate::kernel::Matrix;

/// The links among some nodes.
pub struct Spread {
    pub mean: f64,
    nodes: usize,
    /// Of the links less their mean.
    products: Products,
}

impl Spread {
    /// Takes the summed links of each node, and the mean square of a link.
    pub fn new(sums: &[f64], mean_square: f64) -> Self {
        let (nodes, others) = (sums.len() as f64, (sums.len() as f64 - 1.0).max(1.0));
        let mean = sums.iter().sum::<f64>() / (nodes * others).max(1.0);
        let same = nodes * others * (mean_square - mean * mean).max(0.0);
        let by_node: f64 = sums.iter().map(|sum| (sum - others * mean) * (sum - others * mean)).sum();
        let products = Products { same, touching: by_node - same, apart: 2.0 * same - 4.0 * by_node };
        Self { mean, nodes: sums.len(), products }
    }

    pub fn of(links: &Matrix) -> Self {
        let sums: Vec<f64> = links.iter_rows().map(|row| row.iter().map(|&link| f64::from(link)).sum()).collect();
        Self::new(&sums, mean_square(links))
    }

    /// The Z score of the summed links among `count` nodes, against random sets of these nodes.
    pub fn density_z(&self, sum: f64, count: usize) -> f64 {
        let counts = Products::counts(count as f64);
        self.products.z_score(sum - counts.same * self.mean, counts, self.nodes)
    }
}

/// The Z score of the agreement of two matrices of links, against the nodes of one shuffled.
pub fn pattern_z(links: &[Matrix; 2]) -> f64 {
    let ([one, other], nodes) = (links.each_ref().map(Spread::of), links[0].rows());
    let products = links[0].values().iter().zip(links[1].values()).map(|(&a, &b)| f64::from(a) * f64::from(b));
    let covariation = products.sum::<f64>() - Products::counts(nodes as f64).same * one.mean * other.mean;
    one.products.z_score(covariation, other.products, nodes)
}

pub fn mean_square(links: &Matrix) -> f64 {
    let squares = links.values().iter().map(|&link| f64::from(link) * f64::from(link));
    squares.sum::<f64>() / Products::counts(links.rows() as f64).same.max(1.0)
}

/// Sums of the product of two links, by the nodes that the two have in common.
#[derive(Clone, Copy)]
struct Products {
    same: f64,
    touching: f64,
    apart: f64,
}

impl Products {
    /// Of so many nodes, all linked with the strength 1.
    fn counts(nodes: f64) -> Self {
        let same = nodes * (nodes - 1.0);
        Self { same, touching: same * (nodes - 2.0), apart: same * (nodes - 2.0) * (nodes - 3.0) }
    }

    /// For a `sum` of the products of two matrices over so many `nodes`, one of them centred, against shuffled nodes.
    fn z_score(self, sum: f64, other: Self, nodes: usize) -> f64 {
        let counts = Self::counts(nodes as f64);
        let variance = 2.0 * self.same * other.same / counts.same
            + 4.0 * self.touching * other.touching / counts.touching
            + self.apart * other.apart / counts.apart;
        // Links that are all alike, or a set of all genes, leave only rounding errors.
        if variance > 1e-9 { sum / variance.sqrt() } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_closed_form_has_the_variance_of_shuffling() {
        let mut random = Random::new(0, "test");
        let [one, other] = [(); 2].map(|()| {
            let levels: Vec<f32> = (0..12).map(|_| random.normal() as f32).collect();
            Matrix::from_fn(12, 12, |i, j| if i == j { 0.0 } else { levels[i] * levels[j] + levels[i] + levels[j] })
        });
        let [of_one, of_other] = [&one, &other].map(Spread::of);
        let z_score = |_| {
            let order = random.permutation(12);
            let products = (0..144).map(|k| f64::from(one[(k / 12, k % 12)] * other[(order[k / 12], order[k % 12])]));
            let sum = products.sum::<f64>() - 132.0 * of_one.mean * of_other.mean;
            of_one.products.z_score(sum, of_other.products, 12)
        };
        let scores: Vec<f64> = (0..20_000).map(z_score).collect();
        assert!(scores.iter().sum::<f64>().abs() / 20_000.0 < 0.03);
        assert!((scores.iter().map(|z| z * z).sum::<f64>() / 20_000.0 - 1.0).abs() < 0.05);
    }
}
