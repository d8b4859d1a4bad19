//! What a misspelt name was meant to be.

/// The candidate most like `name`, if any is near enough to be what was meant.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_ascii_lowercase();
    let allowed = (name.len() / 3).clamp(1, 3);
    // An edit changes the counts of letters by at most two, and counting is far cheaper than the distance.
    let letters = |text: &str| {
        text.bytes().fold([0_u8; 32], |mut counts, byte| {
            counts[usize::from(byte % 32)] = counts[usize::from(byte % 32)].wrapping_add(1);
            counts
        })
    };
    let own = letters(&name);
    let difference = |other: &str| {
        own.iter().zip(letters(other)).map(|(own, other)| usize::from(own.abs_diff(other))).sum::<usize>()
    };
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed && candidate.len() < 200)
        .filter(|candidate| difference(candidate) <= 2 * allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_ascii_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// "there is no `what` `name`", with the closest of the `candidates`.
pub fn missing<'a>(what: &str, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let hint = closest(name, candidates).map(|close| format!("; did you mean `{close}`?"));
    format!("there is no {what} `{}`{}", crate::text::printable(name), hint.unwrap_or_default())
}
