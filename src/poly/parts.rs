//! The parts of a system that have no variable in common.

use itertools::Itertools;

/// The numbers of the items in each connected part, given the variables of each item. An item without variables
/// is a part of its own.
pub fn connected_parts(
    items: impl Iterator<Item = impl IntoIterator<Item = usize>>,
    nvars: usize,
) -> Vec<Vec<usize>> {
    // A forest on the items, in which each root is the last of its part.
    fn root(parents: &mut [usize], mut item: usize) -> usize {
        while parents[item] != item {
            (parents[item], item) = (parents[parents[item]], parents[item]);
        }
        item
    }
    let (mut parents, mut last_with) = (Vec::new(), vec![None; nvars]);
    for (item, variables) in items.enumerate() {
        parents.push(item);
        for variable in variables {
            if let Some(earlier) = last_with[variable].replace(item) {
                let earlier = root(&mut parents, earlier);
                parents[earlier] = item;
            }
        }
    }
    let mut parts = vec![Vec::new(); parents.len()];
    (0..parents.len()).for_each(|item| parts[root(&mut parents, item)].push(item));
    parts.into_iter().filter(|part| !part.is_empty()).collect_vec()
}
