//! One sort for many types. Each copy of the standard one is over 3,000 lines for LLVM, in every cold build.

/// A stable sort by a number.
pub fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> u64) {
    sort_by_numbers(items, |item| (key(item), 0));
}

/// A stable sort by two numbers.
pub fn sort_by_numbers<T>(items: &mut [T], key: impl Fn(&T) -> (u64, u64)) {
    let order = order_of_numbers(items.len(), &|place| key(&items[place]));
    permute(order, &mut |one, other| items.swap(one, other));
}

/// A stable sort by a text.
pub fn sort_by_text<T>(items: &mut [T], key: impl Fn(&T) -> &str) {
    let order = order_of_texts(items.len(), &|place| key(&items[place]));
    permute(order, &mut |one, other| items.swap(one, other));
}

fn order_of_numbers(count: usize, key: &dyn Fn(usize) -> (u64, u64)) -> Vec<usize> {
    order_of(count, key)
}

fn order_of_texts<'a>(count: usize, key: &dyn Fn(usize) -> &'a str) -> Vec<usize> {
    order_of(count, key)
}

fn order_of<Key: Ord>(count: usize, key: &dyn Fn(usize) -> Key) -> Vec<usize> {
    let mut keys: Vec<_> = (0..count).map(|place| (key(place), place)).collect();
    keys.sort_unstable();
    keys.into_iter().map(|(_, place)| place).collect()
}

/// Each cycle of the permutation is walked once, and its places then name themselves.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[test]
fn it_sorts_as_the_standard_one_does() {
    for length in 0..40_u64 {
        let mut items: Vec<_> = (0..length).map(|at| ((at * at * 7 + length) % 11, at)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        sort_by_number(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
    let mut names = ["b", "ab", "b", "a"];
    sort_by_text(&mut names, |name| name);
    assert_eq!(names, ["a", "ab", "b", "b"]);
}
