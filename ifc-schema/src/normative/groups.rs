//! Groups that are members of themselves.

use rustc_hash::FxHashSet;

use super::Judge;
use super::wording::named;
use crate::Instance;
use crate::relation::GROUPS;
use crate::vocabulary::IfcGroup;

/// Finds the strongly connected components by Kosaraju's two walks, and reports each cyclic one once.
pub fn have_no_cycle(judge: &mut Judge) {
    let mut unplaced = FxHashSet::from_iter(judge.all(IfcGroup));
    for first in members_before_their_groups(judge).into_iter().rev() {
        if !unplaced.remove(&first) {
            continue;
        }
        let (mut circle, mut pending) = (Vec::new(), vec![first]);
        while let Some(member) = pending.pop() {
            circle.push(member);
            pending.extend(GROUPS.up(member).filter(|group| unplaced.remove(group)));
        }
        circle.sort_unstable();
        if circle.len() > 1 {
            judge.report(&circle, format_args!("it is a member of itself, through {}", named(&circle[1..])));
        } else if GROUPS.up(first).any(|group| group == first) {
            judge.report(&circle, format_args!("it is a member of itself"));
        }
    }
}

/// All groups, in the order in which a depth-first walk leaves them.
fn members_before_their_groups<'m>(judge: &Judge<'m>) -> Vec<Instance<'m>> {
    let mut unseen = FxHashSet::from_iter(judge.all(IfcGroup));
    let mut order = Vec::new();
    for start in judge.all(IfcGroup) {
        let mut path = Vec::from_iter(unseen.take(&start).map(|group| (group, GROUPS.down(group))));
        while let Some((group, members)) = path.last_mut() {
            if let Some(member) = members.find(|member| unseen.remove(member)) {
                path.push((member, GROUPS.down(member)));
            } else {
                order.push(*group);
                path.pop();
            }
        }
    }
    order
}
