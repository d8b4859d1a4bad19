//! What a misspelt name was meant to be.

/// A name of this length is never suggested, since the distance takes quadratic time.
const TOO_LONG: usize = 200;

/// The candidate most like `name`, if any is near enough to be what was meant.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_ascii_lowercase();
    let allowed = (name.len() / 3).clamp(1, 3);
    let own_letters = letter_counts(&name);
    let distance_if_near = |candidate: &str| {
        if candidate.len().abs_diff(name.len()) > allowed || candidate.len() >= TOO_LONG {
            return None;
        }
        // An edit changes the counts of letters by at most two, and counting is far cheaper than the distance.
        let counts = own_letters.iter().zip(letter_counts(candidate));
        let difference: usize = counts.map(|(own, other)| usize::from(own.abs_diff(other))).sum();
        if difference > 2 * allowed {
            return None;
        }
        let distance = strsim::osa_distance(&name, &candidate.to_ascii_lowercase());
        (distance <= allowed && distance < name.len()).then_some(distance)
    };
    let near = candidates.into_iter().filter_map(|candidate| Some((distance_if_near(candidate)?, candidate)));
    near.min().map(|(_, candidate)| candidate)
}

/// Counts how often each letter occurs, in either case. Other bytes share the letters' counters.
fn letter_counts(text: &str) -> [u8; 32] {
    let mut counts = [0_u8; 32];
    for byte in text.bytes() {
        let count = &mut counts[usize::from(byte % 32)];
        *count = count.wrapping_add(1);
    }
    counts
}

/// Says that there is no `what` called `name`, and suggests the closest of the `candidates`.
pub fn missing<'a>(what: &str, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let hint = closest(name, candidates).map(|close| format!("; did you mean `{close}`?"));
    format!("there is no {what} `{}`{}", crate::text::printable(name), hint.unwrap_or_default())
}
