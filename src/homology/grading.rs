//! The degrees of the unit vectors under which given vectors are homogeneous.

use crate::poly::{Generator, Ring};

/// Shifts that make the first terms of all entries of a vector agree in degree, as far as that is
/// possible. Among the positions that vectors link, the least shift is 0.
pub fn homogenising_shifts(vectors: &[Vec<Generator>], rank: usize, ring: &Ring) -> Vec<i32> {
    let degree = |f: &Generator| f.monomials().next().map(|m| ring.order.degree(m) as i64);
    let (mut shifts, mut unused) = (vec![None; rank], vectors.iter().collect::<Vec<_>>());
    for start in 0..rank {
        if shifts[start].is_some() {
            continue;
        }
        let (mut linked, mut done) = (vec![(start, 0i64)], 0);
        shifts[start] = Some(0);
        while let Some(&(position, shift)) = linked.get(done) {
            done += 1;
            for vector in unused.extract_if(.., |vector| !vector[position].is_zero()) {
                let total = shift.saturating_add(degree(&vector[position]).unwrap_or(0));
                for (other, own) in
                    vector.iter().enumerate().filter_map(|(i, f)| Some((i, degree(f)?)))
                {
                    if shifts[other].replace(0).is_none() {
                        linked.push((other, total.saturating_sub(own)));
                    }
                }
            }
        }
        let least = linked.iter().map(|link| link.1).min().unwrap_or(0);
        for (position, shift) in linked {
            shifts[position] = Some(shift.saturating_sub(least).try_into().unwrap_or(i32::MAX));
        }
    }
    shifts.into_iter().flatten().collect()
}
