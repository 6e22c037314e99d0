//! The leading principal axes of a table, by subspace iteration (Halko, Martinsson & Tropp 2011).
//!
//! Some rows are multiplied by the table's covariance again and again, and made orthonormal each time. They soon span the
//! leading axes, and in the end become those, in their order. An iteration costs two products of the table with the rows, so for
//! a narrow table it is cheaper to form the covariance.

use super::{Matrix, Panels, add_scaled, wide_dot};
use crate::progress::Pace;

/// `axes` are the rows to start from, each as long as one of the centred `table`. Fewer come back if the table spans fewer.
pub async fn subspace_iteration(table: &Matrix, mut axes: Matrix, iterations: usize, pace: &Pace) -> Matrix {
    if table.values().is_empty() {
        return Matrix::zeros(0, table.columns());
    }
    let (width, count) = (table.columns(), axes.rows());
    let transposed = table.transposed();
    let (mut factors, cost) = (vec![Panels::new(&transposed)], table.values().len());
    if width < 2 * iterations * count {
        factors[0] = Panels::new(&paced_dots(&factors[0], &transposed, cost, pace).await);
    } else {
        factors.insert(0, Panels::new(table));
    }
    drop(transposed);
    for _ in 0..iterations {
        for factor in &factors {
            axes = paced_dots(factor, &axes, factor.rows() * axes.columns(), pace).await;
        }
        axes = orthonormal(&axes);
    }
    axes
}

/// [`Panels::dots`] with pauses; `cost` is the number of values in the panels.
pub async fn paced_dots(panels: &Panels, left: &Matrix, cost: usize, pace: &Pace) -> Matrix {
    const PRODUCTS_PER_PAUSE: usize = 40_000_000;
    let step = (PRODUCTS_PER_PAUSE / cost.max(1)).max(1).next_multiple_of(4);
    let mut values = Vec::with_capacity(left.rows() * panels.rows());
    for start in (0..left.rows()).step_by(step) {
        values.extend_from_slice(panels.dots(&left.select_rows(start..left.rows().min(start + step))).values());
        pace.checkpoint().await;
    }
    Matrix::from_values(left.rows(), panels.rows(), values)
}

/// Gram–Schmidt, twice over for accuracy. A row that adds no new direction is dropped.
fn orthonormal(rows: &Matrix) -> Matrix {
    let mut kept: Vec<f32> = Vec::new();
    for row in rows.iter_rows() {
        let (mut row, before) = (row.to_vec(), wide_dot(row, row));
        for axis in [&kept, &kept].into_iter().flat_map(|kept| kept.chunks_exact(rows.columns())) {
            let overlap = wide_dot(&row, axis);
            add_scaled(&mut row, -overlap, axis);
        }
        let square = wide_dot(&row, &row);
        if square > 1e-11 * before {
            kept.extend(row.iter().map(|value| value / square.sqrt()));
        }
    }
    Matrix::from_values(kept.len() / rows.columns(), rows.columns(), kept)
}
